import type { Standard } from '../../functions/contract/read.ts';
import type { Problem } from '../../functions/document/problem.ts';
import { References } from '../../functions/document/references.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { Preset } from '../../functions/preset.ts';
import { type CombinedRegistry, combineRegistries, isMarkdown } from '../../functions/registry/files/combine.ts';
import type { RegistryText } from '../../functions/registry/files/text.ts';
import { type Codes, flatten } from '../../functions/registry/registry.ts';
import { remember } from '../../functions/remember.ts';
import { count } from '../../functions/text/wording.ts';
import { decode, encodingNotes } from '../files/encoding.ts';
import { type ParsedFile, parseNamed } from '../files/parse.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { readNamed, type Workspace } from '../files/workspace.ts';

export { isMarkdown };

export interface LoadedRegistry extends CombinedRegistry {
  readonly notes: readonly string[];
}

/** The registry that `init` writes. A command that works on one registry uses it if nothing names another. */
export const STARTER_REGISTRY = 'known-errors.yaml';

export function requireCodes({ name, body }: Preset): void {
  if (body.code === undefined) throw new UserError(`the ${name} preset has no codes, and so no registry.`);
}

/** Returns the registry's entries. With no registry, those are the preset's built-in ones, if it has any. */
export function codesInForce({ registry, preset }: Pick<Standard, 'registry' | 'preset'>): Codes {
  return preset.body.code === undefined ? {} : flatten(registry ?? preset.builtInRegistry ?? {}, preset);
}

/** Opens the YAML and JSON files of a registry, parsing each once, and follows the `$ref`s between them. */
export function registryReader(workspace: Workspace) {
  const parsed = new Map<string, ParsedFile>();
  const open = (file: string) => remember(parsed, file, () => parseNamed(workspace, file));
  return { parsed, open, references: new References((uri) => (isRemote(uri) ? {} : open(uri).source), false) };
}

/** Reads and merges registry files. Mistakes in them are returned as `problems`. */
export async function inspectRegistry(
  names: readonly string[],
  workspace: Workspace,
  preset: Preset,
): Promise<LoadedRegistry> {
  const { parsed, open } = registryReader(workspace);
  const notes: string[] = [];
  const texts: RegistryText[] = [];
  for (const file of new Set(names)) {
    if (isMarkdown(file)) {
      const { readMarkdown } = await import('../../functions/registry/files/markdown-read.ts');
      const decoded = decode(readNamed(workspace, file));
      notes.push(...encodingNotes(file, decoded));
      texts.push(readMarkdown(file, decoded.text, preset, shown(file)));
    } else texts.push(open(file));
  }
  const combined = combineRegistries(texts, open, preset);
  for (const [file, { decoded }] of parsed) notes.push(...encodingNotes(file, decoded));
  return { ...combined, notes };
}

/** Like `inspectRegistry`, but throws a user error at the first problem. */
export async function loadRegistry(
  names: readonly string[],
  workspace: Workspace,
  preset: Preset,
): Promise<LoadedRegistry> {
  const loaded = await inspectRegistry(names, workspace, preset);
  const [first, ...rest] = loaded.problems;
  if (first) throw new InvalidRegistry(first, rest);
  return loaded;
}

/** Its message has the first problem, and counts the others. */
export class InvalidRegistry extends UserError {
  readonly problems: readonly Problem[];

  constructor(first: Problem, rest: readonly Problem[]) {
    super(first);
    this.problems = [first, ...rest];
    if (rest.length > 0) this.message += ` "registry check" lists ${count(rest.length, 'more problem')}.`;
  }
}
