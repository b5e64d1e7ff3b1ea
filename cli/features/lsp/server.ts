import {
  type ClientCapabilities,
  type Connection,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { Linter } from '../../engine/linter.ts';
import { decode } from '../../files/encoding.ts';
import { absolute } from '../../files/paths.ts';
import { version } from '../../files/version.ts';
import { disk } from '../../files/workspace.ts';
import { findSettings } from '../../project/settings.ts';
import { setUp } from '../../project/setup.ts';
import { codeActionProvider, codeActions, resolveAction } from './actions/actions.ts';
import { serveCursor } from './cursor/handlers.ts';
import type { Examination, View } from './view.ts';

export function serve(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const lastRead = new Map<string, Examination>();
  const opened = (file: string) => documents.all().find(({ uri }) => view.fileOf(uri) === file);
  const reaches = (file: string) => (one: Examination) =>
    one.file === file ||
    one.reading?.files.parsed.has(file) ||
    one.reading?.files.unparsed.has(file) ||
    one.setup.registryFiles.includes(file);
  const view: View = {
    workspace: (file) => (opened(file) ? Buffer.from(opened(file)?.getText() ?? '') : disk(file)),
    textOf(file) {
      try {
        return decode(view.workspace(file)).text;
      } catch {
        return undefined;
      }
    },
    examinationsOf: async (file) => (await examineAll()).filter(reaches(file)),
    lastReadOf: (file) => [...lastRead.values()].filter(reaches(file)),
    uriOf: (file) => opened(file)?.uri ?? URI.file(file).toString(),
    fileOf: (uri) => (uri.startsWith('file:') ? absolute(URI.parse(uri).fsPath) : undefined),
    versionOf: (file) => opened(file)?.version,
  };

  async function examine(file: string): Promise<Examination[]> {
    const setup = await setUp({ config: findSettings(file) ?? false, ruleset: false }, view.workspace);
    const linter = new Linter({ settings: { standard: setup.standard }, workspace: view.workspace, team: undefined });
    const examined = await linter.examine({ file, named: false });
    if (!examined) return [];
    const { reading, result } = examined;
    const examination = { file, setup, reading, findings: result.findings, frozen: new Set<never>() };
    if (reading) lastRead.set(file, examination);
    return [examination];
  }

  async function examineAll(): Promise<Examination[]> {
    const files = documents.all().flatMap(({ uri }) => view.fileOf(uri) ?? []);
    return (await Promise.all(files.map((file) => examine(file).catch(() => [])))).flat();
  }

  async function publish(): Promise<void> {
    const findings = (await examineAll()).flatMap((examination) => examination.findings);
    for (const { uri, version } of documents.all()) {
      const diagnostics = findings
        .filter(({ source }) => source === view.fileOf(uri))
        .map(({ code, message, range, severity }) => ({
          code,
          message,
          range,
          severity: (severity + 1) as 1,
          source: 'guardia-oas-lint',
        }));
      await connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }

  let client: ClientCapabilities = {};
  connection.onInitialize(({ capabilities }) => {
    client = capabilities;
    return {
      serverInfo: { name: 'guardia-oas-lint', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider,
        ...serveCursor(connection, view, capabilities),
      },
    };
  });
  connection.onCodeAction((params, token) => codeActions(view, params, client, token));
  connection.onCodeActionResolve((action) => resolveAction(view, action, client));
  documents.onDidChangeContent(publish);
  connection.onRequest('guardia/settled', publish);
  documents.listen(connection);
  connection.listen();
}
