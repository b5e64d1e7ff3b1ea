import { parseInline } from 'marked';
import { inPageLanguage, labelOf, yesIn } from '../../../../functions/registry/files/markdown-labels.ts';
import { retryWording } from '../../../../functions/registry/files/retry-wording.ts';
import { formatValues, rowOf } from '../../../../functions/registry/keys.ts';
import { outlinesOf, typeLabelOf, type ValueOutline } from '../../../../functions/registry/value-outline.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { toJson } from '../../../files/json-text.ts';
import { selfContainedHead } from '../../../output/html/head.ts';
import { toMarkdown } from '../../../output/markdown-inline.ts';
import { escapeMarkup } from '../../../output/markup.ts';
import { introduction, pageTitle } from '../../../output/registry-markdown.ts';
import { type Generator, HEADER, HEADER_ADVICE } from '../generator.ts';
import { fillRegions } from '../regions.ts';
import { anchorOf } from './anchors.ts';
import { type PageEntry, pageCodesOf } from './entries.ts';
import type { PageExample } from './example.ts';
import script from './search.js?raw';
import style from './style.css?raw';

const SCRIPT = `\n${fillRegions(script, { header: false })}`;
// Git may have checked the file out with CRLF, which must not change the page.
const STYLE = `\n${style.replaceAll('\r\n', '\n')}`;

/** Writes the public page as one HTML file. Only its search needs JavaScript. */
export const htmlPage: Generator = (registry, { language }) => {
  const title = pageTitle(language);
  const [search, hint, matches, none, clear] = inPageLanguage(
    language,
    ['Search', 'Type words, or paste an error', 'Matches:', 'No error matches this search.', 'Clear the search'],
    [
      'Pesquisar',
      'Digite palavras ou cole um erro',
      'Resultados:',
      'Nenhum erro corresponde a esta pesquisa.',
      'Limpar a pesquisa',
    ],
    [
      'Buscar',
      'Escriba palabras o pegue un error',
      'Resultados:',
      'Ningún error coincide con esta búsqueda.',
      'Borrar la búsqueda',
    ],
  );
  const codes = pageCodesOf(registry, language);
  const sections = codes.map((code) =>
    ['<section>', ...[code, ...code.reasons].map((entry) => article(entry, language)), '</section>'].join('\n'),
  );
  return `<!doctype html>
<!-- ${HEADER} ${HEADER_ADVICE} -->
<html lang="${escapeMarkup(language)}">
${selfContainedHead(title, SCRIPT, STYLE)}
<body>
<header>
<h1>${title}</h1>
<p>${introduction(registry.preset, language, false)}</p>
<div role="search" hidden>
<label>${search} <input type="search" placeholder="${hint}" autocomplete="off" autocapitalize="off" spellcheck="false"></label>
<div class="results">
<p role="status" data-label="${matches}" data-none="${none}"></p>
<button type="button" hidden>${clear}</button>
</div>
</div>
</header>
<main>
${withBreaks(sections.join('\n'))}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
};

function article(
  { model, anchors: [anchor, short], fields, inForce, example, note }: PageEntry,
  language: string,
): string {
  const { code, reason, replacement, operations } = model;
  const { description, deprecated = note, title, ...others } = { ...fields, ...inForce };
  const shown = { ...others, deprecated };
  const values = formatValues(shown, {
    text: inline,
    steps: (text) => (text.trim().includes('\n') ? list(text.split('\n').filter(Boolean).map(inline)) : inline(text)),
    url: (url) => `<a href="${escapeMarkup(url)}">${escapeMarkup(url)}</a>`,
    identifier: name,
    values: (definitions) => Object.keys(definitions).length > 0 && list(outlinesOf(definitions).map(valueItem)),
    statuses: (status) => [status].flat().join(', '),
    // The wording starts with an emoji, which not every system has a font for.
    retry: (retry) => inline(retryWording(retry, language).replace(/^\S+ /, '')),
    deprecation: (why) => why && (why === true ? yesIn(language) : inline(why)),
    replacement: (next) =>
      replacement
        ? `<a href="#${anchorOf(replacement)}">${name(replacement.reason ?? replacement.code)}</a>`
        : name(String(next)),
  });
  const rows = [
    ...values,
    ['example', example && exampleBlock(example)] as const,
    ['operations', operations.length > 0 && list(operations.map(name))] as const,
  ]
    .filter(([key, value]) => value && !rowOf(key)?.internal)
    .map(([key, value]) => `<dt class="${key}">${labelOf(key, language)}</dt><dd>${value}</dd>`);
  const heading = reason === undefined ? 'h2' : 'h3';
  return [
    `<article id="${anchor}">${short ? `<span id="${short}"></span>` : ''}`,
    `<${heading}><a href="#${anchor}">${name(reason ?? code)}</a></${heading}>`,
    ...(title ? [`<p class="title">${inline(title)}</p>`] : []),
    ...(description ? [`<p>${inline(description)}</p>`] : []),
    ...(rows.length > 0 ? ['<dl>', ...rows, '</dl>'] : []),
    '</article>',
  ].join('\n');
}

function valueItem(value: ValueOutline): string {
  const { description, keywords, properties } = value;
  const details = [
    ...Object.entries(keywords)
      .filter(([key]) => !key.startsWith('x-'))
      .map(([key, own]) => `${escapeMarkup(key)}: ${name(toJson(own))}`),
    ...properties.map(valueItem),
  ];
  return [
    `${name(value.name)} <span class="type">(${typeLabelOf(value)})</span>`,
    description === undefined ? '' : `: ${inline(description)}`,
    details.length > 0 ? list(details) : '',
  ].join('');
}

function exampleBlock({ json, missing, missingLabel }: PageExample): string {
  const block = `<pre><code>${json.split('\n').map(escapeMarkup).join('\n')}</code></pre>`;
  return missing.length > 0 ? `${block}\n<p>${missingLabel} ${missing.map(name).join(', ')}</p>` : block;
}

/** Lets a long name or address wrap after `_`, `/` or `.`, so that the browser need not break it inside a word. */
function withBreaks(html: string): string {
  return html.replace(/<[^>]*>|[^\s<]{20,}/g, (part) =>
    part.startsWith('<') ? part : part.replace(/[_/.](?=[\p{L}\d{])/gu, '$&<wbr>'),
  );
}

function name(text: string): string {
  return `<code>${escapeMarkup(text)}</code>`;
}

function list(items: readonly string[]): string {
  return `<ul>${items.map((item) => `<li>${item}</li>`).join('\n')}</ul>`;
}

/** Renders a text as the Markdown page shows it: literally, except for code spans and links. */
function inline(text: string): string {
  const render = (line: string) =>
    /`|:\/\/|\]\(/.test(line) ? parseInline(toMarkdown(printable(line)), { async: false }) : escapeMarkup(line);
  return text.trim().replaceAll('\t', ' ').split(/\r?\n/).map(render).join('<br>\n');
}
