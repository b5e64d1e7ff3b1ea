import { pathToFileURL } from 'node:url';
import {
  type ClientCapabilities,
  createConnection,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  MessageType,
  ShowMessageNotification,
  StreamMessageWriter,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { describeFailure } from '../../files/user-error.ts';
import { version } from '../../files/version.ts';
import { serveActions } from './actions/handlers.ts';
import { serveCursor } from './cursor/handlers.ts';
import { Lifecycle } from './lifecycle.ts';
import { serveRename } from './rename.ts';
import { Session } from './session.ts';

/**
 * Runs the language server on these streams. The protocol library ends the process when it receives `exit`, when the
 * input closes, or when the editor's process is gone.
 */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const writer = new StreamMessageWriter(output);
  const lifecycle = new Lifecycle(writer);
  // The library accepts a stream together with a writer, though its types do not. It only exits at the end of a stream.
  const connection = createConnection(input, writer as unknown as NodeJS.WritableStream, {
    messageStrategy: {
      handleMessage(message, next) {
        session.debouncer.noteMessage();
        return lifecycle.handle(message, next);
      },
    },
  });
  const log = (error: unknown) => connection.console.error(describeFailure(error));
  const session = new Session({
    publish: (params) => void connection.sendDiagnostics(params).catch(log),
    warn: (message) =>
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }).catch(log),
    showStatus(status) {
      if (wantsStatus) connection.sendNotification('guardia/status', status).catch(log);
    },
    log,
  });
  const { view } = session;
  const urisOf = (folders: readonly { uri: string }[]) => folders.map(({ uri }) => uri);

  let client: ClientCapabilities = {};
  let wantsStatus = false;
  connection.onInitialize(({ capabilities, initializationOptions, workspaceFolders, rootUri, rootPath }) => {
    client = capabilities ?? {};
    const root = rootUri ?? (rootPath ? pathToFileURL(rootPath).href : []);
    const folders = workspaceFolders?.length ? urisOf(workspaceFolders) : [root].flat();
    session.configure(folders, initializationOptions?.trusted === true);
    wantsStatus = initializationOptions?.status === true;
    lifecycle.state = 'running';
    return {
      serverInfo: { name: 'guardia-oas-lint', version },
      capabilities: {
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        ...serveActions(connection, view, client, initializationOptions?.pick === true),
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
  connection.onShutdown(() => {
    lifecycle.state = 'shut down';
    session.stop();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) session.changeOnDisk(uri, type === FileChangeType.Created);
  });
  connection.onRequest('guardia/settled', () => session.settled());

  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => session.changeText(document));
  documents.onDidSave(() => session.rescan());
  documents.onDidClose(({ document }) => session.close(document.uri));
  documents.listen(connection);
  connection.listen();
  input.on('data', () => session.debouncer.noteMessage());
}
