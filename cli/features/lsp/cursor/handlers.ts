import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { View } from '../view.ts';
import { complete } from './completion.ts';
import { definition } from './definition.ts';
import { hover } from './hover.ts';
import { kindAmong } from './markup.ts';

/** Answers completion, hover and definition, and returns what to tell the client of that. */
export function serveCursor(
  connection: Connection,
  view: View,
  { textDocument }: ClientCapabilities,
): ServerCapabilities {
  const inList = kindAmong(textDocument?.completion?.completionItem?.documentationFormat);
  const inHover = kindAmong(textDocument?.hover?.contentFormat);
  connection.onCompletion((request) => complete(view, request, inList));
  connection.onHover((request) => hover(view, request, inHover));
  connection.onDefinition((request) => definition(view, request));
  return {
    completionProvider: { triggerCharacters: [' ', '"', "'", '['] },
    hoverProvider: true,
    definitionProvider: true,
  };
}
