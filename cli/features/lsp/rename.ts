// Find references and rename. Both use the code of "registry rename", on the editor's unsaved text.
import {
  type ClientCapabilities,
  type Connection,
  type Location,
  LSPErrorCodes,
  MessageType,
  type Range,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { Lines } from '../../../functions/document/lines.ts';
import { pathOf, slot } from '../../../functions/document/node.ts';
import type { Preset } from '../../../functions/preset.ts';
import { definitionAt, entryPath } from '../../../functions/registry/definition.ts';
import { decode } from '../../files/encoding.ts';
import type { ParsedFile } from '../../files/parse.ts';
import { inFolder } from '../../files/paths.ts';
import { describeFailure } from '../../files/user-error.ts';
import { Components } from '../../project/components/components.ts';
import { renderOutputs } from '../generate/outputs.ts';
import { type RenameScope, readScope } from '../registry/rename/contracts.ts';
import { entriesOf, type RegistryInScope, reach, registriesOf } from '../registry/rename/entries.ts';
import { planRename } from '../registry/rename/plan.ts';
import { componentReferencesIn, isInComponents, isRenamed } from '../registry/rename/references.ts';
import { offsetOf, offsetsOf } from '../registry/rename/text.ts';
import { type Subject, type Use, usesIn } from '../registry/rename/uses.ts';
import { splicesBetween } from './actions/text-diff.ts';
import { workspaceEditOf } from './actions/workspace-edit.ts';
import type { ServerView } from './view.ts';

interface Reference {
  readonly file: string;
  readonly range: Range;
  readonly isEntry: boolean;
}

/** The code or reason at the cursor, and everywhere that it is written. */
interface Found {
  readonly scope: RenameScope;
  readonly registries: readonly RegistryInScope[];
  readonly subject: Subject;
  readonly references: readonly Reference[];
  readonly range: Range;
}

/** Registers the handlers, and returns the capabilities to announce. */
export function serveRename(connection: Connection, view: ServerView, client: ClientCapabilities): ServerCapabilities {
  connection.onReferences((request) =>
    withSubjectAt(view, request, ({ references }): Location[] =>
      references
        .filter(({ isEntry }) => !isEntry || request.context?.includeDeclaration)
        .map(({ file, range }) => ({ uri: view.uriOf(file), range })),
    ),
  );
  connection.onPrepareRename((request) =>
    withSubjectAt(view, request, ({ range, subject }) => ({ range, placeholder: subject.name })),
  );
  connection.onRenameRequest((request) =>
    withSubjectAt(view, request, async ({ scope, registries, subject }) => {
      const { changed, outputs, advice } = await planRename(scope, registries, subject, request.newName, renderOutputs);
      for (const message of advice)
        connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
      const changes = [
        ...changed.map(({ before, after }) => ({ file: before.source.uri, before: before.decoded, after })),
        ...outputs,
      ].map(async ({ file, before, after }) => ({
        file,
        before,
        splices: await splicesBetween(before.text, decode(after, before.charset).text),
      }));
      const origin = { uri: request.textDocument.uri, label: `Rename ${subject.name} to ${request.newName}` };
      return workspaceEditOf(await Promise.all(changes), origin, view, client);
    }),
  );
  return {
    referencesProvider: true,
    renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  };
}

/** Returns null if the cursor is not on a registered code or reason. A failure becomes an error that the editor shows. */
async function withSubjectAt<T>(
  view: ServerView,
  { textDocument, position }: TextDocumentPositionParams,
  respond: (found: Found) => T | Promise<T>,
): Promise<T | null | ResponseError> {
  const file = view.fileOf(textDocument.uri);
  if (file === undefined) return null;
  const line = view.textOf(file)?.split(/\r\n?|\n/)[position.line] ?? '';
  const { folder, configuration, targets, isListed } = await view.projectOf(file);
  if (!configuration) return null;
  const covers = (start: number, end: number) => start <= position.character && position.character <= end;
  return inFolder(folder, async () => {
    try {
      const all = await readScope(targets, configuration, view.workspace);
      const scope = isListed ? all : relatedTo(file, all, view);
      const registries = registriesOf(scope);
      const named = registries
        .flatMap(({ registry }): Subject[] => [
          ...[...registry.codes.keys()].map((name) => ({ kind: 'code' as const, name })),
          ...[...registry.owners.keys()].map((name) => ({ kind: 'reason' as const, name })),
        ])
        .filter(({ name }) => offsetsOf(name, line).some((start) => covers(start, start + name.length)));
      const subjects = [...named, ...attachedOn(line, registries, configuration.preset)];
      for (const subject of subjects) {
        const references = referencesTo(subject, scope, registries, view);
        const here = references.find(
          ({ file: other, range: { start, end } }) =>
            view.isSame(other, file) && start.line === position.line && covers(start.character, end.character),
        );
        if (here) return await respond({ scope, registries, subject, references, range: here.range });
      }
      return null;
    } catch (error) {
      return new ResponseError(LSPErrorCodes.RequestFailed, describeFailure(error));
    }
  });
}

/** Returns the errors whose components the references on this line name. */
function attachedOn(line: string, registries: readonly RegistryInScope[], preset: Preset): Subject[] {
  return [...line.matchAll(/#\/components\/\w+\/(\w+)/g)].flatMap(([, component = '']) =>
    registries.flatMap(({ registry }): Subject | [] => {
      const entry = new Components(registry, preset).entryOf(component);
      if (!entry) return [];
      const { code, reason } = entry;
      return reason === undefined ? { kind: 'code', name: code } : { kind: 'reason', name: reason };
    }),
  );
}

/** Without a list of contracts, keeps those that share a file, such as a registry, with a contract that uses `file`. */
function relatedTo(file: string, scope: RenameScope, view: ServerView): RenameScope {
  const using = (files: readonly string[]) =>
    scope.contracts.filter((one) =>
      [...one.files.parsed.keys()].some((uri) => files.some((other) => view.isSame(uri, other))),
    );
  const files = [file, ...using([file]).flatMap((one) => [...one.files.parsed.keys()])];
  const contracts = scope.configuration.standard.registry ? scope.contracts : using(files);
  const unrelated = new Set(
    scope.contracts.filter((one) => !contracts.includes(one)).map((one) => one.files.root.source.uri),
  );
  return { ...scope, contracts, problems: new Map([...scope.problems].filter(([root]) => !unrelated.has(root))) };
}

function referencesTo(
  subject: Subject,
  { configuration }: RenameScope,
  registries: readonly RegistryInScope[],
  view: ServerView,
): Reference[] {
  const { name } = subject;
  const found = new Map<string, Reference>();
  const add = (file: string, range: Range, isEntry: boolean) =>
    found.set(`${view.uriOf(file)} ${range.start.line} ${range.start.character}`, { file, range, isEntry });
  const addUse = (use: Use, file: ParsedFile, isEntry: boolean) => {
    const start = offsetOf(use, name, file);
    add(
      file.source.uri,
      start === undefined ? file.rangeOf(pathOf(use.at)) : file.lines.range(start, start + name.length),
      isEntry,
    );
  };
  for (const { registry, layers, contracts } of registries) {
    const entries = entriesOf(subject, registry);
    for (const { code, reason } of entries) {
      const path = entryPath(code, reason);
      for (const { uri, written, definition } of layers) {
        if (!definitionAt(definition, code, reason)) continue;
        if (written) {
          const [holder] = reach(written, path.slice(0, -1));
          addUse({ at: slot(holder, name), part: 'key' }, written.open(holder.source.uri), true);
          continue;
        }
        const location = configuration.loadedRegistry?.files.find((page) => page.uri === uri)?.locate(path);
        const lines = new Lines(view.textOf(uri) ?? '');
        const start = lines.text.indexOf(name, lines.start(location?.line ?? 0));
        if (start >= 0) add(uri, lines.range(start, start + name.length), true);
      }
    }
    let components: Components | undefined;
    for (const one of entries.length > 0 ? contracts : []) {
      for (const use of usesIn(one.contract, subject))
        if (!isInComponents(use.at)) addUse(use, one.files.of(use.at.source), false);
      for (const { file, at, component } of componentReferencesIn(one)) {
        components ??= new Components(registry, configuration.preset);
        const entry = components.entryOf(component);
        if (entry && isRenamed(entry, subject)) add(file.source.uri, file.rangeOf(pathOf(at)), false);
      }
    }
  }
  return [...found.values()];
}
