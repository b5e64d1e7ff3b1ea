import type { PageData } from './data.ts';
import { button, element } from './dom.ts';
import { findingsView } from './findings.ts';
import { matrixView } from './matrix.ts';
import { Panel } from './panel.ts';
import { forwardScrollKeys } from './scroll-keys.ts';
import { Selection } from './selection.ts';
import { catalogueView, changesView } from './tables.ts';
import { themeButton } from './theme.ts';

interface Tab {
  readonly id: string;
  readonly title: (selection: Selection) => string;
  readonly render: (selection: Selection) => Node[];
  /** True if the tab shows findings, so that the rule and severity filters apply to it. */
  readonly hasFindings: boolean;
}

/** Returns the tabs. The report opens on the first, which in a review with a breaking change is Changes. */
function tabsOf({ findings, changes, catalogue }: PageData, panel: Panel): Tab[] {
  const titled = (name: string, shown: number, all: number) =>
    `${name} (${shown === all ? '' : `${shown.toLocaleString('en')} of `}${all.toLocaleString('en')})`;
  const total = findings.filter(({ uncounted }) => !uncounted).length;
  const tabs: Tab[] = [
    { id: 'matrix', title: () => 'Matrix', render: (selection) => matrixView(selection, panel), hasFindings: true },
    {
      id: 'findings',
      title: ({ counted }) => titled(changes ? 'New findings' : 'Findings', counted.length, total),
      render: findingsView,
      hasFindings: true,
    },
  ];
  if (changes) {
    const title = (selection: Selection) => titled('Changes', selection.changes.length, changes.length);
    const tab = { id: 'changes', title, render: changesView, hasFindings: false };
    if (changes.some(({ breaking }) => breaking)) tabs.unshift(tab);
    else tabs.push(tab);
  }
  if (catalogue.length > 0)
    tabs.push({ id: 'catalogue', title: () => 'Error catalogue', render: catalogueView, hasFindings: false });
  return tabs;
}

/** Builds the report's tabs, filters and side panel. This file is the entry point of the script that runs in the browser. */
function start(data: PageData): void {
  const view = element('div', { class: 'view', role: 'tabpanel' });
  const panel = new Panel();
  const tabs = tabsOf(data, panel);
  const first = tabs[0] as Tab;
  let current = first;

  const choice = (key: 'rule' | 'severity', label: string, all: string) => {
    const values = [...new Set(data.findings.map((finding) => finding[key]))].sort();
    const options = values.map((value) => element('option', {}, value));
    return element('select', { 'aria-label': label }, element('option', { value: '' }, all), ...options);
  };
  const controls = {
    rule: choice('rule', 'Rule', 'All rules'),
    severity: choice('severity', 'Severity', 'All severities'),
    text: element('input', { type: 'search', placeholder: 'Filter by text', 'aria-label': 'Text' }),
  };
  const { rule, severity, text } = controls;
  const tabButtons = new Map(tabs.map((tab) => [tab, button({ role: 'tab' }, () => change(tab))]));
  const clear = button(
    {},
    () => {
      for (const control of Object.values(controls)) control.value = '';
      change(current);
      text.focus();
    },
    'Clear filters',
  );

  const draw = () => {
    panel.close();
    const selection = new Selection(data, { rule: rule.value, severity: severity.value, text: text.value });
    for (const [tab, made] of tabButtons) {
      made.textContent = tab.title(selection);
      made.setAttribute('aria-selected', String(tab === current));
    }
    for (const select of [rule, severity]) select.disabled = !current.hasFindings;
    clear.hidden = !selection.isFiltered;
    view.replaceChildren(...current.render(selection));
    view.setAttribute('aria-label', current.title(selection));
    // The matrix has its own stop for the Tab key. The other views need one, so that the keyboard can scroll them.
    view.tabIndex = current.id === 'matrix' ? -1 : 0;
    view.scrollTo(0, 0);
  };
  // The address's fragment holds the tab and the filter, so that they survive a reload and can be sent as a link.
  const change = (tab: Tab) => {
    current = tab;
    draw();
    const values = Object.entries(controls).flatMap(([key, { value }]) => (value ? [[key, value]] : []));
    history.replaceState(null, '', `#${new URLSearchParams([...(tab === first ? [] : [['tab', tab.id]]), ...values])}`);
  };
  const restore = () => {
    const saved = new URLSearchParams(location.hash.slice(1));
    current = tabs.find(({ id }) => id === saved.get('tab')) ?? first;
    for (const [key, control] of Object.entries(controls)) control.value = saved.get(key) ?? '';
    // A link to an earlier report may name a rule or severity that no finding has now.
    for (const select of [rule, severity]) if (select.selectedIndex < 0) select.value = '';
    draw();
  };

  for (const control of Object.values(controls)) control.addEventListener('input', () => change(current));
  window.addEventListener('hashchange', restore);
  document.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') panel.closeAndReturn();
    else if (event.key === '/' && event.target !== text) {
      event.preventDefault();
      panel.close();
      text.focus();
    }
  });
  forwardScrollKeys(view);
  document.body.append(
    element(
      'nav',
      {},
      element('div', { role: 'tablist' }, ...tabButtons.values()),
      element('div', { class: 'filters' }, rule, severity, text, clear, themeButton()),
    ),
    element('main', {}, view, panel.element),
  );
  restore();
}

start(JSON.parse(document.getElementById('data')?.textContent ?? ''));
