import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { ShapeReader } from '../../../../functions/contract/shape-reader.ts';
import { LimitError } from '../../../../functions/document/limits.ts';
import { Lines } from '../../../../functions/document/lines.ts';
import { member, type Node, rootOf } from '../../../../functions/document/node.ts';
import { versionOf } from '../../../../functions/document/version.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { standardFor } from '../../../engine/team.ts';
import type { Examination, View } from '../view.ts';
import { type Known, knownOf } from './known.ts';
import type { Spot } from './partial-parser.ts';
import { PartialDocuments } from './request-documents.ts';
import { type FieldRole, type Role, RoleFinder } from './roles.ts';

/** What the place at the cursor is to one contract. */
export interface Meaning {
  readonly preset: Preset;
  readonly known: Known;
  readonly roles: readonly Role[];
  /** The values that the same error gives another of its fields. */
  beside(role: FieldRole, field: string | undefined): string[];
}

export interface Cursor {
  readonly lines: Lines;
  readonly spot: Spot;
  readonly meanings: readonly Meaning[];
}

/** Undefined where the cursor is at no key or value of a contract. */
export async function cursorAt(view: View, request: TextDocumentPositionParams): Promise<Cursor | undefined> {
  const file = view.fileOf(request.textDocument.uri);
  if (file === undefined || isMarkdown(file)) return undefined;
  // Taken before any waiting, since the position belongs to this version of the text.
  const text = view.textOf(file);
  const contracts = await contractsOf(view, file);
  if (text === undefined || contracts.length === 0) return undefined;
  const lines = new Lines(text);
  const { line, character } = request.position;
  const drafts = new PartialDocuments(view);
  const { draft, source } = drafts.add(file, text, Math.min(lines.start(line) + character, lines.end(line)));
  const { spot } = draft;
  if (!spot) return undefined;
  const meanings = await Promise.all(contracts.map((one) => meaningIn(one, rootOf(source), drafts).catch(pastLimit)));
  return { lines, spot, meanings: meanings.flat() };
}

/** Only their names and set-up are needed. A client asks at every word, which must not cost a run each time. */
async function contractsOf(view: View, file: string): Promise<Examination[]> {
  const known = view.lastReadOf(file);
  return known.length > 0 ? known : view.examinationsOf(file);
}

async function meaningIn(
  { file, configuration }: Examination,
  edited: Node,
  drafts: PartialDocuments,
): Promise<Meaning | []> {
  const root = drafts.rootOf(file);
  if (!root) return [];
  const standard = standardFor(file, configuration.standard, configuration.team);
  const { preset } = standard;
  const byName = (versionOf(root.value) ?? 3) >= 3.1;
  const references = drafts.references(root, byName);
  let shapes: ShapeReader | undefined;
  const shapeOf = (schema: Node) => {
    shapes ??= ShapeReader.of(root, references, byName);
    return shapes.of(schema);
  };

  const finder = new RoleFinder(references, preset.body);
  finder.paths(root);
  if (finder.roles.length === 0) {
    const isError = (schema: Node) => Object.keys(preset.body.fields).every((name) => shapeOf(schema).declares(name));
    finder.components(edited, drafts.namesPointedAt(), isError);
  }
  if (finder.roles.length === 0) return [];

  const beside = ({ example, schemas }: FieldRole, field = '') => {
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
  return { preset, known: await knownOf(standard, files, { root, references }, drafts), roles: finder.roles, beside };
}

/** The diagnostics already tell of a contract that is past a limit. */
function pastLimit(error: unknown): [] {
  if (error instanceof LimitError) return [];
  throw error;
}
