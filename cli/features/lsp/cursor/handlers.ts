import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { ServerView } from '../view.ts';
import { complete } from './completion.ts';
import { definition } from './definition.ts';
import { hover } from './hover.ts';
import { preferredMarkupKind } from './markup.ts';

/** Registers the handlers for completion, hover and go to definition, and returns the capabilities to announce. */
export function serveCursor(
  connection: Connection,
  view: ServerView,
  { textDocument }: ClientCapabilities,
): ServerCapabilities {
  const item = textDocument?.completion?.completionItem;
  const inList = {
    kind: preferredMarkupKind(item?.documentationFormat),
    hasLabelDetails: item?.labelDetailsSupport === true,
  };
  const inHover = preferredMarkupKind(textDocument?.hover?.contentFormat);
  connection.onCompletion((request) => complete(view, request, inList));
  connection.onHover((request) => hover(view, request, inHover));
  connection.onDefinition((request) => definition(view, request));
  return {
    completionProvider: { triggerCharacters: [' ', '"', "'", '['] },
    hoverProvider: true,
    definitionProvider: true,
  };
}
