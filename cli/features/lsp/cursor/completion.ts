import { type CompletionItem, CompletionItemKind, type CompletionParams, type MarkupKind } from 'vscode-languageserver';
import type { View } from '../view.ts';
import { type Candidate, entriesFor } from './candidates.ts';
import { cursorAt } from './cursor.ts';
import { canReplace, insertionOf, statusQuoteAt } from './insertion.ts';
import { oneLine, topicText } from './markup.ts';

/** What the client's list can show. */
interface List {
  readonly kind: MarkupKind;
  readonly hasLabelDetails: boolean;
}

export async function complete(
  view: View,
  request: CompletionParams,
  { kind, hasLabelDetails }: List,
): Promise<CompletionItem[]> {
  const cursor = await cursorAt(view, request);
  if (!cursor || cursor.lines.position(cursor.spot.start).line !== cursor.lines.position(cursor.spot.end).line)
    return [];
  const entries = new Map<string, Candidate>();
  for (const entry of entriesFor(cursor).sort((left, right) => Number(!left.isOwn) - Number(!right.isOwn)))
    if (!entries.has(entry.text) && canReplace(cursor.spot, entry)) entries.set(entry.text, entry);
  const statusQuote = [...entries.values()].some(({ isStatus }) => isStatus) ? statusQuoteAt(cursor) : '';
  return [...entries.values()].map((entry, index) => {
    const about = entry.topic && topicText(entry.topic(), kind);
    const summary = entry.summary && oneLine(entry.summary);
    return {
      label: oneLine(entry.text),
      kind: CompletionItemKind.EnumMember,
      // VS Code shows `detail` for the chosen row only, right above the documentation, which repeats it.
      ...(hasLabelDetails ? { labelDetails: { description: summary } } : { detail: summary }),
      documentation: about && kind === 'markdown' ? { kind, value: about } : about,
      sortText: String(index).padStart(6, '0'),
      ...insertionOf(entry, cursor, statusQuote),
    };
  });
}
