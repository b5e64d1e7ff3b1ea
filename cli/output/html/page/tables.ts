import type { PageChange } from './data.ts';
import { element, headRow, names, nothing, paged } from './dom.ts';
import { catalogueNotes, effectOf, NOTE_MEANINGS } from './labels.ts';
import { searchable } from './query.ts';
import type { Selection } from './selection.ts';

/** Each cell carries its column's title, which a narrow screen shows beside it. */
function table<T>(titles: string[], items: readonly T[], cellsOf: (item: T) => (Node | string | undefined)[]): Node[] {
  const body = element('tbody');
  const more = paged(body, items, (item) =>
    element(
      'tr',
      {},
      ...cellsOf(item).map((cell, index) => element('td', { 'data-title': titles[index] ?? '' }, cell)),
    ),
  );
  return [element('table', { class: 'plain' }, headRow(...titles), body), more];
}

export function catalogueView(selection: Selection): Node[] {
  const entries = selection.data.catalogue.filter((entry) => {
    const { code, reason, retry, text, operations } = entry;
    return selection.query.matches(
      searchable([code, reason, retry, text, ...Object.values(catalogueNotes(entry)), ...operations]),
    );
  });
  if (entries.length === 0) return [nothing('No codes or reasons to show.')];
  const notes = new Set(entries.flatMap((entry) => Object.values(catalogueNotes(entry))));
  const explanations = Object.entries(NOTE_MEANINGS)
    .filter(([note]) => notes.has(note))
    .map(([note, meaning]) => element('p', {}, element('b', {}, note), `: ${meaning}`));
  const list = table(['Code', 'Reason', 'Retry', 'Meaning', 'Used by'], entries, (entry) => {
    const { code, reason, retry, text, operations } = entry;
    const { meaning, usage } = catalogueNotes(entry);
    return [
      element('code', { class: reason ? 'muted' : 'strong' }, code),
      reason && element('code', {}, reason),
      retry && element('span', { class: 'unbroken' }, retry),
      meaning ? element('b', { class: 'badge error' }, meaning) : text,
      usage ? element('span', { class: 'muted' }, usage) : names(operations),
    ];
  });
  return [element('div', { class: 'notes muted' }, ...explanations), ...list];
}

export function effectBadge(change: PageChange): HTMLElement {
  return element('b', { class: `badge ${change.breaking ? 'error' : 'hint'}` }, effectOf(change));
}

export function changesView({ changes }: Selection): Node[] {
  if (changes.length === 0) return [nothing('No changes to the error contract to show.')];
  return table(['Effect', 'Change', 'Where'], changes, (change) => [
    effectBadge(change),
    change.title,
    change.operations.length > 0 ? names(change.operations) : undefined,
  ]);
}
