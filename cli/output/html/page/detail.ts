import type { PageChange, PageOperation, PageTarget } from './data.ts';
import { count, element, nothing } from './dom.ts';
import { findingList } from './findings.ts';
import { errorDescription, errorName, nameOf } from './labels.ts';
import type { Row, Selection } from './selection.ts';
import { effectBadge } from './tables.ts';

function timesSeen(times: number): string {
  return times === 0 ? 'Not seen.' : `Seen ${times === 1 ? 'once' : count(times, 'time')}.`;
}

/** Returns the findings or changes of one cell, or of the operation and all its cells if `status` is undefined. */
function indexesOf(key: 'findings' | 'changes', operation: PageOperation, status: string | undefined): number[] {
  const targets: (PageTarget | undefined)[] =
    status === undefined ? [operation, ...Object.values(operation.cells)] : [operation.cells[status]];
  return [...new Set(targets.flatMap((target) => target?.[key] ?? []))];
}

/** Renders a part of the panel. It says how many items the filter hides, so that the cell cannot be taken for clean. */
function section(title: string, noun: string, shown: number, all: number, content: Node[]): Node[] {
  return [
    element('h3', {}, `${title} (${shown === all ? all : `${shown} of ${all}`})`),
    ...(shown > 0 ? content : []),
    ...(shown < all ? [nothing(`The filter hides ${count(all - shown, noun)}.`)] : all === 0 ? [nothing('None.')] : []),
  ];
}

function changesSection({ data }: Selection, { operation, matching }: Row, status: string | undefined): Node[] {
  const all = indexesOf('changes', operation, status).length;
  const items = indexesOf('changes', matching, status).map((index) => {
    const change = data.changes?.[index] as PageChange;
    return element('li', {}, effectBadge(change), ` ${change.title}`);
  });
  return all > 0 ? section('Changes', 'change', items.length, all, [element('ul', { class: 'errors' }, ...items)]) : [];
}

/** Renders the side panel for one cell of the matrix, or for the whole operation if `status` is undefined. */
export function detailOf(selection: Selection, row: Row, status: string | undefined): Node[] {
  const { operation, matching } = row;
  const cells = status === undefined ? Object.values(operation.cells) : [operation.cells[status]];
  const findings = indexesOf('findings', matching, status);
  const allFindings = indexesOf('findings', operation, status).length;
  const counts = cells.flatMap((cell) => cell?.seen ?? []);
  const errors = cells.flatMap((cell) =>
    (selection.data.errorLists[cell?.errors ?? -1] ?? []).map((error, index) =>
      element(
        'li',
        {},
        element('code', {}, errorName(error)),
        cell?.errorsSeen && element('i', {}, cell.errorsSeen.includes(index) ? ' ✓ seen' : ' ○ not seen'),
        element('p', { class: 'muted' }, errorDescription(error)),
      ),
    ),
  );
  const canList = status === undefined ? !operation.removed : status >= '4' && cells[0]?.documented;
  return [
    element('h2', {}, `${nameOf(operation)}${status ? ` → ${status}` : ''}`),
    element('p', { class: 'place' }, operation.place),
    ...(counts.length > 0 ? [element('p', {}, timesSeen(counts.reduce((sum, times) => sum + times)))] : []),
    ...changesSection(selection, row, status),
    ...section('Findings', 'finding', findings.length, allFindings, findingList(selection, findings)),
    ...(canList
      ? section('Listed errors', 'error', errors.length, errors.length, [element('ul', { class: 'errors' }, ...errors)])
      : []),
  ];
}
