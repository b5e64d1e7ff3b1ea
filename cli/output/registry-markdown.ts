import { isText } from '../../functions/document/node.ts';
import type { Preset } from '../../functions/preset.ts';
import { type CodeDefinition, definitionsIn, type RegistryDefinition } from '../../functions/registry/definition.ts';
import { defaultLink } from '../../functions/registry/docs-template.ts';
import { inPageLanguage, labelOf, yesIn } from '../../functions/registry/files/markdown-labels.ts';
import { isLinkTemplate, startsWithLabel } from '../../functions/registry/files/markdown-read.ts';
import { retryWording } from '../../functions/registry/files/retry-wording.ts';
import { formatValues } from '../../functions/registry/keys.ts';
import { inLanguage, languageOf } from '../../functions/registry/languages.ts';
import { namingOf } from '../../functions/registry/names.ts';
import { outlinesOf, typeLabelOf, type ValueOutline } from '../../functions/registry/value-outline.ts';
import { toJson } from '../files/json-text.ts';
import { toMarkdown } from './markdown-inline.ts';

/** What a published page has besides the registry. It must be Markdown that the reader skips. */
export interface PageAdditions {
  /** A block between the front matter and the title. */
  readonly header?: string;
  /** Returns a block to put above an entry's heading, and bullets to put after its fields. */
  readonly around?: (code: string, reason?: string) => { readonly above: string; readonly bullets: readonly string[] };
}

/** Writes a registry as a Markdown page that reads back as the same registry. A page has only one language. */
export function writeMarkdown(
  registry: RegistryDefinition,
  preset: Preset,
  language = languageOf(registry),
  { header, around }: PageAdditions = {},
): string {
  const { codes = {}, ...root } = inLanguage(registry, language);
  // The front matter can have only a template, so each entry gets a default link that is the same for all.
  if (root.docs !== undefined && !isLinkTemplate(root.docs)) {
    for (const [entry, code, reason] of definitionsIn({ codes })) entry.docs ??= defaultLink(registry, code, reason);
    delete root.docs;
  }
  const matter = Object.entries(root).map(([key, value]) =>
    key === 'extends' ? `${key}: ${value}` : `${/^[$\w-]+$/.test(key) ? key : toJson(key)}: ${toJson(value)}`,
  );
  const blocks = [
    ...(matter.length > 0 ? [['---', ...matter, '---'].join('\n')] : []),
    header,
    `# ${pageTitle(language)}`,
    introduction(preset, language, root.extends !== undefined),
    ...Object.entries(codes).flatMap(([code, entry]) => codeBlocks(code, entry, preset, language, around)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

export function pageTitle(language: string): string {
  return inPageLanguage(language, 'Known Errors', 'Erros conhecidos', 'Errores conocidos');
}

export function introduction({ body }: Preset, language: string, extendsBuiltIn: boolean): string {
  const [oneLevel, twoLevels, extension] = inPageLanguage(
    language,
    [
      'Each error has a code that names its exact cause.',
      'Each error has a code, and a reason that names its exact cause.',
      'These entries add to the standard ones.',
    ],
    [
      'Cada erro tem um código que indica a sua causa exata.',
      'Cada erro tem um código e um motivo que indica a sua causa exata.',
      'Estas entradas somam-se às do padrão.',
    ],
    [
      'Cada error tiene un código que indica su causa exacta.',
      'Cada error tiene un código y un motivo que indica su causa exacta.',
      'Estas entradas se suman a las del estándar.',
    ],
  );
  return `${body.reason === undefined ? oneLevel : twoLevels}${extendsBuiltIn ? ` ${extension}` : ''}`;
}

function codeBlocks(
  code: string,
  entry: CodeDefinition,
  preset: Preset,
  language: string,
  around: PageAdditions['around'],
): (string | undefined)[] {
  const { description, reasons = {}, ...rest } = entry;
  const added = around?.(code);
  return [
    added?.above,
    `## ${namingOf(preset).prefix !== undefined && /^\w+$/.test(code) ? code : codeSpan(code)}`,
    isText(description) ? paragraph(description) : '',
    bulletsOf(rest, language, added?.bullets),
    ...Object.entries(reasons).flatMap(([reason, own]) => {
      const { above, bullets } = around?.(code, reason) ?? {};
      return [above, `### ${codeSpan(reason)}`, bulletsOf(own, language, bullets)];
    }),
  ];
}

function bulletsOf(entry: CodeDefinition, language: string, added: readonly string[] = []): string {
  const inline = (text: unknown) => isText(text) && ` ${toMarkdown(text)}`;
  const values = formatValues(entry, {
    text: inline,
    steps: (text) => isText(text) && stepsOf(text),
    url: (url) => ` <${url}>`,
    identifier: (name) => ` ${codeSpan(name)}`,
    values: (definitions) =>
      outlinesOf(definitions)
        .map((value) => valueBullets(value, '  '))
        .join(''),
    statuses: (status) => ` ${[status].flat().join(', ')}`,
    retry: (retry) => ` ${retryWording(retry, language)}`,
    deprecation: (why) => inline(why) || (why === true && ` ${yesIn(language)}`),
    replacement: (name) => ` ${codeSpan(String(name))}`,
  });
  const extensions = Object.entries(entry).filter(([key]) => /^x-[\w.-]+$/.test(key));
  return [
    ...values.map(([key, text]) => `- **${labelOf(key, language)}**:${text}`),
    ...extensions.map(([key, value]) => `- **${key}**: ${codeSpan(toJson(value))}`),
    ...added,
  ].join('\n');
}

/** Writes a parameter, field or property as a nested bullet. markdown-values.ts reads it back. */
function valueBullets(value: ValueOutline, margin: string): string {
  const { name, description, keywords, properties } = value;
  const isPlain = (text: string) => /^[\p{L}\d_$@.-]+$/u.test(text);
  const quoted = (text: string) => codeSpan(toJson(text).replaceAll('`', '\\u0060'));
  return [
    `\n${margin}- ${isPlain(name) ? codeSpan(name) : quoted(name)} (${typeLabelOf(value)})`,
    description === undefined ? '' : `: ${toMarkdown(description)}`,
    ...Object.entries(keywords).map(
      ([key, own]) => `\n${margin}  - ${/^[a-z][a-z\d-]*$/i.test(key) ? key : quoted(key)}: ${codeSpan(toJson(own))}`,
    ),
    ...properties.map((property) => valueBullets(property, `${margin}  `)),
  ].join('');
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

function stepsOf(text: string): string {
  const steps = text.split('\n');
  return steps.length > 1 && !steps.includes('')
    ? steps.map((step) => `\n  - ${toMarkdown(step)}`).join('')
    : ` ${toMarkdown(text)}`;
}
