import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { ShapeReader } from '../../../../functions/contract/shape-reader.ts';
import { LimitError } from '../../../../functions/document/limits.ts';
import { Lines } from '../../../../functions/document/lines.ts';
import { member, type Node, rootOf } from '../../../../functions/document/node.ts';
import { versionOf } from '../../../../functions/document/version.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { standardFor } from '../../../engine/team.ts';
import type { LintedContract, ServerView } from '../view.ts';
import { PartialDocuments } from './partial-documents.ts';
import type { CursorToken } from './partial-parser.ts';
import { type RegistryLookup, registryLookupOf } from './registry-lookup.ts';
import { type FieldRole, type Role, RoleFinder } from './roles.ts';

/** What the place at the cursor is to one contract. */
export interface CursorContext {
  readonly preset: Preset;
  readonly lookup: RegistryLookup;
  readonly roles: readonly Role[];
  /** The values that the same error gives another of its fields. */
  siblingValues(role: FieldRole, field: string | undefined): string[];
}

export interface Cursor {
  readonly lines: Lines;
  readonly token: CursorToken;
  readonly contexts: readonly CursorContext[];
}

/** Undefined where the cursor is at no key or value of a contract. */
export async function cursorAt(view: ServerView, request: TextDocumentPositionParams): Promise<Cursor | undefined> {
  const file = view.fileOf(request.textDocument.uri);
  if (file === undefined || isMarkdown(file)) return undefined;
  // Taken before any waiting, since the position belongs to this version of the text.
  const text = view.textOf(file);
  const contracts = await contractsOf(view, file);
  if (text === undefined || contracts.length === 0) return undefined;
  const lines = new Lines(text);
  const { line, character } = request.position;
  const documents = new PartialDocuments(view);
  const { document, source } = documents.add(file, text, Math.min(lines.start(line) + character, lines.end(line)));
  const { token } = document;
  if (!token) return undefined;
  const contexts = await Promise.all(
    contracts.map((one) => contextIn(one, rootOf(source), documents).catch(ignoreLimitError)),
  );
  return { lines, token, contexts: contexts.flat() };
}

/** Only their names and set-up are needed. A client asks at every word, which must not cost a run each time. */
async function contractsOf(view: ServerView, file: string): Promise<LintedContract[]> {
  const cached = view.lastParsedContractsOf(file);
  return cached.length > 0 ? cached : view.lintedContractsOf(file);
}

async function contextIn(
  { file, configuration }: LintedContract,
  edited: Node,
  documents: PartialDocuments,
): Promise<CursorContext | []> {
  const root = documents.rootOf(file);
  if (!root) return [];
  const standard = standardFor(file, configuration.standard, configuration.team);
  const { preset } = standard;
  const byName = (versionOf(root.value) ?? 3) >= 3.1;
  const references = documents.references(root, byName);
  let shapes: ShapeReader | undefined;
  const shapeOf = (schema: Node) => {
    shapes ??= ShapeReader.of(root, references, byName);
    return shapes.of(schema);
  };

  const finder = new RoleFinder(references, preset.body);
  finder.paths(root);
  if (finder.roles.length === 0) {
    const isError = (schema: Node) => Object.keys(preset.body.fields).every((name) => shapeOf(schema).declares(name));
    finder.components(edited, documents.namesPointedAt(), isError);
  }
  if (finder.roles.length === 0) return [];

  const siblingValues = ({ example, schemas }: FieldRole, field = '') => {
    const properties = schemas.map((schema) => shapeOf(schema).property(field));
    const candidates = [
      [member(example?.value, field)],
      ...properties.map((property) => [...(property.values ?? [])]),
      ...properties.map(({ allParts }) => allParts.flatMap((part) => part.examples.map(({ value }) => value))),
    ];
    return (
      candidates.map((values) => values.filter((value) => typeof value === 'string')).find((some) => some[0]) ?? []
    );
  };
  const files = standard.registry === configuration.standard.registry ? configuration.registryFiles : [];
  return {
    preset,
    lookup: await registryLookupOf(standard, files, { root, references }, documents),
    roles: finder.roles,
    siblingValues,
  };
}

/** The diagnostics already tell of a contract that is past a limit. */
function ignoreLimitError(error: unknown): [] {
  if (error instanceof LimitError) return [];
  throw error;
}
