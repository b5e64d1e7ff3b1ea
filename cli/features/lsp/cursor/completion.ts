import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionParams,
  type MarkupKind,
} from 'vscode-languageserver';
import type { ServerView } from '../view.ts';
import { type Candidate, completionCandidates } from './candidates.ts';
import { cursorAt } from './cursor.ts';
import { canReplace, insertionOf, statusQuoteAt } from './insertion.ts';
import { oneLine, topicText } from './markup.ts';

/** What the client's completion list supports. */
interface CompletionSupport {
  readonly kind: MarkupKind;
  readonly hasLabelDetails: boolean;
}

export async function complete(
  view: ServerView,
  request: CompletionParams,
  { kind, hasLabelDetails }: CompletionSupport,
): Promise<CompletionItem[]> {
  const cursor = await cursorAt(view, request);
  if (!cursor || cursor.lines.position(cursor.token.start).line !== cursor.lines.position(cursor.token.end).line)
    return [];
  const entries = new Map<string, Candidate>();
  for (const candidate of completionCandidates(cursor).sort(
    (left, right) =>
      Number(!right.isDeprecated) - Number(!left.isDeprecated) || Number(!left.isOwn) - Number(!right.isOwn),
  ))
    if (!entries.has(candidate.text) && canReplace(cursor.token, candidate)) entries.set(candidate.text, candidate);
  const statusQuote = [...entries.values()].some(({ isStatus }) => isStatus) ? statusQuoteAt(cursor) : '';
  return [...entries.values()].map((candidate, index) => {
    const about = candidate.topic && topicText(candidate.topic(), kind);
    const summary = candidate.summary && oneLine(candidate.summary);
    return {
      label: oneLine(candidate.text),
      kind: CompletionItemKind.EnumMember,
      // VS Code shows `detail` only for the selected row, right above documentation that repeats it.
      ...(hasLabelDetails ? { labelDetails: { description: summary } } : { detail: summary }),
      documentation: about && kind === 'markdown' ? { kind, value: about } : about,
      ...(candidate.isDeprecated && { tags: [CompletionItemTag.Deprecated] }),
      sortText: String(index).padStart(6, '0'),
      ...insertionOf(candidate, cursor, statusQuote),
    };
  });
}
