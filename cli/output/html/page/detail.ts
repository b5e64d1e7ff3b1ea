import type { PageData, PageFinding, PageOperation } from './data.ts';
import { element, nothing, paged } from './dom.ts';
import { findingCard } from './findings.ts';

function timesSeen(count: number): string {
  return count === 0 ? 'Not seen.' : `Seen ${count === 1 ? 'once' : `${count.toLocaleString('en')} times`}.`;
}

/** Renders the side panel for one cell of the matrix, or for the whole operation if `status` is undefined. */
export function detailOf(data: PageData, operation: PageOperation, status: string | undefined): Node[] {
  const cells = status === undefined ? Object.values(operation.cells) : [operation.cells[status]];
  const indexes = new Set([
    ...(status === undefined ? operation.findings : []),
    ...cells.flatMap((cell) => cell?.findings ?? []),
  ]);
  const errors = cells.flatMap((cell) =>
    (data.errorLists[cell?.errors ?? -1] ?? []).map((error, index) => ({
      ...error,
      isSeen: cell?.errorsSeen?.includes(index),
    })),
  );
  const counts = cells.flatMap((cell) => cell?.seen ?? []);
  const list = element('div');
  const more = paged(list, [...indexes], (index) => findingCard(data.findings[index] as PageFinding));
  const listed = errors.map(({ code, reason, retry, text, isSeen }) =>
    element(
      'li',
      {},
      element('code', {}, [code, reason].filter(Boolean).join(' · ')),
      isSeen !== undefined && element('i', {}, isSeen ? ' ✓ seen' : ' ○ not seen'),
      element('p', { class: 'muted' }, [text, retry && `Retry: ${retry}.`].filter(Boolean).join(' ')),
    ),
  );
  const canList = status === undefined || (status >= '4' && cells[0]?.documented);
  return [
    element('h2', {}, `${operation.method} ${operation.path}${status ? ` → ${status}` : ''}`),
    element('p', { class: 'place' }, operation.place),
    ...(counts.length > 0 ? [element('p', {}, timesSeen(counts.reduce((sum, count) => sum + count)))] : []),
    element('h3', {}, `Findings (${indexes.size})`),
    indexes.size > 0 ? list : nothing('None.'),
    more,
    ...(canList
      ? [
          element('h3', {}, `Listed errors (${errors.length})`),
          errors.length > 0 ? element('ul', { class: 'errors' }, ...listed) : nothing('None.'),
        ]
      : []),
  ];
}
