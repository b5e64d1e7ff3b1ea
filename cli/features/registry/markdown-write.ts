import { startsWithLabel } from '../../../functions/registry/files/markdown-read.ts';
import { RETRY_WORDING } from '../../../functions/registry/files/retry-wording.ts';
import type { CodeDefinition, RegistryDefinition } from '../../../functions/registry/registry.ts';
import { toJson } from '../../files/json-text.ts';
import { toMarkdown } from './markdown-inline.ts';

/** Writes a registry as a Markdown page that reads back as the same registry. */
export function writeMarkdown({ $schema, extends: base, codes = {} }: RegistryDefinition): string {
  const matter = [...($schema ? [`$schema: ${toJson($schema)}`] : []), ...(base ? [`extends: ${base}`] : [])];
  const blocks = [
    ...(matter.length > 0 ? [['---', ...matter, '---'].join('\n')] : []),
    '# Known Errors',
    `Each error has a code, and a reason that names its exact cause.${base ? ' These entries add to the standard ones.' : ''}`,
    ...Object.entries(codes).flatMap(([code, entry]) => codeBlocks(code, entry)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function codeBlocks(code: string, { description, retry, reasons = {} }: CodeDefinition): string[] {
  const blocks = [`## ${code}`];
  if (description) blocks.push(paragraph(description));
  if (retry) blocks.push(`- **Retry**: ${RETRY_WORDING[retry]}`);
  for (const [reason, entry] of Object.entries(reasons)) {
    const bullets = [`- **Message**: ${toMarkdown(entry.message)}`];
    if (entry.retry) bullets.push(`- **Retry**: ${RETRY_WORDING[entry.retry]}`);
    if (entry.treatment) bullets.push(`- **Suggested treatment**:${treatment(entry.treatment)}`);
    blocks.push(`### \`${reason}\``, bullets.join('\n'));
  }
  return blocks;
}

/**
 * Writes a description. A leading code span could be read back as a field's label and cannot be escaped, so it is then
 * written as text.
 */
function paragraph(text: string): string {
  const markdown = toMarkdown(text);
  return startsWithLabel(markdown) ? toMarkdown(text, false) : markdown;
}

function treatment(text: string): string {
  const steps = text.split('\n');
  return steps.length > 1 && !steps.includes('')
    ? steps.map((step) => `\n  - ${toMarkdown(step)}`).join('')
    : ` ${toMarkdown(text)}`;
}
