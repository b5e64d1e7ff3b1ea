import type { Standard } from '../../../../functions/contract/read.ts';
import { child, member, type Node, type Path, rootOf } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { mergeRegistries } from '../../../../functions/registry/files/merge.ts';
import { readRegistry } from '../../../../functions/registry/read.ts';
import { flatten, Registry, type RegistryDefinition } from '../../../../functions/registry/registry.ts';
import type { PartialDocuments, Place } from './request-documents.ts';

/** The registry in force, with whatever is valid in it while it is being edited. */
export interface Known {
  readonly registry: Registry;
  isOwn(code: string, reason?: string): boolean;
  placesOf(code: string, reason?: string): Place[];
}

interface Part {
  readonly definition: RegistryDefinition;
  placeOf(path: Path): Place | undefined;
}

export async function knownOf(
  standard: Standard,
  files: readonly string[],
  contract: { root: Node; references: References },
  drafts: PartialDocuments,
): Promise<Known> {
  if (standard.preset.body.code === undefined) return index({}, standard, []);
  if (standard.registry && files.length === 0) return index(standard.registry, standard, []);
  const linked = child(contract.root, 'x-known-errors');
  const parts = (await Promise.all(files.map((file) => readPart(file, drafts)))).flat();
  if (files.length === 0 && linked) parts.push(partAt(linked, contract.references, drafts));
  if (parts.length === 0) return index({ extends: 'guardia' }, standard, []);
  const merged = mergeRegistries(parts.map(({ definition }) => ({ definition, placeOf: () => '' })));
  return index(merged.definition, standard, parts);
}

function index(definition: RegistryDefinition, { builtIn }: Standard, parts: readonly Part[]): Known {
  const pathOf = (code: string, reason?: string) => ['codes', code, ...(reason ? ['reasons', reason] : [])];
  const has = (data: unknown, path: Path) => path.reduce(member, data) !== undefined;
  return {
    registry: new Registry(flatten(definition, builtIn)),
    isOwn: (code, reason) => has(definition, pathOf(code, reason)),
    placesOf: (code, reason) => {
      const path = pathOf(code, reason);
      return parts.flatMap((part) => (has(part.definition, path) && part.placeOf(path)) || []);
    },
  };
}

async function readPart(file: string, drafts: PartialDocuments): Promise<Part | []> {
  if (isMarkdown(file)) return readPage(file, drafts);
  const root = drafts.rootOf(file);
  return root ? partAt(root, drafts.references(root, false), drafts) : [];
}

function partAt(root: Node, references: References, drafts: PartialDocuments): Part {
  return {
    definition: readRegistry(root, references, () => undefined).definition,
    placeOf: (path) => {
      let holder: Node | undefined = references.follow(root);
      for (const key of path.slice(0, -1)) holder = references.get(holder, key);
      return holder && drafts.placeOf(holder, String(path.at(-1)));
    },
  };
}

async function readPage(file: string, drafts: PartialDocuments): Promise<Part> {
  const { readMarkdown } = await import('../../../../functions/registry/files/markdown-read.ts');
  const text = drafts.view.textOf(file) ?? '';
  const page = readMarkdown(file, text, '');
  const root = rootOf(page.source);
  return {
    definition: partAt(root, drafts.references(root, false), drafts).definition,
    placeOf: (path) => {
      const line = Number(page.placeOf(path).split(':')[1]) - 1;
      const character = text.split(/\r\n?|\n/)[line]?.indexOf(String(path.at(-1))) ?? 0;
      return { file, line, character: Math.max(0, character) };
    },
  };
}
