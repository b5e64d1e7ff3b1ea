import type { PageData } from './data.ts';
import { detailOf } from './detail.ts';
import { button, count, element, headRow, nothing, paged } from './dom.ts';
import { findingList } from './findings.ts';
import { nameOf, UNCOUNTED } from './labels.ts';
import type { Panel } from './panel.ts';
import type { Row, Selection } from './selection.ts';
import { breakingStateOf, SIGNS, type State, stateOf, statesOf } from './states.ts';

/** The number of statuses that fit on one line of a phone's screen. */
const STATUSES_PER_LINE = 11;

function classOf(state: State, isFaint = false): string {
  return `cell ${state.replace(/\W+/g, '-')}${isFaint ? ' faint' : ''}`;
}

function sign(state: State, isFaint = false, attributes: Record<string, string> = {}): HTMLElement {
  return element('span', { class: classOf(state, isFaint), ...attributes }, SIGNS[state]);
}

function areUncounted(data: PageData, findings: readonly number[]): boolean {
  return findings.length > 0 && findings.every((index) => data.findings[index]?.uncounted);
}

/** Renders the Matrix tab: a table with a row for each matching operation and a column for each matching status. */
export function matrixView(selection: Selection, panel: Panel): Node[] {
  const { data, rows } = selection;
  const notices = withoutOperation(selection, panel);
  if (rows.length === 0) return [nothing('No operations to show.'), ...notices];
  const statuses = data.statuses.filter((status) => rows.some(({ matching }) => status in matching.cells));
  const opener = (row: Row, status?: string) => (from: HTMLElement) =>
    panel.open(from, detailOf(selection, row, status));

  const cellOf = (row: Row, status: string) => {
    if (!row.operation.cells[status]) return element('td');
    const cell = row.matching.cells[status];
    const state = cell ? stateOf(data, cell) : 'filtered out';
    const isFaint = cell !== undefined && !breakingStateOf(data, cell) && areUncounted(data, cell.findings);
    const label = `${nameOf(row.operation, status)}: ${state}${isFaint ? `, ${UNCOUNTED}` : ''}`;
    const attributes = { class: classOf(state, isFaint), tabindex: '-1', 'aria-label': label, title: label };
    return element('td', { 'data-title': status }, button(attributes, opener(row, status), SIGNS[state]));
  };
  const rowOf = (row: Row, index: number) => {
    const { contract, method, path, outbound, findings, removed } = row.matching;
    const breaking = breakingStateOf(data, row.matching);
    const name = button(
      { class: 'operation', tabindex: index === 0 ? '0' : '-1' },
      opener(row),
      element('b', {}, method),
      element(removed ? 'del' : 'span', { class: 'path' }, element('bdi', {}, path)),
      outbound && element('i', {}, 'outbound'),
      breaking && sign(breaking, false, { role: 'img', 'aria-label': breaking }),
      findings.length > 0 &&
        sign('faulty', areUncounted(data, findings), { role: 'img', 'aria-label': 'has findings of its own' }),
    );
    const made = element(
      'tr',
      {},
      element('th', { scope: 'row' }, name),
      ...statuses.map((status) => cellOf(row, status)),
    );
    if (!data.hasSeveralContracts || rows[index - 1]?.operation.contract === contract) return made;
    const heading = element('th', { scope: 'rowgroup', colspan: String(statuses.length + 1) }, contract);
    return [element('tr', { class: 'contract' }, heading), made];
  };

  const body = element('tbody');
  const more = paged(body, rows, rowOf);
  const table = element(
    'table',
    {
      class: `matrix${statuses.length > STATUSES_PER_LINE ? ' many-statuses' : ''}`,
      'aria-label': 'Operations by statuses',
    },
    headRow(`Operation (${rows.length})`, ...statuses),
    body,
  );
  table.addEventListener('keydown', (event) => move(event, more));
  // The matrix is one stop for the Tab key: the cell that had the focus last.
  table.addEventListener('focusin', ({ target }) => {
    table.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    (target as HTMLElement).setAttribute('tabindex', '0');
  });
  return [legend(selection), ...notices, table, more];
}

function legend({ data, isFiltered }: Selection): HTMLElement {
  const states: State[] = [...statesOf(data), ...(isFiltered ? ['filtered out' as const] : [])];
  return element(
    'p',
    { class: 'legend' },
    ...states.map((state) => element('span', {}, sign(state), state)),
    element('span', {}, element('span', { class: 'cell blank' }), 'blank: the operation does not have this status'),
    element('span', {}, sign('faulty', true), `faint: ${UNCOUNTED}, such as baselined`),
    element('span', { class: 'muted keys' }, 'Arrow keys move, Enter opens, Esc closes, / searches.'),
  );
}

/** Returns a button that opens the findings with no operation. They have no row, so the matrix could look clean. */
function withoutOperation(selection: Selection, panel: Panel): Node[] {
  const { data, withoutOperation: findings } = selection;
  if (findings.length === 0) return [];
  const isFaint = areUncounted(data, findings);
  const text = `${count(findings.length, 'finding')} ${findings.length === 1 ? 'has' : 'have'} no operation`;
  const open = (from: HTMLElement) => panel.open(from, [element('h2', {}, text), ...findingList(selection, findings)]);
  return [button({ class: 'beyond' }, open, sign('faulty', isFaint), isFaint ? `${text} (${UNCOUNTED})` : text)];
}

/** Goes to the next button in the arrow's direction, past empty cells. `more` adds the rows that are not yet drawn. */
function move(event: KeyboardEvent, more: HTMLButtonElement): void {
  const cell = (event.target as HTMLElement).closest<HTMLTableCellElement>('td, th');
  const isVertical = /^Arrow(?:Up|Down)$/.test(event.key);
  if (!cell || !event.key.startsWith('Arrow')) return;
  event.preventDefault();
  const step = (from: Element | null) => {
    if (event.key === 'ArrowDown' && !from?.nextElementSibling && !more.hidden) more.click();
    return (/Up|Left/.test(event.key) ? from?.previousElementSibling : from?.nextElementSibling) ?? null;
  };
  for (let at = step(isVertical ? cell.parentElement : cell); at; at = step(at)) {
    const next = (isVertical ? at.children[cell.cellIndex] : at)?.querySelector('button');
    if (next) {
      next.focus();
      return;
    }
  }
}
