import type { PageData } from './data.ts';
import { element, headRow, names, nothing, paged } from './dom.ts';
import { type Filter, hasText } from './filter.ts';

function table<T>(titles: string[], items: readonly T[], cellsOf: (item: T) => (Node | string | undefined)[]): Node[] {
  const body = element('tbody');
  const more = paged(body, items, (item) => element('tr', {}, ...cellsOf(item).map((cell) => element('td', {}, cell))));
  return [element('table', { class: 'plain' }, headRow(...titles), body), more];
}

export function catalogueView({ catalogue }: PageData, filter: Filter): Node[] {
  const entries = catalogue.filter(({ code, reason, text, operations }) =>
    hasText(filter, code, reason, text, ...operations),
  );
  if (entries.length === 0) return [nothing('No codes or reasons to show.')];
  return table(
    ['Code', 'Reason', 'Retry', 'Meaning', 'Used by'],
    entries,
    ({ code, reason, retry, text, registered, operations, inSharedSchema }) => [
      element('code', { class: reason ? 'muted' : 'strong' }, code),
      element('code', {}, reason),
      element('span', { class: 'unbroken' }, retry),
      registered ? text : element('b', { class: 'badge error' }, 'not registered'),
      operations.length > 0
        ? names(operations, 'operations')
        : element('span', { class: 'muted' }, inSharedSchema ? 'a shared schema only' : 'unused'),
    ],
  );
}

export function changesView({ changes = [] }: PageData, filter: Filter): Node[] {
  const shown = changes.filter(({ title, operations }) => hasText(filter, title, ...operations));
  if (shown.length === 0) return [nothing('No changes to the error contract to show.')];
  return table(['Effect', 'Change', 'Where'], shown, ({ title, breaking, operations }) => [
    element('b', { class: `badge ${breaking ? 'error' : 'hint'}` }, breaking ? 'breaking' : 'compatible'),
    title,
    names(operations, 'places'),
  ]);
}
