import fs from 'node:fs';
import path from 'node:path';
import { COPY_COMMAND, packageFile, runningCopy } from '../../files/installation.ts';
import { isFile, realPath, shown } from '../../files/paths.ts';
import { causeOf, fileError, UserError } from '../../files/user-error.ts';
import { releaseOfCopy, version } from '../../files/version.ts';
import { recover, remove, save } from '../../files/write/save.ts';
import parts from '../../parts.json' with { type: 'json' };

/**
 * The copy is `.guardia-oas-lint/`, which lets a repository lint without installing the package. This maps each of its
 * files to its source in the package.
 */
const SOURCES: Readonly<Record<string, string>> = {
  [COPY_COMMAND]: 'dist/cli/bundle.cjs',
  ...Object.fromEntries(Object.keys(parts).map((part) => [`${part}.cjs`, `dist/cli/${part}.cjs`])),
  'ruleset.mjs': 'dist/project.mjs',
  'settings.schema.json': 'settings.schema.json',
  'preset.schema.json': 'preset.schema.json',
  'known-errors.schema.json': 'known-errors.schema.json',
  'rules.md': 'dist/copy/rules.md',
  'LICENSE.txt': 'dist/copy/LICENSE.txt',
};

/** Besides git attributes, this file records the copy's release and files, so that a later release can upgrade it. */
const MANIFEST = '.gitattributes';
const ATTRIBUTES = '-text -filter -ident -diff linguist-generated gitlab-generated';

/**
 * Returns the files of a copy of the running release, by name. Without the command, it has only what Spectral and the
 * editor need.
 */
export function copyFiles(withCommand = true): ReadonlyMap<string, Buffer> {
  const sources = Object.entries(SOURCES).filter(([name]) => withCommand || !/\.cjs$|^rules\.md$/.test(name));
  const names = [...sources.map(([name]) => name), '.gitignore', MANIFEST];
  return new Map([
    ...sources.map(([name, source]) => [name, ownText(name, source)] as const),
    ['.gitignore', textOf(gitignoreLines(names))],
    [MANIFEST, textOf(manifest(names))],
  ]);
}

function gitignoreLines(names: readonly string[]): string[] {
  return ['# No pattern of the repository may leave these out.', ...names.map((name) => `!/${name}`)];
}

function manifest(names: readonly string[]): string[] {
  const head = [`# guardia-oas-lint ${version}`, '# Generated: "init --refresh" replaces the files below.'];
  return [...head, ...names.map((name) => `/${name} ${ATTRIBUTES}`)];
}

function textOf(lines: readonly string[]): Buffer {
  return Buffer.from(`${lines.join('\n')}\n`);
}

/** Reads one of our own files with LF line endings, because git may have checked the package out with CRLF. */
function ownText(name: string, source: string): Buffer {
  const file = runningCopy ? path.join(runningCopy, name) : packageFile(source);
  try {
    return Buffer.from(fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n'));
  } catch (error) {
    throw fileError(file, `cannot copy it: ${causeOf(error)}.`, error);
  }
}

/** Upgrades the copy in `folder` to the running release, and returns a sentence that says what it did. */
export async function refreshCopy(folder: string): Promise<string> {
  const name = `${shown(folder)}/`;
  if (runningCopy && realPath(runningCopy) === realPath(folder))
    return `${name} is release ${version} and cannot upgrade itself. To upgrade it, build a later release and run here: node <its folder>/dist/cli/bin.cjs init --refresh`;
  await recover([...Object.keys(SOURCES), '.gitignore', MANIFEST].map((name) => path.join(folder, name)));
  const earlier = readManifest(folder);
  if (earlier.version && isLater(earlier.version, version))
    throw new UserError(
      `${name} is release ${earlier.version}, and this is the older ${version}. Upgrade this one; or, to go back, delete that folder and run "init".`,
    );

  const files = copyFiles(
    earlier.names.length === 0 || earlier.names.includes(COPY_COMMAND) || isFile(path.join(folder, COPY_COMMAND)),
  );
  const changed = [...files].filter(([name, content]) => !hasContent(path.join(folder, name), content));
  if (changed.length === 0) return `${name} is up to date (${version}).`;
  await save(changed.map(([name, content]) => ({ file: path.join(folder, name), content })));
  remove(earlier.names.flatMap((name) => (files.has(name) ? [] : path.join(folder, name))).filter(isFile));
  return earlier.version && earlier.version !== version
    ? `${name} is upgraded from ${earlier.version} to ${version}; commit it.`
    : `${name} is refreshed (${version}); commit it.`;
}

function readManifest(folder: string): { version: string | undefined; names: string[] } {
  const file = path.join(folder, MANIFEST);
  const text = isFile(file) ? fs.readFileSync(file, 'utf8') : '';
  return {
    version: releaseOfCopy(text),
    names: [...text.matchAll(/^\/([\w.-]+) -text .*gitlab-generated\r?$/gm)].map(([, name]) => name as string),
  };
}

function hasContent(file: string, content: Buffer): boolean {
  return isFile(file) && fs.readFileSync(file).equals(content);
}

/** Compares releases by Semantic Versioning: 0.10.0 is later than 0.9.0, and 1.0.0 is later than 1.0.0-rc.1. */
function isLater(left: string, right: string): boolean {
  const ranked = (release: string) => release.replace(/\+.*/, '').replace(/^[\d.]+$/, '$&-zzz');
  return ranked(left).localeCompare(ranked(right), 'en', { numeric: true }) > 0;
}
