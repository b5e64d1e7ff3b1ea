import { commands, type ExtensionContext, workspace } from 'vscode';
import { type Executable, LanguageClient, RevealOutputChannelOn } from 'vscode-languageclient/node';

const NAME = 'guardia-oas-lint';

/** Markdown is included so that the server sees unsaved edits to a Markdown registry. */
const LANGUAGES = ['yaml', 'json', 'jsonc', 'markdown'];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  client = new LanguageClient(NAME, NAME, serverOf(context), {
    documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
    initializationOptions: () => ({ trusted: workspace.isTrusted }),
    revealOutputChannelOn: RevealOutputChannelOn.Never,
  });
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(restart),
    commands.registerCommand(`${NAME}.restart`, restart),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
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

/** The client refuses to stop while it is starting, so `start` is called first to wait for any start in progress. */
async function restart(): Promise<void> {
  await client?.start();
  await client?.restart();
}
