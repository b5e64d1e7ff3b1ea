import type { PageData } from './data.ts';
import { detailOf } from './detail.ts';
import { element } from './dom.ts';
import type { Filter } from './filter.ts';
import { findingsView } from './findings.ts';
import { matrixView, type Open } from './matrix.ts';
import { catalogueView, changesView } from './tables.ts';

/**
 * Builds the report's tabs, filters and side panel. This file is the entry point of the script that runs in the
 * browser.
 */
function start(data: PageData): void {
  const filter: Filter = { rule: '', severity: '', text: '' };
  const view = element('div', { class: 'view', role: 'tabpanel' });
  const panel = element('aside', { hidden: '', tabindex: '-1', 'aria-label': 'Details' });
  let opener: HTMLElement | undefined;

  const close = () => {
    panel.hidden = true;
    opener?.removeAttribute('aria-current');
  };
  const closeAndReturn = () => {
    close();
    opener?.focus();
  };
  const open: Open = (operation, status, from) => {
    close();
    opener = from;
    from.setAttribute('aria-current', 'true');
    const button = element('button', { type: 'button', class: 'close' }, 'Close');
    button.addEventListener('click', closeAndReturn);
    panel.replaceChildren(button, ...detailOf(data, operation, status));
    panel.hidden = false;
    panel.scrollTop = 0;
    panel.focus();
    from.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };

  const views = new Map<string, () => Node[]>([['Matrix', () => matrixView(data, filter, open)]]);
  views.set(
    `${data.changes ? 'New findings' : 'Findings'} (${data.findings.filter(({ uncounted }) => !uncounted).length.toLocaleString('en')})`,
    () => findingsView(data, filter),
  );
  if (data.changes) views.set(`Changes (${data.changes.length})`, () => changesView(data, filter));
  if (data.catalogue.length > 0) views.set('Error catalogue', () => catalogueView(data, filter));
  let current = 'Matrix';

  const tabs = [...views.keys()].map((name) => {
    const tab = element('button', { type: 'button', role: 'tab' }, name);
    tab.addEventListener('click', () => {
      current = name;
      draw();
    });
    return tab;
  });
  const draw = () => {
    close();
    for (const tab of tabs) tab.setAttribute('aria-selected', String(tab.textContent === current));
    view.replaceChildren(...(views.get(current)?.() ?? []));
    view.scrollTo(0, 0);
  };

  const choice = (key: 'rule' | 'severity', label: string, all: string) => {
    const values = [...new Set(data.findings.map((finding) => finding[key]))].sort();
    const select = element(
      'select',
      { 'aria-label': label },
      element('option', { value: '' }, all),
      ...values.map((value) => element('option', {}, value)),
    );
    select.addEventListener('change', () => {
      filter[key] = select.value;
      draw();
    });
    return select;
  };
  const search = element('input', { type: 'search', placeholder: 'Filter by text', 'aria-label': 'Text' });
  search.addEventListener('input', () => {
    filter.text = search.value.trim().toLowerCase();
    draw();
  });

  document.addEventListener('keydown', (event) => {
    if (event.key === 'Escape' && !panel.hidden) closeAndReturn();
    else if (event.key === '/' && event.target !== search) {
      event.preventDefault();
      search.focus();
    }
  });
  const filters = element(
    'div',
    { class: 'filters' },
    choice('rule', 'Rule', 'All rules'),
    choice('severity', 'Severity', 'All severities'),
    search,
    themeButton(),
  );
  document.body.append(
    element('nav', {}, element('div', { role: 'tablist' }, ...tabs), filters),
    element('main', {}, view, panel),
  );
  draw();
}

/** Starts from the system's theme. */
function themeButton(): HTMLElement {
  const button = element('button', { type: 'button' });
  const show = (dark: boolean) => {
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    button.textContent = dark ? 'Light theme' : 'Dark theme';
  };
  show(matchMedia('(prefers-color-scheme: dark)').matches);
  button.addEventListener('click', () => show(document.documentElement.dataset.theme !== 'dark'));
  return button;
}

start(JSON.parse(document.getElementById('data')?.textContent ?? ''));
