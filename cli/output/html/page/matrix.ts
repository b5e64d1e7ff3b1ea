import type { PageCell, PageData, PageFinding, PageOperation } from './data.ts';
import { element, headRow, nothing, paged } from './dom.ts';
import { type Filter, hasText, isOfKind, matches } from './filter.ts';

/** Each state has a sign and an outline of its own, so none depends on colour. */
const LINT_STATES = { documented: '✓', missing: '?', disallowed: '✕', faulty: '!' };
const TRAFFIC_STATES = { seen: '✓', 'seen, faulty': '!', 'not seen': '○', undocumented: '✕', 'not counted': '–' };
const STATES = { ...LINT_STATES, ...TRAFFIC_STATES };
type State = keyof typeof STATES;

function classOf(state: string): string {
  return `cell ${state.replace(/\W+/g, '-')}`;
}

export type Open = (operation: PageOperation, status: string | undefined, from: HTMLElement) => void;

function stateOf({ documented }: PageCell, findings: readonly PageFinding[]): State {
  if (!documented) return 'missing';
  if (findings.some(({ rule }) => rule === 'guardia-status-method')) return 'disallowed';
  return findings.length > 0 ? 'faulty' : 'documented';
}

function trafficStateOf({ documented, seen }: PageCell, findings: readonly PageFinding[]): State {
  if (!documented) return 'undocumented';
  if (!seen) return seen === 0 ? 'not seen' : 'not counted';
  return findings.length > 0 ? 'seen, faulty' : 'seen';
}

/** Renders the Matrix tab: a table with a row for each operation and a column for each status. */
export function matrixView(data: PageData, filter: Filter, open: Open): Node[] {
  const findingsOf = ({ findings }: { findings: number[] }) =>
    findings.map((index) => data.findings[index] as PageFinding);
  const byKind = filter.rule !== '' || filter.severity !== '';
  const operations = data.operations.filter((operation) => {
    if (!byKind && filter.text === '') return true;
    const findings = [operation, ...Object.values(operation.cells)].flatMap(findingsOf);
    const isNamed = hasText(filter, `${operation.method} ${operation.path}`);
    return (
      (isNamed && !byKind) ||
      findings.some((finding) => (isNamed ? isOfKind(filter, finding) : matches(filter, finding)))
    );
  });
  if (operations.length === 0) return [nothing('No operations to show.')];

  const button = (
    operation: PageOperation,
    status: string | undefined,
    attributes: Record<string, string>,
    ...children: (Node | string | false)[]
  ) => {
    const made = element('button', { type: 'button', tabindex: '-1', ...attributes }, ...children);
    made.addEventListener('click', () => open(operation, status, made));
    return made;
  };
  const cellOf = (operation: PageOperation, status: string) => {
    const cell = operation.cells[status];
    if (!cell) return element('td');
    const findings = findingsOf(cell);
    const state = (data.isTraffic ? trafficStateOf : stateOf)(cell, findings);
    const isFaint = byKind
      ? !findings.some((finding) => isOfKind(filter, finding))
      : findings.length > 0 && findings.every(({ uncounted }) => uncounted);
    const label = `${operation.method} ${operation.path} ${status}: ${state}`;
    return element(
      'td',
      {},
      button(
        operation,
        status,
        { class: `${classOf(state)}${isFaint ? ' faint' : ''}`, 'aria-label': label, title: label },
        STATES[state],
      ),
    );
  };
  const rowOf = (operation: PageOperation, index: number) => {
    const { contract, method, path, outbound, findings } = operation;
    const name = button(
      operation,
      undefined,
      { class: 'operation', title: `${method} ${path}`, ...(index === 0 && { tabindex: '0' }) },
      element('b', {}, method),
      element('span', {}, element('bdi', {}, path)),
      outbound && element('i', {}, 'outbound'),
      findings.length > 0 &&
        element('span', { class: 'cell faulty', 'aria-label': 'has findings of its own' }, STATES.faulty),
    );
    const row = element(
      'tr',
      {},
      element('th', { scope: 'row' }, name),
      ...data.statuses.map((status) => cellOf(operation, status)),
    );
    if (data.contracts.length === 1 || operations[index - 1]?.contract === contract) return row;
    return [
      element(
        'tr',
        { class: 'contract' },
        element('th', { scope: 'rowgroup', colspan: String(data.statuses.length + 1) }, data.contracts[contract]),
      ),
      row,
    ];
  };

  const body = element('tbody');
  const more = paged(body, operations, rowOf);
  const table = element(
    'table',
    { class: 'matrix', 'aria-label': 'Operations by statuses' },
    headRow(`Operation (${operations.length})`, ...data.statuses),
    body,
  );
  table.addEventListener('keydown', move);
  // The matrix is one stop for the Tab key: the cell that had the focus last.
  table.addEventListener('focusin', ({ target }) => {
    table.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    (target as HTMLElement).setAttribute('tabindex', '0');
  });
  const legend = Object.entries(data.isTraffic ? TRAFFIC_STATES : LINT_STATES).map(([state, sign]) =>
    element('span', {}, element('span', { class: classOf(state) }, sign), state),
  );
  const faint =
    data.findings.some(({ uncounted }) => uncounted) &&
    element(
      'span',
      {},
      element('span', { class: 'cell faulty faint' }, STATES.faulty),
      'faint: not counted in this run',
    );
  return [
    element(
      'p',
      { class: 'legend' },
      ...legend,
      faint,
      element('span', { class: 'muted' }, 'Arrow keys move, Enter opens, Esc closes, / searches.'),
    ),
    ...beyondMatrix(data),
    table,
    more,
  ];
}

/**
 * Returns a notice about traffic findings that match no operation. They have no row, so without it the matrix could
 * look clean.
 */
function beyondMatrix({ findings, operations, isTraffic }: PageData): Node[] {
  if (!isTraffic) return [];
  const placed = new Set(operations.flatMap((row) => [row, ...Object.values(row.cells)].flatMap((at) => at.findings)));
  const rest = findings.filter(({ uncounted }, index) => !uncounted && !placed.has(index)).length;
  const text = `${rest} ${rest === 1 ? 'finding has' : 'findings have'} no operation here. See the Findings tab.`;
  return rest > 0 ? [element('p', { class: 'beyond' }, text)] : [];
}

/** Goes to the next button in the arrow's direction, past empty cells. */
function move(event: KeyboardEvent): void {
  const cell = (event.target as HTMLElement).closest<HTMLTableCellElement>('td, th');
  const isVertical = /^Arrow(?:Up|Down)$/.test(event.key);
  if (!cell || !event.key.startsWith('Arrow')) return;
  event.preventDefault();
  const step = (from: Element | null) =>
    (/Up|Left/.test(event.key) ? from?.previousElementSibling : from?.nextElementSibling) ?? null;
  for (let at = step(isVertical ? cell.parentElement : cell); at; at = step(at)) {
    const next = (isVertical ? at.children[cell.cellIndex] : at)?.querySelector('button');
    if (next) {
      next.focus();
      return;
    }
  }
}
