import type { Hover, HoverParams, MarkupKind } from 'vscode-languageserver';
import type { Finding } from '../../../engine/finding.ts';
import type { Topic } from '../../explain/topics.ts';
import { touch } from '../actions/findings-in-range.ts';
import type { ServerView } from '../view.ts';
import { candidatesAtCursor, isAtEntryName, isCompletable } from './candidates.ts';
import { type Cursor, cursorAt } from './cursor.ts';
import { pageText, SEPARATOR, topicText } from './markup.ts';
import { mergeTopics, serviceName } from './services.ts';

/** The findings that one service has at the cursor. */
interface ServiceFindings {
  readonly service: string;
  readonly findings: readonly Finding[];
  readonly baselined: ReadonlySet<Finding>;
}

/** Shows what is known about the name at the cursor, and the page of each rule that is reported there. */
export async function hover(view: ServerView, request: HoverParams, kind: MarkupKind): Promise<Hover | null> {
  const cursor = await cursorAt(view, request);
  const topics = cursor ? topicsAt(cursor) : [];
  const reported = await findingsAt(view, request);
  const findings = reported.flatMap(({ findings }) => findings);
  const rules = new Set(findings.map(({ code }) => code));
  const pages = [...rules].flatMap((rule) => pageText(rule, kind, topics.length + rules.size === 1) ?? []);
  const parts = [...[...notesOn(reported), ...topics].map((topic) => topicText(topic, kind)), ...pages];
  if (parts.length === 0) return null;
  return {
    contents: { kind, value: parts.join(SEPARATOR) },
    range: cursor && topics.length > 0 ? cursor.lines.range(cursor.token.start, cursor.token.end) : findings[0]?.range,
  };
}

function topicsAt({ contexts, token: { text } }: Cursor): Topic[] {
  const services = contexts.filter(isCompletable).map((context) => ({
    context,
    topics: candidatesAtCursor(context, text).flatMap(({ topic }) => topic?.() ?? []),
  }));
  if (services.every(({ topics }) => topics.length === 0)) return [];
  const unregistered = { title: text, rows: { Registered: 'no' } };
  return mergeTopics(
    services.map(({ context, topics }) => ({
      service: context.service,
      topics: topics.length === 0 && isAtEntryName(context) ? [unregistered] : topics,
    })),
  );
}

/**
 * Repeats the findings whose diagnostic does not say enough. A diagnostic does not say which services have it. A
 * baselined finding is a hint, and VS Code shows a hint's message only over its first two characters.
 */
function notesOn(reported: readonly ServiceFindings[]): Topic[] {
  const isNewInAll = ({ message }: Finding) =>
    reported.every(({ findings, baselined }) => findings.some((one) => one.message === message && !baselined.has(one)));
  return mergeTopics(
    reported.map(({ service, findings, baselined }) => ({
      service,
      topics: findings
        .filter((finding) => !isNewInAll(finding))
        .map((finding) => ({
          title: baselined.has(finding) ? 'In the baseline' : 'Not in every service',
          rows: { Finding: finding.message },
        })),
    })),
  );
}

async function findingsAt(view: ServerView, { textDocument, position }: HoverParams): Promise<ServiceFindings[]> {
  const file = view.fileOf(textDocument.uri);
  if (file === undefined) return [];
  return (await view.lintedContractsOf(file)).map(({ file: contract, checked, findings, baselined }) => ({
    service: serviceName(contract, checked?.contract.root.value, file),
    findings: findings.filter(
      ({ source, range }) => view.isSame(source, file) && touch(range, { start: position, end: position }),
    ),
    baselined,
  }));
}
