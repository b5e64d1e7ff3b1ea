import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionParams,
  type MarkupKind,
} from 'vscode-languageserver';
import { isPlaceholder } from '../../../../functions/registry/placeholder.ts';
import type { Topic } from '../../explain/topics.ts';
import type { ServerView } from '../view.ts';
import type { Candidate } from './candidate.ts';
import { completionCandidates, isCompletable } from './candidates.ts';
import { type Cursor, cursorAt } from './cursor.ts';
import { canReplace, insertionOf, statusQuoteAt } from './insertion.ts';
import { oneLine, SEPARATOR, topicText } from './markup.ts';
import { mergeTopics } from './services.ts';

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
  const candidates = sharedCandidates(cursor).sort(byRank);
  const statusQuote = candidates.some(({ isStatus }) => isStatus) ? statusQuoteAt(cursor) : '';
  return candidates.map((candidate, index) => {
    const about = candidate.topics.map((topic) => topicText(topic, kind)).join(SEPARATOR) || undefined;
    const summary = candidate.summary && !isPlaceholder(candidate.summary) ? oneLine(candidate.summary) : undefined;
    return {
      label: oneLine(candidate.text),
      kind: candidate.emptyValue ? CompletionItemKind.Property : CompletionItemKind.EnumMember,
      // VS Code shows `detail` only for the selected row, right above documentation that repeats it.
      ...(hasLabelDetails ? { labelDetails: { description: summary } } : { detail: summary }),
      documentation: about && kind === 'markdown' ? { kind, value: about } : about,
      ...(candidate.isDeprecated && { tags: [CompletionItemTag.Deprecated] }),
      sortText: String(index).padStart(6, '0'),
      ...insertionOf(candidate, cursor, statusQuote),
    };
  });
}

/** Returns the candidates that are valid in every service that uses the text at the cursor. */
function sharedCandidates({ contexts, token }: Cursor): (Candidate & { topics: Topic[] })[] {
  const services = contexts.filter(isCompletable).map((context) => {
    const byText = new Map<string, Candidate>();
    for (const candidate of completionCandidates(context).sort(byRank))
      if (!byText.has(candidate.text) && canReplace(token, candidate)) byText.set(candidate.text, candidate);
    return { service: context.service, byText };
  });
  return [...(services[0]?.byText.values() ?? [])].flatMap((first) => {
    const versions = services.flatMap(({ service, byText }) => {
      const own = byText.get(first.text);
      return own && own.isNumber === first.isNumber ? { ...own, service, topics: own.topic ? [own.topic()] : [] } : [];
    });
    if (versions.length < services.length) return [];
    return {
      ...first,
      isDeprecated: versions.some(({ isDeprecated }) => isDeprecated),
      summary: versions.every(({ summary }) => summary === first.summary) ? first.summary : undefined,
      topics: mergeTopics(versions),
    };
  });
}

function byRank(left: Candidate, right: Candidate): number {
  return Number(!right.isDeprecated) - Number(!left.isDeprecated) || Number(!left.isOwn) - Number(!right.isOwn);
}
