import type { PageData, PageFinding } from './data.ts';
import { element, nothing, paged } from './dom.ts';
import { type Filter, matches } from './filter.ts';

export function findingCard({ rule, severity, message, place, frame, uncounted }: PageFinding): HTMLElement {
  // The panel is narrow, so the indentation that the lines share is left out.
  const margin = Math.min(...frame.map(({ text }) => text.length - text.trimStart().length));
  const lines = frame.map(({ number, text, mark }) => {
    const parts = mark
      ? [text.slice(margin, mark[0]), element('mark', {}, text.slice(...mark)), text.slice(mark[1])]
      : [text.slice(margin)];
    return element('div', {}, element('span', { class: 'line' }, String(number)), ...parts);
  });
  return element(
    'article',
    { class: 'finding' },
    element(
      'p',
      { class: 'head' },
      element('b', { class: `badge ${severity}` }, severity),
      element('code', {}, rule),
      uncounted && element('i', {}, 'not counted in this run'),
    ),
    element('p', {}, message),
    element('p', { class: 'place' }, place),
    lines.length > 0 && element('pre', {}, ...lines),
  );
}

export function findingsView({ findings }: PageData, filter: Filter): Node[] {
  const shown = findings.filter((finding) => !finding.uncounted && matches(filter, finding));
  if (shown.length === 0) return [nothing('No findings to show.')];
  const list = element('div', { class: 'list' });
  return [list, paged(list, shown, findingCard)];
}
