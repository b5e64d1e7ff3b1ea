import { parseInline } from 'marked';
import { inPageLanguage, labelOf, yesIn } from '../../../../functions/registry/files/markdown-labels.ts';
import { retryWording } from '../../../../functions/registry/files/retry-wording.ts';
import { formatValues, rowOf } from '../../../../functions/registry/keys.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { selfContainedHead } from '../../../output/html/head.ts';
import { toMarkdown } from '../../../output/markdown-inline.ts';
import { escapeMarkup } from '../../../output/markup.ts';
import { introduction, pageTitle } from '../../../output/registry-markdown.ts';
import { type Generator, HEADER, HEADER_ADVICE } from '../generator.ts';
import { fillRegions } from '../regions.ts';
import { anchorOf } from './anchors.ts';
import { type PageEntry, pageCodesOf } from './entries.ts';
import script from './search.js?raw';
import style from './style.css?raw';

const SCRIPT = `\n${fillRegions(script, { header: false })}`;
const STYLE = `\n${fillRegions(style)}`;

/** Writes the public page as one HTML file. Only its search needs JavaScript. */
export const htmlPage: Generator = (registry, { language }) => {
  const title = pageTitle(language);
  const [search, matches] = inPageLanguage(
    language,
    ['Search', 'Matches:'],
    ['Pesquisar', 'Resultados:'],
    ['Buscar', 'Resultados:'],
  );
  const sections = pageCodesOf(registry, language).map((code) =>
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
<label>${search} <input type="search" autocomplete="off" autocapitalize="off" spellcheck="false"></label>
<p role="status" data-label="${matches}"></p>
</div>
</header>
<main>
${sections.join('\n')}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
};

function article({ model, anchors: [anchor, short], fields, note }: PageEntry, language: string): string {
  const { code, reason, replacement, operations } = model;
  const { description, deprecated = note, ...others } = fields;
  const shown = { ...others, deprecated };
  const values = formatValues(shown, {
    text: inline,
    steps: (text) => (text.trim().includes('\n') ? list(text.split('\n').filter(Boolean).map(inline)) : inline(text)),
    url: (url) => `<a href="${escapeMarkup(url)}">${escapeMarkup(url)}</a>`,
    identifier: name,
    values: (definitions) => name(JSON.stringify(definitions)),
    statuses: (status) => [status].flat().join(', '),
    // The wording starts with an emoji, which not every system has a font for.
    retry: (retry) => inline(retryWording(retry, language).replace(/^\S+ /, '')),
    deprecation: (why) => why && (why === true ? yesIn(language) : inline(why)),
    replacement: (next) =>
      replacement
        ? `<a href="#${anchorOf(replacement)}">${name(replacement.reason ?? replacement.code)}</a>`
        : name(String(next)),
  });
  const rows = [...values, ['operations', operations.length > 0 && list(operations.map(name))] as const]
    .filter(([key, value]) => value && !rowOf(key)?.internal)
    .map(([key, value]) => `<dt class="${key}">${labelOf(key, language)}</dt><dd>${value}</dd>`);
  const heading = reason === undefined ? 'h2' : 'h3';
  return [
    `<article id="${anchor}">${short ? `<span id="${short}"></span>` : ''}`,
    `<${heading}><a href="#${anchor}">${name(reason ?? code)}</a></${heading}>`,
    ...(description ? [`<p>${inline(description)}</p>`] : []),
    ...(rows.length > 0 ? ['<dl>', ...rows, '</dl>'] : []),
    '</article>',
  ].join('\n');
}

function name(text: string): string {
  return `<code>${escapeMarkup(text)}</code>`;
}

function list(items: readonly string[]): string {
  return `<ul>${items.map((item) => `<li>${item}</li>`).join('\n')}</ul>`;
}

/** Renders a text as the Markdown page shows it: literally, except for code spans and http or https links. */
function inline(text: string): string {
  const render = (line: string) =>
    /`|:\/\//.test(line) ? parseInline(toMarkdown(printable(line)), { async: false }) : escapeMarkup(line);
  return text.trim().replaceAll('\t', ' ').split(/\r?\n/).map(render).join('<br>\n');
}
