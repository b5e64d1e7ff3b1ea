import type { Hover, HoverParams, MarkupKind, Position, Range } from 'vscode-languageserver';
import type { Finding } from '../../../engine/finding.ts';
import type { ServerView } from '../view.ts';
import { candidatesAtCursor } from './candidates.ts';
import { cursorAt } from './cursor.ts';
import { pageText, topicText } from './markup.ts';

/**
 * Shows what is known about the status, code or reason at the cursor, and the page of each rule that is reported there.
 */
export async function hover(view: ServerView, request: HoverParams, kind: MarkupKind): Promise<Hover | null> {
  const cursor = await cursorAt(view, request);
  const entries = cursor ? candidatesAtCursor(cursor) : [];
  const topics = new Set(entries.flatMap((candidate) => (candidate.topic ? topicText(candidate.topic(), kind) : [])));
  const { findings, baselined } = await findingsAt(view, request);
  // A baselined finding is a hint, and VS Code shows a hint's message only over its first two characters.
  const notes = new Set(
    baselined.map(({ message }) => topicText({ title: 'In the baseline', rows: { Finding: message } }, kind)),
  );
  const rules = new Set(findings.map(({ code }) => code));
  const pages = [...rules].flatMap((rule) => pageText(rule, kind, topics.size + rules.size === 1) ?? []);
  if (notes.size + topics.size + pages.length === 0) return null;
  return {
    contents: { kind, value: [...notes, ...topics, ...pages].join('\n\n---\n\n') },
    range: cursor && topics.size > 0 ? cursor.lines.range(cursor.token.start, cursor.token.end) : findings[0]?.range,
  };
}

async function findingsAt(
  view: ServerView,
  { textDocument, position }: HoverParams,
): Promise<Record<'findings' | 'baselined', Finding[]>> {
  const file = view.fileOf(textDocument.uri);
  if (file === undefined) return { findings: [], baselined: [] };
  const contracts = await view.lintedContractsOf(file);
  const findings = contracts.flatMap(({ findings }) =>
    findings.filter(({ source, range }) => view.isSame(source, file) && contains(range, position)),
  );
  return {
    findings,
    baselined: findings.filter((finding) => contracts.some(({ baselined }) => baselined.has(finding))),
  };
}

function contains({ start, end }: Range, position: Position): boolean {
  const isInOrder = (left: Position, right: Position) =>
    (left.line - right.line || left.character - right.character) <= 0;
  return isInOrder(start, position) && isInOrder(position, end);
}
