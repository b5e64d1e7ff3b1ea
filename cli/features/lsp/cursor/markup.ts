// Formats registry entries and rule pages for hover and completion, as Markdown or plain text.
import type { MarkupKind } from 'vscode-languageserver';
import { printable } from '../../../../functions/text/wording.ts';
import { escapeMarkdown } from '../../../output/markup.ts';
import { standaloneRulePage } from '../../../output/rule-page.ts';
import type { Topic } from '../../explain/topics.ts';

/** Goes between the parts of a hover. */
export const SEPARATOR = '\n\n---\n\n';

/** Returns the first of the client's formats that we support. The default is plain text. */
export function preferredMarkupKind(formats: readonly string[] | undefined): MarkupKind {
  return formats?.find((format) => format === 'markdown' || format === 'plaintext') ?? 'plaintext';
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, ' ').trim());
}

export function topicText({ title, rows }: Topic, kind: MarkupKind): string {
  const filled = Object.entries(rows).flatMap(([label, text]) => (text ? { label, text: oneLine(text) } : []));
  if (kind === 'plaintext') return [title, ...filled.map(({ label, text }) => `${label}: ${text}`)].join('\n');
  return [
    `**${escapeOutsideCode(title)}**`,
    '',
    ...filled.map(({ label, text }) => `- **${label}:** ${escapeOutsideCode(text)}`),
  ].join('\n');
}

/** Escapes Markdown, except in code spans, where it has no effect. */
function escapeOutsideCode(text: string): string {
  return text
    .split(/((?<!`)`[^`]+`(?!`))/)
    .map((piece, index) => (index % 2 === 1 ? piece : escapeMarkdown(piece)))
    .join('');
}

/** Returns a rule's page for a hover. If the hover shows anything else, the page's long examples are left out. */
export function pageText(rule: string, kind: MarkupKind, isAlone: boolean): string | undefined {
  const page = standaloneRulePage(rule)?.replaceAll('\r\n', '\n');
  const shown = isAlone ? page : page?.split(/^## Bad/m, 1)[0];
  return shown
    ?.split(/^```.*\n([\s\S]*?)^```$/m)
    .map((piece, index) => (index % 2 === 1 ? exampleText(piece, kind) : proseText(piece, kind)))
    .join('')
    .trim();
}

function exampleText(example: string, kind: MarkupKind): string {
  return kind === 'markdown' ? `\`\`\`yaml\n${example}\`\`\`` : example.trimEnd();
}

/** A heading would be too large for a hover. */
function proseText(prose: string, kind: MarkupKind): string {
  return prose.replace(/^#+ (.*)$/gm, kind === 'markdown' ? '**$1**' : '$1');
}
