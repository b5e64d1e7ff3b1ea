import { labelOf } from '../../../../functions/registry/files/markdown-labels.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { codeSpan, writeMarkdown } from '../../../output/registry-markdown.ts';
import { type Generator, HEADER, HEADER_ADVICE } from '../generator.ts';
import { type PageEntry, pageCodesOf } from './entries.ts';
import type { PageExample } from './example.ts';

/** Writes the public page as Markdown, which reads back as the registry in force. */
export const markdownPage: Generator = (registry, { language }) => {
  const pageCodes = pageCodesOf(registry, language);
  const codes = Object.fromEntries(
    pageCodes.map(({ model, fields, reasons }) => [
      model.code,
      { ...fields, reasons: Object.fromEntries(reasons.map((own) => [own.model.reason, own.fields])) },
    ]),
  );
  const entries = new Map(
    pageCodes
      .flatMap((code) => [code, ...code.reasons])
      .map((entry) => [`${entry.model.code}\n${entry.model.reason ?? ''}`, entry]),
  );
  const around = (code: string, reason = '') => {
    const { anchors, note, model, example } = entries.get(`${code}\n${reason}`) as PageEntry;
    const operations = model.operations.map((name) => codeSpan(printable(name))).join(', ');
    return {
      // An `a` element would be a paragraph, and so a part of the description above it.
      above: anchors.map((anchor) => `<div id="${anchor}"></div>`).join(''),
      bullets: [
        note,
        operations && `**${labelOf('operations', language)}**: ${operations}`,
        example && exampleBullet(example, language),
      ].flatMap((text) => (text ? `- ${text}` : [])),
    };
  };
  return writeMarkdown({ language, codes }, registry.preset, language, {
    header: `<!-- ${HEADER} ${HEADER_ADVICE} -->`,
    around,
  });
};

/** No line of JSON starts with a backtick, so a text in the example cannot end its code block. */
function exampleBullet({ json, missing, missingLabel }: PageExample, language: string): string {
  const lines = [`**${labelOf('example', language)}**:`, '```json', ...json.split('\n'), '```'];
  if (missing.length > 0) lines.push(`${missingLabel} ${missing.map((name) => codeSpan(printable(name))).join(', ')}`);
  return lines.join('\n  ');
}
