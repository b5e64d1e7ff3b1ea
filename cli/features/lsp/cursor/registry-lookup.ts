import type { Standard } from '../../../../functions/contract/read.ts';
import { child, member, type Node, type Path, rootOf } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import type { Preset } from '../../../../functions/preset.ts';
import type { RegistryDefinition } from '../../../../functions/registry/definition.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { mergeRegistries } from '../../../../functions/registry/files/merge.ts';
import { readRegistry } from '../../../../functions/registry/read.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import type { FilePosition, PartialDocuments } from './partial-documents.ts';

/**
 * The registry that applies to a contract. While a registry file is being edited, it has the entries that are valid.
 */
export interface RegistryLookup {
  readonly registry: Registry;
  isOwn(code: string, reason?: string): boolean;
  definitionsOf(code: string, reason?: string): FilePosition[];
}

/** One source of the registry: a file, or the contract's `x-known-errors`. */
interface RegistryPart {
  readonly definition: RegistryDefinition;
  formatLocation(path: Path): FilePosition | undefined;
}

/** Reads the registry from `files`, or else from the contract's `x-known-errors`, or else uses the built-in one. */
export async function registryLookupOf(
  standard: Standard,
  files: readonly string[],
  contract: { root: Node; references: References },
  documents: PartialDocuments,
): Promise<RegistryLookup> {
  if (standard.preset.body.code === undefined) return createLookup({}, standard, []);
  if (standard.registry && files.length === 0) return createLookup(standard.registry, standard, []);
  const linked = child(contract.root, 'x-known-errors');
  const parts = (await Promise.all(files.map((file) => readPart(file, standard.preset, documents)))).flat();
  if (files.length === 0 && linked) parts.push(partAt(linked, contract.references, standard.preset, documents));
  if (parts.length === 0) return createLookup({ extends: 'guardia' }, standard, []);
  const merged = mergeRegistries(parts.map(({ definition }) => ({ definition, formatLocation: () => '' })));
  return createLookup(merged.definition, standard, parts);
}

function createLookup(
  definition: RegistryDefinition,
  { preset }: Standard,
  parts: readonly RegistryPart[],
): RegistryLookup {
  const pathOf = (code: string, reason?: string) => ['codes', code, ...(reason ? ['reasons', reason] : [])];
  const has = (data: unknown, path: Path) => path.reduce(member, data) !== undefined;
  return {
    registry: new Registry(flatten(definition, preset)),
    isOwn: (code, reason) => has(definition, pathOf(code, reason)),
    definitionsOf: (code, reason) => {
      const path = pathOf(code, reason);
      return parts.flatMap((part) => (has(part.definition, path) && part.formatLocation(path)) || []);
    },
  };
}

async function readPart(file: string, preset: Preset, documents: PartialDocuments): Promise<RegistryPart | []> {
  if (isMarkdown(file)) return readPage(file, preset, documents);
  const root = documents.rootOf(file);
  return root ? partAt(root, documents.references(root, false), preset, documents) : [];
}

function partAt(root: Node, references: References, preset: Preset, documents: PartialDocuments): RegistryPart {
  return {
    definition: readRegistry(root, references, preset).definition,
    formatLocation: (path) => {
      let holder: Node | undefined = references.follow(root);
      for (const key of path.slice(0, -1)) holder = references.get(holder, key);
      return holder && documents.formatLocation(holder, String(path.at(-1)));
    },
  };
}

async function readPage(file: string, preset: Preset, documents: PartialDocuments): Promise<RegistryPart> {
  const { readMarkdown } = await import('../../../../functions/registry/files/markdown-read.ts');
  const text = documents.view.textOf(file) ?? '';
  const page = readMarkdown(file, text, preset, '');
  const root = rootOf(page.source);
  return {
    definition: partAt(root, documents.references(root, false), preset, documents).definition,
    formatLocation: (path) => {
      const line = Number(page.formatLocation(path).split(':')[1]) - 1;
      const character = text.split(/\r\n?|\n/)[line]?.indexOf(String(path.at(-1))) ?? 0;
      return { file, line, character: Math.max(0, character) };
    },
  };
}
