import { type CompletionItem, CompletionItemKind, type CompletionParams, type MarkupKind } from 'vscode-languageserver';
import type { View } from '../view.ts';
import { cursorAt } from './cursor.ts';
import { type Entry, entriesFor } from './entries.ts';
import { canReplace, insertionOf, statusQuoteAt } from './insertion.ts';
import { oneLine, topicText } from './markup.ts';

export async function complete(view: View, request: CompletionParams, kind: MarkupKind): Promise<CompletionItem[]> {
  const cursor = await cursorAt(view, request);
  if (!cursor || cursor.lines.position(cursor.spot.start).line !== cursor.lines.position(cursor.spot.end).line)
    return [];
  const entries = new Map<string, Entry>();
  for (const entry of entriesFor(cursor).sort((left, right) => Number(!left.isOwn) - Number(!right.isOwn)))
    if (!entries.has(entry.text) && canReplace(cursor.spot, entry)) entries.set(entry.text, entry);
  const statusQuote = [...entries.values()].some(({ isStatus }) => isStatus) ? statusQuoteAt(cursor) : '';
  return [...entries.values()].map((entry, index) => {
    const about = entry.topic && topicText(entry.topic(), kind);
    return {
      label: oneLine(entry.text),
      kind: CompletionItemKind.EnumMember,
      detail: entry.summary && oneLine(entry.summary),
      documentation: about && kind === 'markdown' ? { kind, value: about } : about,
      sortText: String(index).padStart(6, '0'),
      ...insertionOf(entry, cursor, statusQuote),
    };
  });
}
