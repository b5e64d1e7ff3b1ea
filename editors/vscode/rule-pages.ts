import { commands, type ExtensionContext, Uri } from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { SHOW_RULE } from './names.ts';

/** The server links a finding to a line of Markdown source. This makes the link open the rule's rendered page instead. */
export function linkRulePages(context: ExtensionContext): Middleware {
  context.subscriptions.push(
    commands.registerCommand(SHOW_RULE, (id: string) =>
      commands.executeCommand('markdown.showPreviewToSide', Uri.joinPath(context.extensionUri, 'rules', `${id}.md`)),
    ),
  );
  return {
    handleDiagnostics(uri, diagnostics, next) {
      for (const { code } of diagnostics) {
        // A team's own rule keeps its `documentationUrl`.
        if (typeof code === 'object' && code.target.scheme === 'file' && code.target.path.endsWith('/server/rules.md'))
          code.target = Uri.from({ scheme: 'command', path: SHOW_RULE, query: JSON.stringify([code.value]) });
      }
      next(uri, diagnostics);
    },
  };
}
