import { toJson } from '../../files/json-text.ts';
import { shown } from '../../files/paths.ts';
import { escapeMarkup } from '../markup.ts';
import { headlineOf, type Report, summaryOf } from '../report.ts';
import { selfContainedHead } from './head.ts';
import { pageData } from './page-data.ts';

/** The bundled script and style from `page/`. The build defines this constant. */
declare const BUILT_PAGE: { readonly script: string; readonly style: string };

/**
 * Writes the report as one self-contained HTML file. Its Content Security Policy allows only its own script and style,
 * and no network requests.
 */
export function* html(report: Report): Iterable<string> {
  const { run, comparison, traffic, failed } = report;
  const { script, style } = BUILT_PAGE;
  const [only] = run.contracts.length === 1 ? run.contracts : [];
  const title = escapeMarkup(
    `${comparison ? 'Review of ' : traffic ? 'Traffic of ' : ''}${only ? only.overview?.title || shown(only.file) : `${run.contracts.length} contracts`}`,
  );
  const result = comparison?.headline ?? headlineOf(report);
  const [state, label] = failed
    ? ['failed', '✕ Failed']
    : comparison?.needsAttention
      ? ['attention', '⚠ Passed']
      : ['passed', '✓ Passed'];
  yield `<!doctype html>
<html lang="en">
${selfContainedHead(`${title} · guardia-oas-lint`, script, style)}
<body>
<header>
<h1>${title}${only?.overview?.title ? ` <span class="place">${escapeMarkup(shown(only.file))}</span>` : ''}</h1>
<p class="result ${state}"><b>${label}</b> ${escapeMarkup(result)}</p>
<p class="summary">${summaryOf(report).map(escapeMarkup).join(' ')}</p>
</header>
<noscript>This report needs JavaScript to show its matrix and findings.</noscript>
<script type="application/json" id="data">`;
  yield toJson(pageData(report)).replaceAll('<', '\\u003c');
  yield `</script>\n<script>${script}</script>\n</body>\n</html>\n`;
}
