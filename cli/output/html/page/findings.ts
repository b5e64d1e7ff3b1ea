import type { PageFinding } from './data.ts';
import { count, disclosure, element, names, nothing, paged } from './dom.ts';
import { UNCOUNTED } from './labels.ts';
import type { Selection } from './selection.ts';

function findingCard(
  { rule, severity, message, place, frame, uncounted }: PageFinding,
  operations: readonly string[],
): HTMLElement {
  // The panel is narrow, so the indentation that the lines share is left out.
  const margin = Math.min(...frame.map(({ text }) => text.length - text.trimStart().length));
  const lines = frame.map(({ number, text, mark }) => {
    const parts = mark
      ? [text.slice(margin, mark[0]), element('mark', {}, text.slice(...mark)), text.slice(mark[1])]
      : [text.slice(margin)];
    return element('div', {}, element('span', { class: 'line' }, String(number)), element('span', {}, ...parts));
  });
  return element(
    'article',
    { class: 'finding' },
    element(
      'p',
      { class: 'head' },
      element('b', { class: `badge ${severity}` }, severity),
      element('code', {}, rule),
      uncounted && element('i', {}, UNCOUNTED),
    ),
    element('p', {}, message),
    operations.length > 0 && names(operations),
    element('p', { class: 'place' }, place),
    lines.length > 0 && element('pre', {}, ...lines),
  );
}

export function findingList(selection: Selection, indexes: readonly number[]): Node[] {
  const list = element('div', { class: 'list' });
  const card = (index: number) =>
    findingCard(selection.data.findings[index] as PageFinding, selection.operationsOf(index));
  return [list, paged(list, indexes, card)];
}

/** Renders the Findings tab. The findings behind the matrix's faint cells follow in a closed section. */
export function findingsView(selection: Selection): Node[] {
  const { counted, uncounted } = selection;
  const summary = `${count(uncounted.length, 'finding')} ${UNCOUNTED}`;
  return [
    ...(counted.length > 0
      ? findingList(selection, counted)
      : [nothing(`No ${uncounted.length > 0 ? 'new ' : ''}findings to show.`)]),
    ...(uncounted.length > 0 ? [disclosure(summary, () => findingList(selection, uncounted))] : []),
  ];
}
