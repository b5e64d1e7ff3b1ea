import { commands, type ExtensionContext, workspace } from 'vscode';
import { type Executable, LanguageClient, RevealOutputChannelOn } from 'vscode-languageclient/node';

const NAME = 'guardia-oas-lint';

/** Markdown is here so that an unsaved registry page counts. */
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

/** Always the server inside the extension: a repository's own copy is code that the workspace controls. */
function serverOf(context: ExtensionContext): Executable {
  return {
    command: process.execPath,
    args: [context.asAbsolutePath('server/cli.cjs'), 'lsp', '--stdio'],
    // On the desktop, VS Code's Node is Electron.
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
  };
}

/** `start` joins a start that is under way, which `stop` would refuse to interrupt. */
async function restart(): Promise<void> {
  await client?.start();
  await client?.restart();
}
