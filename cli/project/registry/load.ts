import { type Path, pathOf, rootOf } from '../../../functions/document/node.ts';
import { References } from '../../../functions/document/references.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { readRegistry } from '../../../functions/registry/read.ts';
import type { RegistryDefinition } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { count } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { decode } from '../../files/encoding.ts';
import { type ParsedFile, parseNamed } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { readNamed, type Workspace } from '../../files/workspace.ts';
import { mergeRegistries } from './merge.ts';

/** One file of a registry, as data with a way back to its lines. */
export interface RegistryText {
  readonly data: unknown;
  /** `file:line`, with a column where one is known. */
  readonly placeOf: (path: Path) => string;
  /** What is wrong with the text, before its data is looked at. */
  readonly problems: readonly string[];
}

export interface RegistryFile {
  readonly definition: RegistryDefinition;
  readonly placeOf: RegistryText['placeOf'];
}

export interface LoadedRegistry {
  readonly definition: RegistryDefinition;
  readonly files: readonly RegistryFile[];
  /** Each starts with its file and line. */
  readonly problems: readonly string[];
}

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Reads and merges registry files, and collects what is wrong with them. */
export async function inspectRegistry(names: readonly string[], workspace: Workspace): Promise<LoadedRegistry> {
  const parsed = new Map<string, ParsedFile>();
  const open = (file: string) => remember(parsed, file, () => parseNamed(workspace, file));
  const texts = new Map<string, RegistryText>();
  for (const file of new Set(names)) {
    if (isMarkdown(file)) {
      const { readMarkdown } = await import('./markdown-read.ts');
      texts.set(file, readMarkdown(file, decode(readNamed(workspace, file)).text));
    } else texts.set(file, { data: open(file).source.data, placeOf: (path) => open(file).placeOf(path), problems: [] });
  }

  const read = (together: RegistryDefinition) =>
    [...texts].map(([file, { data, placeOf, problems: inText }]) => {
      const references = new References((uri) => (isRemote(uri) ? {} : open(uri).source), false);
      const inherited = (code: string) =>
        together.codes?.[code]?.retry ?? (together.extends ? knownErrors.codes?.[code]?.retry : undefined);
      const { definition, problems, incomplete } = readRegistry(rootOf({ uri: file, data }), references, inherited);
      const placed = problems.map(
        ({ at, message }) =>
          `${(at.source.uri === file ? placeOf : (path: Path) => open(at.source.uri).placeOf(path))(pathOf(at))}: ${message}`,
      );
      if (incomplete)
        placed.push(`${shown(file)}: A $ref in the registry leads nowhere. Correct it, or write the entries out.`);
      return { definition, placeOf, problems: inText.length > 0 ? inText : placed };
    });
  // A reason may take its retry condition from a code in another file, so the files are merged before they are judged.
  const { definition, clashes } = mergeRegistries(read({}));
  const files = read(definition);
  return { definition, files, problems: [...files.flatMap(({ problems }) => problems), ...clashes] };
}

export async function loadRegistry(names: readonly string[], workspace: Workspace): Promise<RegistryDefinition> {
  const {
    definition,
    problems: [first, ...rest],
  } = await inspectRegistry(names, workspace);
  if (first === undefined) return definition;
  throw new Refusal(rest.length > 0 ? `${first} "registry check" lists ${count(rest.length, 'more problem')}.` : first);
}
