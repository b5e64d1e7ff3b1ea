import { pathToFileURL } from 'node:url';
import {
  type ClientCapabilities,
  createConnection,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { describeFailure } from '../../files/user-error.ts';
import { version } from '../../files/version.ts';
import { codeActionProvider, codeActions, resolveAction } from './actions/handlers.ts';
import { serveCursor } from './cursor/handlers.ts';
import { serveRename } from './rename.ts';
import { Session } from './session.ts';

/**
 * Runs the language server on these streams. The protocol library ends the process when it receives `exit`, when the
 * input closes, or when the editor's process is gone.
 */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output, {
    messageStrategy: {
      handleMessage(message, next) {
        session.debouncer.noteMessage();
        return next(message);
      },
    },
  });
  const log = (error: unknown) => connection.console.error(describeFailure(error));
  const session = new Session({
    publish: (params) => void connection.sendDiagnostics(params).catch(log),
    warn: (message) =>
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }).catch(log),
    log,
  });
  const { view } = session;
  const urisOf = (folders: readonly { uri: string }[]) => folders.map(({ uri }) => uri);

  let client: ClientCapabilities = {};
  connection.onInitialize(({ capabilities, initializationOptions, workspaceFolders, rootUri, rootPath }) => {
    client = capabilities ?? {};
    const root = rootUri ?? (rootPath ? pathToFileURL(rootPath).href : []);
    const folders = workspaceFolders?.length ? urisOf(workspaceFolders) : [root].flat();
    session.configure(folders, initializationOptions?.trusted === true);
    return {
      serverInfo: { name: 'guardia-oas-lint', version },
      capabilities: {
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider,
        ...serveCursor(connection, view, client),
        ...serveRename(connection, view, client),
      },
    };
  });
  connection.onInitialized(() => {
    // Watch everything: a `$ref` can point to any file, and renaming a folder sends only one event, for the folder.
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(log);
    if (client.workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
        session.changeFolders(urisOf(added), urisOf(removed)),
      );
    session.start();
  });
  connection.onShutdown(() => session.stop());
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) session.changeOnDisk(uri, type === FileChangeType.Created);
  });
  connection.onRequest('guardia/settled', () => session.settled());

  connection.onCodeAction((params, token) => codeActions(view, params, client, token));
  connection.onCodeActionResolve((action) => resolveAction(view, action, client));

  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => session.changeText(document));
  documents.onDidSave(() => session.rescan());
  documents.onDidClose(({ document }) => session.close(document.uri));
  documents.listen(connection);
  connection.listen();
  input.on('data', () => session.debouncer.noteMessage());
}
