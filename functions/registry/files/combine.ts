import { pathOf, rootOf } from '../../document/node.ts';
import { describeLocation, type Problem } from '../../document/problem.ts';
import { References } from '../../document/references.ts';
import type { SetupFile } from '../../document/setup-file.ts';
import { isRemote } from '../../document/uri.ts';
import type { Preset } from '../../preset.ts';
import { definitionAt, entryPath, type RegistryDefinition } from '../definition.ts';
import { readRegistry } from '../read.ts';
import { separateLayers } from './layers.ts';
import { mergeRegistries } from './merge.ts';
import type { RegistryFile, RegistryText } from './text.ts';

export interface CombinedRegistry {
  readonly definition: RegistryDefinition;
  readonly files: readonly (RegistryFile & { readonly uri: string })[];
  readonly problems: readonly Problem[];
  /** Values that have no effect, because they would change another file's entry. */
  readonly ineffective: readonly Problem[];
}

/** Returns the file and line that an entry comes from, or "built-in". */
export function originOf({ files }: Pick<CombinedRegistry, 'files'>, code: string, reason?: string): string {
  const file = files.find(({ definition }) => definitionAt(definition, code, reason));
  return file ? describeLocation({ ...file.locate(entryPath(code, reason)), character: undefined }) : 'built-in';
}

export function isMarkdown(file: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(file);
}

/** Merges the files of a registry, and collects what is wrong with them. `open` gives a file that a `$ref` names. */
export function combineRegistries(
  texts: readonly RegistryText[],
  open: (uri: string) => SetupFile,
  preset: Preset,
): CombinedRegistry {
  const read = (together: RegistryDefinition) =>
    texts.map((text) => {
      const references = new References((uri) => (isRemote(uri) ? {} : open(uri).source), false);
      const { definition, problems, incomplete } = readRegistry(rootOf(text.source), references, preset, together);
      const located = problems.map(({ at, message }) => ({
        at: (at.source === text.source ? text : open(at.source.uri)).locate(pathOf(at)),
        message,
      }));
      if (incomplete)
        located.push({
          at: text.locate([]),
          message: 'A $ref in the registry leads nowhere. Correct it, or write the entries out.',
        });
      return {
        uri: text.source.uri,
        definition,
        locate: text.locate.bind(text),
        inlined: text.inlined,
        unreadLines: text.unreadLines,
        problems: text.problems?.length ? text.problems : located,
      };
    });
  // Read twice. A reason may inherit its retry condition from a code in another file, so the files must be merged
  // before they can be validated.
  const once = read({});
  const files = texts.length > 1 ? read(mergeRegistries(once).definition) : once;
  const { layers, notes } = separateLayers(files, preset);
  const { definition, clashes } = mergeRegistries(layers);
  return {
    definition,
    files,
    problems: [...files.flatMap(({ problems }) => problems), ...clashes],
    ineffective: notes,
  };
}
