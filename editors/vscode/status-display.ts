import {
  commands,
  Diagnostic,
  type ExtensionContext,
  languages,
  Range,
  StatusBarAlignment,
  ThemeColor,
  Uri,
  window,
  workspace,
} from 'vscode';
import { NAME, RESTART, SHOW_MENU, SHOW_OUTPUT } from './names.ts';
import { type ServerState, type StandardInUse, statusText } from './status-text.ts';

/** The parameters of the server's `guardia/status` notification. */
interface Status {
  readonly files: readonly { readonly uri: string; readonly standards: readonly StandardInUse[] }[];
}

const CHOICES = [
  { label: 'Restart the Server', command: RESTART },
  { label: 'Show the Output', command: SHOW_OUTPUT },
];

/** Shows the server's state in the status bar and, when it has stopped, in the Problems panel. */
export class StatusDisplay {
  private readonly item = window.createStatusBarItem(NAME, StatusBarAlignment.Right);
  private readonly problems = languages.createDiagnosticCollection(`${NAME}-status`);
  private readonly version: string;
  private state: ServerState = 'starting';
  private files: Status['files'] = [];

  constructor(context: ExtensionContext) {
    this.version = context.extension.packageJSON.version;
    this.item.name = NAME;
    this.item.command = SHOW_MENU;
    context.subscriptions.push(
      this.item,
      this.problems,
      window.onDidChangeActiveTextEditor(() => this.draw()),
      commands.registerCommand(SHOW_MENU, async () => {
        const choice = await window.showQuickPick(CHOICES, { title: `${NAME} ${this.version}` });
        if (choice) await commands.executeCommand(choice.command);
      }),
    );
    this.draw();
    this.item.show();
  }

  setState(state: ServerState): void {
    this.state = state;
    this.problems.clear();
    if (state === 'stopped') this.reportStopped();
    this.draw();
  }

  setStatus({ files }: Status): void {
    this.files = files;
    this.draw();
  }

  async reportCrashes(): Promise<void> {
    const label = await window.showErrorMessage(
      `The ${NAME} server keeps crashing, so contracts are not being checked.`,
      ...CHOICES.map((choice) => choice.label),
    );
    const choice = CHOICES.find((one) => one.label === label);
    if (choice) await commands.executeCommand(choice.command);
  }

  /** The server's findings disappear when it stops, and an empty Problems panel would look like a pass. */
  private reportStopped(): void {
    const message = `The server has stopped, so contracts are not being checked. Run "${NAME}: Restart the Server".`;
    const problem = new Diagnostic(new Range(0, 0, 0, 0), message);
    problem.source = NAME;
    const contracts = this.files.map(({ uri }) => Uri.parse(uri));
    const fallback = window.activeTextEditor?.document.uri ?? workspace.workspaceFolders?.[0]?.uri;
    for (const uri of contracts.length === 0 && fallback ? [fallback] : contracts) this.problems.set(uri, [problem]);
  }

  private draw(): void {
    const active = window.activeTextEditor?.document.uri.toString();
    const standards = this.files.find(({ uri }) => uri === active)?.standards;
    const { text, tooltip, isError } = statusText(this.state, standards);
    this.item.text = text;
    this.item.tooltip = `${NAME} ${this.version}\n${tooltip}`;
    this.item.backgroundColor = isError ? new ThemeColor('statusBarItem.errorBackground') : undefined;
  }
}
