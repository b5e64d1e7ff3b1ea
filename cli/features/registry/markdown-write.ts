import { isText } from '../../../functions/document/node.ts';
import type { Preset } from '../../../functions/preset.ts';
import type { CodeDefinition, ReasonDefinition, RegistryDefinition } from '../../../functions/registry/definition.ts';
import { startsWithLabel } from '../../../functions/registry/files/markdown-read.ts';
import { RETRY_WORDING } from '../../../functions/registry/files/retry-wording.ts';
import { namingOf } from '../../../functions/registry/names.ts';
import { toJson } from '../../files/json-text.ts';
import { toMarkdown } from './markdown-inline.ts';

/** Writes a registry as a Markdown page that reads back as the same registry. */
export function writeMarkdown({ $schema, extends: base, codes = {} }: RegistryDefinition, preset: Preset): string {
  const levels = preset.body.reason === undefined ? 'a code' : 'a code, and a reason';
  const matter = [...($schema ? [`$schema: ${toJson($schema)}`] : []), ...(base ? [`extends: ${base}`] : [])];
  const blocks = [
    ...(matter.length > 0 ? [['---', ...matter, '---'].join('\n')] : []),
    '# Known Errors',
    `Each error has ${levels} that names its exact cause.${base ? ' These entries add to the standard ones.' : ''}`,
    ...Object.entries(codes).flatMap(([code, entry]) => codeBlocks(code, entry, preset)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function codeBlocks(code: string, entry: CodeDefinition, preset: Preset): string[] {
  const { description, status, reasons = {} } = entry;
  const own = [
    ...(status ? [`- **Status**: ${[status].flat().join(', ')}`] : []),
    ...bulletsOf({ ...entry, description: undefined }),
  ];
  return [
    `## ${namingOf(preset).prefix !== undefined && /^\w+$/.test(code) ? code : codeSpan(code)}`,
    description ? paragraph(description) : '',
    own.join('\n'),
    ...Object.entries(reasons).flatMap(([reason, one]) => [`### ${codeSpan(reason)}`, bulletsOf(one).join('\n')]),
  ].filter(Boolean);
}

function bulletsOf({ description, message, retry, treatment: steps }: ReasonDefinition): string[] {
  return [
    description && `- **Description**: ${toMarkdown(description)}`,
    message && `- **Message**: ${toMarkdown(message)}`,
    retry && `- **Retry**: ${RETRY_WORDING[retry]}`,
    steps && `- **Suggested treatment**:${treatment(steps)}`,
  ].filter(isText);
}

/** Writes a name as a code span, with a fence that is longer than any run of backticks in it. */
export function codeSpan(name: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(name.match(/`+/g) ?? []).map(({ length }) => length)));
  return fence.length > 1 ? `${fence} ${name} ${fence}` : `\`${name}\``;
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
