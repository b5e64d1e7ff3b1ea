import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { ShapeReader } from '../../../../functions/contract/shape-reader.ts';
import { LimitError } from '../../../../functions/document/limits.ts';
import { Lines } from '../../../../functions/document/lines.ts';
import { type Node, rootOf } from '../../../../functions/document/node.ts';
import { versionOf } from '../../../../functions/document/version.ts';
import { fieldPath, fieldText, nodesAt } from '../../../../functions/error-paths.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { standardFor } from '../../../engine/team.ts';
import type { LintedContract, ServerView } from '../view.ts';
import { PartialDocuments } from './partial-documents.ts';
import type { CursorToken } from './partial-parser.ts';
import { type RegistryLookup, registryLookupOf } from './registry-lookup.ts';
import { type FieldRole, type Role, RoleFinder } from './roles.ts';

/** What the cursor's position means in one contract. A file that several contracts share has one for each. */
export interface CursorContext {
  readonly preset: Preset;
  readonly lookup: RegistryLookup;
  readonly roles: readonly Role[];
  /** Returns the values of another field of the same error, such as the `code` beside the `reason` being typed. */
  siblingValues(role: FieldRole, field: string | undefined): string[];
}

export interface Cursor {
  readonly lines: Lines;
  readonly token: CursorToken;
  readonly contexts: readonly CursorContext[];
}

/** Parses the file around the cursor. Returns undefined unless the cursor is on a key or value of a contract. */
export async function cursorAt(view: ServerView, request: TextDocumentPositionParams): Promise<Cursor | undefined> {
  const file = view.fileOf(request.textDocument.uri);
  if (file === undefined || isMarkdown(file)) return undefined;
  // Read the text before any `await`, because the position refers to this version of it.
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

/**
 * Returns the contracts that use a file. Only their paths and configuration are needed, so an old result will do. That
 * matters because a client asks for completions at every word, and a lint each time would be too slow.
 */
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
  const resolvesIds = (versionOf(root.value) ?? 3) >= 3.1;
  const references = documents.references(root, resolvesIds);
  let shapes: ShapeReader | undefined;
  const shapeOf = (schema: Node) => {
    shapes ??= ShapeReader.of(root, references, resolvesIds);
    return shapes.of(schema);
  };

  const finder = new RoleFinder(references, preset.body);
  finder.paths(root);
  if (finder.roles.length === 0) {
    const { fields, code, message } = preset.body;
    const names = [...Object.keys(fields), code, message].filter((name) => name !== undefined);
    const isError = (schema: Node) =>
      names.every((name) => shapeOf(schema).declares(fieldPath(preset.body, name)[0] as string));
    finder.components(edited, documents.namesPointedAt(), isError);
  }
  if (finder.roles.length === 0) return [];

  const siblingValues = ({ example, schemas }: FieldRole, field = '') => {
    const steps = fieldPath(preset.body, field);
    const properties = schemas.map((schema) => shapeOf(schema).at(steps));
    const candidates = [
      (example ? nodesAt(example, steps) : []).map(({ value }) => value),
      ...properties.map((property) => [...(property.values ?? [])]),
      ...properties.map(({ allParts }) => allParts.flatMap((part) => part.examples.map(({ value }) => value))),
    ];
    return (
      candidates
        .map((values) => values.flatMap((value) => fieldText(preset.body, field, value) ?? []))
        .find((some) => some[0]) ?? []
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

/** Skips a contract that exceeds a limit. Its diagnostics already report that. */
function ignoreLimitError(error: unknown): [] {
  if (error instanceof LimitError) return [];
  throw error;
}
