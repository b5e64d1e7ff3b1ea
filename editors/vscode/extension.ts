import { commands, type ExtensionContext, type QuickPickItem, window, workspace } from 'vscode';
import {
  CloseAction,
  type ErrorHandler,
  type Executable,
  LanguageClient,
  RevealOutputChannelOn,
  State,
} from 'vscode-languageclient/node';
import { NAME, RESTART, SHOW_OUTPUT } from './names.ts';
import { linkRulePages } from './rule-pages.ts';
import { StatusDisplay } from './status-display.ts';
import { keepEditsUnsaved } from './unsaved-edits.ts';

/** Markdown is included so that the server sees unsaved edits to a Markdown registry. */
const LANGUAGES = ['yaml', 'json', 'jsonc', 'markdown'];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel(NAME, { log: true });
  const display = new StatusDisplay(context);
  const middleware = { ...linkRulePages(context), ...keepEditsUnsaved(context) };

  // Each start gets a new client, because a client never forgets its crashes and cannot recover from a failed start.
  const start = async () => {
    await deactivate();
    const started = new LanguageClient(NAME, NAME, serverOf(context), {
      documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
      initializationOptions: () => ({ trusted: workspace.isTrusted, status: true, pick: true }),
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      outputChannel,
      middleware,
      errorHandler: {
        error: (...details) => crashes.error(...details),
        async closed() {
          const result = await crashes.closed();
          if (result.action === CloseAction.DoNotRestart) void display.reportCrashes();
          return { ...result, handled: true };
        },
      },
    });
    const crashes: ErrorHandler = started.createDefaultErrorHandler();
    client = started;
    started.onDidChangeState(({ newState }) => {
      if (client === started)
        display.setState(newState === State.Running ? 'running' : newState === State.Starting ? 'starting' : 'stopped');
    });
    started.onNotification('guardia/status', (status) => display.setStatus(status));
    started.onRequest('guardia/pick', pick);
    await started.start();
  };

  // A client refuses to stop while it is starting, so each restart waits for the one before it.
  let starting = Promise.resolve();
  const restart = () => {
    starting = starting.then(start).catch((error) => {
      outputChannel.error(error);
      display.setState('stopped');
    });
    return starting;
  };
  context.subscriptions.push(
    outputChannel,
    workspace.onDidGrantWorkspaceTrust(restart),
    commands.registerCommand(RESTART, restart),
    commands.registerCommand(SHOW_OUTPUT, () => outputChannel.show()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  // If the server does not respond in time, the client logs that, ends the process and then rejects.
  await stopping?.dispose().catch(() => {});
}

/** Shows the server's choices in a searchable list, and answers with the index of the chosen one. */
async function pick({ title, items }: { title: string; items: QuickPickItem[] }): Promise<number | null> {
  const chosen = await window.showQuickPick(
    items.map((item, index) => ({ ...item, index })),
    { title, matchOnDescription: true, matchOnDetail: true },
  );
  return chosen?.index ?? null;
}

/**
 * Always runs the bundled server. A repository's copy of the command could be any code, even in an untrusted workspace.
 */
function serverOf(context: ExtensionContext): Executable {
  return {
    command: process.execPath,
    args: [context.asAbsolutePath('server/cli.cjs'), 'lsp', '--stdio'],
    // On the desktop, VS Code's Node is Electron.
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
  };
}
