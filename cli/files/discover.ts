import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { printable } from '../../functions/text/wording.ts';
import { absolute, compare, shown } from './paths.ts';
import { causeOf, Refusal } from './refusal.ts';

/** A file to lint. One that a folder or a glob turned up is skipped if it is not a contract; a named one is not. */
export interface Target {
  readonly file: string;
  readonly named: boolean;
  /** Named, but to be skipped if it is not a contract. */
  readonly optional?: boolean;
}

export interface Discovery {
  readonly targets: Target[];
  /** The files of each folder and glob, each of which must hold a contract. */
  readonly searches: ReadonlyMap<string, readonly string[]>;
}

export function hasContractExtension(file: string): boolean {
  return /\.(?:ya?ml|json)$/i.test(file);
}

export function isGlob(argument: string): boolean {
  return /[*?[\]{}]|[!+@]\(/.test(argument);
}

export function isExclusion(argument: string): boolean {
  return argument.startsWith('!') && !fs.existsSync(argument);
}

/** A literal path comes first, so `api (v2) [draft].yaml` is a file. `!pattern` takes files out of folders and globs. */
export async function discover(arguments_: readonly string[]): Promise<Discovery> {
  const named = new Set<string>();
  const searches = new Map<string, string[]>();
  const exclusions = arguments_.filter(isExclusion);
  const excluded = new Set<string>();
  for (const pattern of exclusions) for (const file of await expand(pattern.slice(1), true)) excluded.add(file);

  for (const argument of arguments_.filter((argument) => !exclusions.includes(argument))) {
    if (argument === '') throw new Refusal('an argument is empty. Name a contract, a folder or a glob.');
    if (isRemote(argument))
      throw new Refusal(
        `${printable(argument)}: unlike spectral lint, this takes no URL. Download the contract first.`,
      );
    const exists = fs.existsSync(argument);
    if (exists ? !fs.statSync(argument).isDirectory() : !isGlob(argument)) {
      named.add(absolute(argument));
      continue;
    }
    const found = exists ? await filesUnder(absolute(argument)) : await expand(argument, false);
    if (found.length === 0) {
      throw new Refusal(
        `${printable(argument)}: ${exists ? 'no YAML or JSON file is in this folder' : 'no such file, and no file matches it as a pattern'}.`,
      );
    }
    searches.set(
      argument,
      found.filter((file) => !excluded.has(file)),
    );
  }
  const files = [...new Set([...named, ...[...searches.values()].flat()])].sort(compare);
  if (files.length === 0 && exclusions.length > 0) throw new Refusal('the patterns leave no file to lint.');
  return { targets: files.map((file) => ({ file, named: named.has(file) })), searches };
}

async function expand(pattern: string, expandDirectories: boolean): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**', '**/.git/**'];
  return (await glob(pattern, { absolute: true, dot: true, expandDirectories, ignore })).map(absolute);
}

/** Walked by hand, because glob libraries pass over a folder that they cannot read. */
async function filesUnder(root: string): Promise<string[]> {
  const files: string[] = [];
  const entered = new Set<string>();
  const folders = [root];
  const linked: string[] = [];
  // Links come last, so that a folder that is reached both ways goes by its real name.
  for (let folder = folders.pop(); folder; folder = folders.pop() ?? linked.pop()) {
    try {
      const real = fs.realpathSync(folder);
      if (entered.has(real)) continue;
      entered.add(real);
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (entry.name === 'node_modules' || entry.name === '.git') continue;
        const file = path.posix.join(folder, entry.name);
        const kind = entry.isSymbolicLink() && fs.existsSync(file) ? fs.statSync(file) : entry;
        if (kind.isDirectory()) (kind === entry ? folders : linked).push(file);
        else if (hasContractExtension(file) && (kind.isFile() || kind.isSymbolicLink())) files.push(file);
      }
    } catch (error) {
      throw new Refusal(`${shown(folder)}: cannot read this folder: ${causeOf(error)}.`);
    }
  }
  const { withoutIgnored } = await import('./ignored.ts');
  return withoutIgnored(root, files);
}
