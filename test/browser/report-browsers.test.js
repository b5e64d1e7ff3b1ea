// These tests run in Chromium and in Firefox. They use Puppeteer, because Playwright drives only its own Firefox build.
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { browserPath } from '../support/browsers.js';
import { commitAll, git, run } from '../support/command.js';
import { api, bare, failure, operation, registry, success, to } from '../support/contracts.js';
import { folder } from '../support/folder.js';

const BROWSERS = {
  Chromium: { browser: 'chrome', args: ['--no-sandbox', '--disable-gpu', '--disable-quic'] },
  Firefox: { browser: 'firefox' },
};
const LONG_PATH = '/v1/organisations/all/ledgers/current/books/archived/entries/summaries';

/** Has a baselined error on /old, a finding that two operations share, a warning, and a finding with no operation. */
async function lintReport() {
  const old = { '/old': { get: operation({ 409: failure(409) }) } };
  const where = folder({ 'api.yaml': api(old) });
  await run(where, 'api.yaml --baseline baseline.json --update-baseline');
  const paths = {
    ...old,
    '/v1/books': { get: operation({ 404: to('responses/Gone') }) },
    '/v1/shelves': { get: operation({ 404: to('responses/Gone'), 206: success() }) },
    [LONG_PATH]: { get: operation({ 429: failure(429) }) },
  };
  const known = registry({
    ERR429_RATE_LIMITED: { reasons: { TOO_FAST: { message: 'Slow down.', retry: 'backoff' } } },
  });
  const root = {
    responses: { Gone: failure(404, { reason: 'NOT_REGISTERED' }) },
    'x-known-errors': known,
    'x-guardia-ignore': { 'guardia-no-such-rule': 'It does not exist.' },
  };
  return report(where.write({ 'api.yaml': api(paths, root) }), 'api.yaml --baseline baseline.json');
}

/** Has 160 operations. The change removes another, and a status. */
function reviewReport() {
  const paths = Object.fromEntries(Array.from({ length: 160 }, (_, index) => [`/p${index}`, { get: operation() }]));
  const where = folder({
    'api.json': api({
      ...paths,
      '/p0': { get: operation({ 404: failure(404) }) },
      '/gone': { delete: { responses: { 204: bare } } },
    }),
  });
  git(where, 'init');
  commitAll(where);
  return report(where.write({ 'api.json': api(paths) }), 'review --base main api.json');
}

async function report(where, args) {
  const { stdout } = await run(where, `${args} -f html`);
  return stdout;
}

const reports = {};

/** A test's folder is removed when it ends, so each report is made once and kept as text. */
async function addressOf(make) {
  reports[make.name] ??= await make();
  return pathToFileURL(folder({ 'report.html': reports[make.name] }).path('report.html')).href;
}

describe.each(Object.keys(BROWSERS))('in %s', (name) => {
  let browser;
  let page;
  const errors = [];

  beforeAll(async () => {
    browser = await puppeteer.launch({ ...BROWSERS[name], executablePath: browserPath(name) });
    page = await browser.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const open = async (make, width = 1200) => {
    await page.setViewport({ width, height: 700 });
    await page.goto(await addressOf(make));
  };
  const texts = (selector) => page.$$eval(selector, (all) => all.map((one) => one.textContent));
  const labels = (selector) => page.$$eval(selector, (all) => all.map((one) => one.ariaLabel));
  const cell = (start) => `.matrix [aria-label^="${start}"]`;
  const tab = (title) => page.click(`[role=tab]::-p-text(${title})`);
  const search = (text) => page.type('input', text);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  /** Returns the elements that reach past the left or right edge of the screen. */
  const offScreen = (selector) =>
    page.$$eval(selector, (all) =>
      all
        .filter((one) => one.getBoundingClientRect().left < 0 || one.getBoundingClientRect().right > 390)
        .map((one) => one.outerHTML),
    );

  test.each([
    ['/v1/books', ['/v1/books']],
    ['429', [LONG_PATH]],
    ['slow down', [LONG_PATH]],
    // Every operation's 500 has this retry condition.
    ['backoff', ['/old', '/v1/books', '/v1/shelves', LONG_PATH]],
    ['NOT_REGISTERED', ['/v1/books', '/v1/shelves']],
  ])('the matrix, its panels, the list and its count agree on the text %s', async (text, paths) => {
    await open(lintReport);
    await search(text);
    expect(await texts('.matrix bdi')).toEqual(paths);
    const inPanels = new Set();
    for (const opener of await page.$$('.operation, .beyond')) {
      await opener.click();
      for (const card of await texts('aside .finding > p:nth-child(2)')) inPanels.add(card);
    }
    await tab('Findings');
    const listed = await texts('.view .finding > p:nth-child(2)');
    expect(listed).not.toEqual([]);
    expect(new Set(listed)).toEqual(inPanels);
    expect((await texts('[aria-selected=true]'))[0]).toContain(`(${listed.length} of `);
  });

  test('a severity filter keeps a baselined finding faint, and applies to the panel', async () => {
    await open(lintReport);
    await page.select('[aria-label=Severity]', 'error');
    expect(await labels('.matrix .faint')).toEqual(['GET /old 409: disallowed, not counted in this run']);
    await page.click('.operation::-p-text(/v1/shelves)');
    expect(new Set(await texts('aside .badge'))).toEqual(new Set(['error']));
    expect(await texts('aside .nothing')).toContain('The filter hides 1 finding.');
    await search('/old');
    await tab('Findings');
    expect(await texts('.view > *')).toEqual(['No new findings to show.', '1 finding not counted in this run']);
  });

  test('a finding names its operations, and the filter and tab survive a reload', async () => {
    await open(lintReport);
    await page.select('[aria-label=Severity]', 'error');
    await search('/v1/shelves');
    await tab('Findings');
    await page.reload();
    expect(await page.$$eval('select, input', (all) => all.map(({ value }) => value))).toEqual([
      '',
      'error',
      '/v1/shelves',
    ]);
    expect(await texts('.finding li')).toEqual(['GET /v1/shelves 404', 'GET /v1/books 404']);
  });

  test('the matrix leads to a finding with no operation, and explains blank and faint cells', async () => {
    await open(lintReport);
    expect((await texts('.legend'))[0]).toMatch(/blank: .*faint: /);
    await page.click('.beyond');
    expect((await texts('aside'))[0]).toContain('guardia-no-such-rule');
  });

  test('a review opens on its breaking changes, and its matrix has what was removed', async () => {
    await open(reviewReport, 390);
    expect(await texts('.plain td:nth-child(2)')).toEqual(['Operation removed', 'Status 404 removed']);
    expect(await offScreen('.plain td')).toEqual([]);
    await tab('Matrix');
    expect(await labels('.matrix td .removed')).toEqual(['DELETE /gone 204: removed', 'GET /p0 404: removed']);
    await page.click(cell('GET /p0 404'));
    expect((await texts('aside'))[0]).toContain('breaking Status 404 removed');
  });

  test('Arrow Down goes past the rows that are drawn', async () => {
    await open(reviewReport);
    await tab('Matrix');
    // Without scrolling, the end of the table stays out of view, so only the key can add the next rows.
    await page.$eval(cell('GET /p148 200'), (last) => last.focus({ preventScroll: true }));
    expect(await page.$(cell('GET /p149 200'))).toBeNull();
    await page.keyboard.press('ArrowDown');
    expect(await focused()).toBe('GET /p149 200: documented');
  });

  test('at 390 px, paths are whole and nothing is off screen', async () => {
    await open(lintReport, 390);
    expect(await page.$$eval('.path', (all) => all.filter((one) => one.scrollWidth > one.clientWidth).length)).toBe(0);
    expect(
      await page.$eval(`.path::-p-text(${LONG_PATH})`, (path) => path.closest('.path').clientWidth),
    ).toBeGreaterThan(250);
    for (const title of ['Matrix', 'Findings', 'Error catalogue']) {
      await tab(title);
      expect(await offScreen('nav *, .view :is(th, td, button, bdi, article, li)')).toEqual([]);
    }
  });

  test('at 390 px, the status headings stay above their cells', async () => {
    await open(reviewReport, 390);
    await tab('Matrix');
    await page.focus(cell('GET /p100 500'));
    const box = (selector) => page.$eval(selector, (one) => one.getBoundingClientRect().toJSON());
    const [heading, below] = [await box('thead th:last-child'), await box(cell('GET /p100 500'))];
    expect(heading.top).toBeGreaterThanOrEqual(0);
    expect(heading.bottom).toBeLessThanOrEqual(below.top);
    expect(below.bottom).toBeLessThanOrEqual(700);
    expect(Math.abs(heading.x + heading.width / 2 - below.x - below.width / 2)).toBeLessThan(2);
  });

  test('at 390 px, the focus stays out of the page behind the panel, and returns to the cell', async () => {
    await open(lintReport, 390);
    await page.click(cell('GET /v1/books 404'));
    await page.keyboard.press('Tab');
    expect(await focused()).toBe('Close');
    await page.$$eval('nav button, input, .view button', (all) => {
      for (const one of all) one.focus();
    });
    expect(await focused()).toBe('Close');
    await page.keyboard.press('Escape');
    expect(await focused()).toBe('GET /v1/books 404: faulty');
  });
});
