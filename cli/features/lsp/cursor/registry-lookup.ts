import type { Standard } from '../../../../functions/contract/read.ts';
import { child, type Node, type Path, rootOf } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import type { Preset } from '../../../../functions/preset.ts';
import {
  definitionAt,
  definitionsIn,
  entryPath,
  type RegistryDefinition,
} from '../../../../functions/registry/definition.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { mergeRegistries } from '../../../../functions/registry/files/merge.ts';
import { readRegistry } from '../../../../functions/registry/read.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import type { FilePosition, PartialDocuments } from './partial-documents.ts';
import { restoreSchemaScalars } from './schema-scalars.ts';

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
  positionOf(path: Path): FilePosition | undefined;
}

/** Reads the registry from `files`, or else from the contract's `x-known-errors`, or else uses the built-in one. */
export async function registryLookupOf(
  standard: Standard,
  files: readonly string[],
  contract: { root: Node; references: References },
  documents: PartialDocuments,
): Promise<RegistryLookup> {
  const { preset, registry } = standard;
  if (preset.body.code === undefined) return createLookup({}, preset, []);
  if (files.length > 0) return lookupOfFiles(files, preset, documents);
  if (registry) return createLookup(registry, preset, []);
  const linked = child(contract.root, 'x-known-errors');
  if (!linked) return createLookup({ extends: 'guardia' }, preset, []);
  return lookupAt(linked, contract.references, preset, documents);
}

export async function lookupOfFiles(
  files: readonly string[],
  preset: Preset,
  documents: PartialDocuments,
): Promise<RegistryLookup> {
  const parts = (await Promise.all(files.map((file) => readPart(file, preset, documents)))).flat();
  if (parts.length === 0) return createLookup({ extends: 'guardia' }, preset, []);
  const merged = mergeRegistries(
    parts.map(({ definition }) => ({ definition, locate: () => ({ file: '', name: '' }) })),
  );
  return createLookup(merged.definition, preset, parts);
}

export function lookupAt(
  root: Node,
  references: References,
  preset: Preset,
  documents: PartialDocuments,
): RegistryLookup {
  const part = partAt(root, references, preset, documents);
  return createLookup(part.definition, preset, [part]);
}

function createLookup(definition: RegistryDefinition, preset: Preset, parts: readonly RegistryPart[]): RegistryLookup {
  return {
    registry: new Registry(flatten(definition, preset)),
    isOwn: (code, reason) => definitionAt(definition, code, reason) !== undefined,
    definitionsOf: (code, reason) =>
      parts
        .filter((part) => definitionAt(part.definition, code, reason))
        .flatMap((part) => part.positionOf(entryPath(code, reason)) ?? []),
  };
}

async function readPart(file: string, preset: Preset, documents: PartialDocuments): Promise<RegistryPart | []> {
  if (isMarkdown(file)) return readPage(file, preset, documents);
  const root = documents.rootOf(file);
  return root ? partAt(root, documents.references(root, false), preset, documents) : [];
}

function partAt(root: Node, references: References, preset: Preset, documents: PartialDocuments): RegistryPart {
  if (!isMarkdown(root.source.uri)) restoreSchemaScalars(root, references);
  const { definition } = readRegistry(root, references, preset);
  // The forgiving parser reads every scalar as a string, and any string here would mean that the entry is deprecated.
  for (const [entry] of definitionsIn(definition))
    if (/^(?:true|false)$/i.test(String(entry.deprecated))) entry.deprecated = /^t/i.test(String(entry.deprecated));
  return {
    definition,
    positionOf: (path) => {
      let holder: Node | undefined = references.follow(root);
      for (const key of path.slice(0, -1)) holder = references.get(holder, key);
      return holder && documents.formatLocation(holder, String(path.at(-1)));
    },
  };
}

async function readPage(file: string, preset: Preset, documents: PartialDocuments): Promise<RegistryPart> {
  const { readMarkdown } = await import('../../../../functions/registry/files/markdown-read.ts');
  const text = documents.view.textOf(file) ?? '';
  const page = readMarkdown(file, text, preset);
  const root = rootOf(page.source);
  return {
    definition: partAt(root, documents.references(root, false), preset, documents).definition,
    positionOf: (path) => {
      const { line = 0 } = page.locate(path);
      const character = text.split(/\r\n?|\n/)[line]?.indexOf(String(path.at(-1))) ?? 0;
      return { file, line, character: Math.max(0, character) };
    },
  };
}
