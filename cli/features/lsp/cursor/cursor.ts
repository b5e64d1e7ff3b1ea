import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { ShapeReader } from '../../../../functions/contract/shape-reader.ts';
import { LimitError } from '../../../../functions/document/limits.ts';
import { Lines } from '../../../../functions/document/lines.ts';
import { child, type Node, rootOf } from '../../../../functions/document/node.ts';
import { versionOf } from '../../../../functions/document/version.ts';
import { fieldPath, fieldText, nodesAt } from '../../../../functions/error-paths.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { isMarkdown } from '../../../../functions/registry/files/combine.ts';
import { standardFor } from '../../../engine/team.ts';
import type { StandardInForce } from '../../../project/in-force.ts';
import type { LintedContract, ServerView } from '../view.ts';
import { PartialDocuments } from './partial-documents.ts';
import type { CursorToken } from './partial-parser.ts';
import { lookupAt, lookupOfFiles, type RegistryLookup, registryLookupOf } from './registry-lookup.ts';
import { registryRoles } from './registry-roles.ts';
import { type FieldRole, type Role, RoleFinder } from './roles.ts';
import { serviceName } from './services.ts';

/** What the cursor's position means in one contract. A file that several contracts share has one for each. */
export interface CursorContext {
  /** The name to show if the contexts differ. */
  readonly service: string;
  /** True if the cursor is in a component that none of the contract's operations uses. */
  readonly isUnused?: boolean;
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

/** The file at the cursor, among the files of the request with and without the cursor's mark. */
interface EditedFile {
  readonly root: Node;
  readonly documents: PartialDocuments;
  readonly unmarked: PartialDocuments;
}

/** Parses the file around the cursor. Returns undefined unless the cursor is on a key or value. */
export async function cursorAt(view: ServerView, request: TextDocumentPositionParams): Promise<Cursor | undefined> {
  const file = view.fileOf(request.textDocument.uri);
  if (file === undefined || isMarkdown(file)) return undefined;
  // Read the text before any `await`, because the position refers to this version of it.
  const text = view.textOf(file);
  if (text === undefined) return undefined;
  const contracts = await contractsOf(view, file);
  const registries = registriesOf(view, file, contracts);
  if (contracts.length + registries.length === 0) return undefined;
  const lines = new Lines(text);
  const { line, character } = request.position;
  const documents = new PartialDocuments(view);
  const { document, source } = documents.add(file, text, Math.min(lines.start(line) + character, lines.end(line)));
  if (!document.token) return undefined;
  // The parser cannot tell that an object with no key yet is JSON.
  const token = {
    ...document.token,
    inJson: document.token.inJson || (document.token.inFlow && /\.json$/i.test(file)),
  };
  // A registry's entries are read without the cursor, which would hide the name or value that it is on.
  const unmarked = new PartialDocuments(view);
  unmarked.add(file, text);
  const edited = { root: rootOf(source), documents, unmarked };
  const collect = async (pending: Promise<CursorContext | []>[]) =>
    (await Promise.all(pending.map((context) => context.catch(ignoreLimitError)))).flat();

  const inRegistry = await collect(registries.map((one) => contextInRegistry(one, edited)));
  const contexts = inRegistry.length > 0 ? inRegistry : await collect(contracts.map((one) => contextIn(one, edited)));
  // A service that uses other parts of the file has no say in a component that only its neighbours use.
  const used = contexts.filter(({ isUnused }) => !isUnused);
  return { lines, token, contexts: used.length > 0 ? used : contexts };
}

/** Returns the configured registries that a file may be part of. */
function registriesOf(view: ServerView, file: string, contracts: readonly LintedContract[]): StandardInForce[] {
  const current = view.projectsUsing(file).flatMap(({ registry }) => (registry?.registryFiles.length ? registry : []));
  if (current.length > 0) return current;
  // While the settings or the ruleset have a mistake, only the last valid configuration knows the registry's files.
  const configurations = new Set(contracts.map(({ configuration }) => configuration));
  return [...configurations].filter(({ registryFiles }) => registryFiles.some((one) => view.isSame(one, file)));
}

async function contextInRegistry(
  { registryFiles: files, preset, settingsFile }: StandardInForce,
  { root: edited, documents, unmarked }: EditedFile,
): Promise<CursorContext | []> {
  const roles = files
    .flatMap((file) => (!isMarkdown(file) && documents.rootOf(file)) || [])
    .flatMap((root) => [...registryRoles(root, documents.references(root, false))]);
  if (roles.length === 0) return [];
  const service = serviceName(settingsFile?.file ?? (files.at(-1) as string), undefined, edited.source.uri);
  return { service, preset, lookup: await lookupOfFiles(files, preset, unmarked), roles, siblingValues: () => [] };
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
  { root: edited, documents, unmarked }: EditedFile,
): Promise<CursorContext | []> {
  const root = documents.rootOf(file);
  if (!root) return [];
  const standard = standardFor(file, configuration.standard, configuration.team);
  const { preset } = standard;
  const resolvesIds = (versionOf(root.value) ?? 3) >= 3.1;
  const references = documents.references(root, resolvesIds);
  const service = serviceName(file, root.value, edited.source.uri);
  const linked = child(root, 'x-known-errors');
  const roles = linked ? [...registryRoles(linked, references)] : [];
  const link = roles.length > 0 && child(unmarked.rootOf(file), 'x-known-errors');
  if (link) {
    const lookup = lookupAt(link, unmarked.references(rootOf(link.source), resolvesIds), preset, unmarked);
    return { service, preset, lookup, roles, siblingValues: () => [] };
  }

  let shapes: ShapeReader | undefined;
  const shapeOf = (schema: Node) => {
    shapes ??= ShapeReader.of(root, references, resolvesIds);
    return shapes.of(schema);
  };

  const finder = new RoleFinder(references, preset.body);
  finder.paths(root);
  const isUnused = finder.roles.length === 0;
  if (isUnused) {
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
    service,
    isUnused,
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
