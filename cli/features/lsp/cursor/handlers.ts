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
  const item = textDocument?.completion?.completionItem;
  const inList = { kind: kindAmong(item?.documentationFormat), hasLabelDetails: item?.labelDetailsSupport === true };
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
