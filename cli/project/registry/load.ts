import { type Path, pathOf, rootOf } from '../../../functions/document/node.ts';
import { References } from '../../../functions/document/references.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { readRegistry } from '../../../functions/registry/read.ts';
import type { RegistryDefinition } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { count } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { decode, encodingNotes } from '../../files/encoding.ts';
import { type ParsedFile, parseNamed } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { readNamed, type Workspace } from '../../files/workspace.ts';
import { mergeRegistries } from './merge.ts';
import type { RegistryFile, RegistryText } from './text.ts';

export interface LoadedRegistry {
  readonly definition: RegistryDefinition;
  readonly files: readonly RegistryFile[];
  /** Each starts with its file and line. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

/** The file that `init` writes, which commands take when nothing names another. */
export const STARTER_REGISTRY = 'known-errors.yaml';

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Reads and merges registry files, and collects what is wrong with them. */
export async function inspectRegistry(names: readonly string[], workspace: Workspace): Promise<LoadedRegistry> {
  const parsed = new Map<string, ParsedFile>();
  const open = (file: string) => remember(parsed, file, () => parseNamed(workspace, file));
  const notes: string[] = [];
  const texts = new Map<string, RegistryText>();
  for (const file of new Set(names)) {
    if (isMarkdown(file)) {
      const { readMarkdown } = await import('./markdown-read.ts');
      const decoded = decode(readNamed(workspace, file));
      notes.push(...encodingNotes(file, decoded));
      texts.set(file, readMarkdown(file, decoded.text));
    } else texts.set(file, { data: open(file).source.data, placeOf: (path) => open(file).placeOf(path), problems: [] });
  }

  const read = (together: RegistryDefinition) =>
    [...texts].map(([file, { data, placeOf, problems: inText, inlined }]) => {
      const references = new References((uri) => (isRemote(uri) ? {} : open(uri).source), false);
      const inherited = (code: string) =>
        together.codes?.[code]?.retry ?? (together.extends ? knownErrors.codes?.[code]?.retry : undefined);
      const { definition, problems, incomplete } = readRegistry(
        rootOf(parsed.get(file)?.source ?? { uri: file, data }),
        references,
        inherited,
      );
      const placed = problems.map(
        ({ at, message }) =>
          `${(at.source.uri === file ? placeOf : (path: Path) => open(at.source.uri).placeOf(path))(pathOf(at))}: ${message}`,
      );
      if (incomplete)
        placed.push(`${shown(file)}: A $ref in the registry leads nowhere. Correct it, or write the entries out.`);
      return { definition, placeOf, inlined, problems: inText.length > 0 ? inText : placed };
    });
  // A reason may take its retry condition from a code in another file, so the files are merged before they are judged.
  const { definition, clashes } = mergeRegistries(read({}));
  const files = read(definition);
  for (const [file, { decoded }] of parsed) notes.push(...encodingNotes(file, decoded));
  return { definition, files, notes, problems: [...files.flatMap(({ problems }) => problems), ...clashes] };
}

/** As `inspectRegistry`, where any problem is a refusal. */
export async function loadRegistry(names: readonly string[], workspace: Workspace): Promise<LoadedRegistry> {
  const loaded = await inspectRegistry(names, workspace);
  const [first, ...rest] = loaded.problems;
  if (first === undefined) return loaded;
  throw new Refusal(rest.length > 0 ? `${first} "registry check" lists ${count(rest.length, 'more problem')}.` : first);
}
