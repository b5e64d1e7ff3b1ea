// These tests run in Chromium and in Firefox. They use Puppeteer, because Playwright drives only its own Firefox build.
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { axeViolations } from '../support/axe.js';
import { browserPath } from '../support/browsers.js';
import { commitAll, git, run } from '../support/command.js';
import { api, bare, failure, jsonResponse, operation, registry, string, success, to } from '../support/contracts.js';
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

/** Changes a body, a media type and a field, and adds a finding both to a changed operation and to another. */
function bodyReviewReport() {
  const schema = (properties) => ({ allOf: [to('schemas/Errors'), { properties }] });
  const withFields = (properties) => jsonResponse({ schema: schema(properties) });
  const json = failure(404).content['application/json'];
  const contract = (body, content, field, more) =>
    api({
      '/body': { get: operation({ 404: body }) },
      '/media': { get: operation({ 404: { ...bare, content } }) },
      '/field': { get: operation({ 404: field, ...more }) },
      '/other': { get: operation(more) },
    });
  const both = { 'application/json': json, 'application/vnd.books+json': json };
  const where = folder({ 'api.yaml': contract(failure(404), both, withFields({ shelf: string })) });
  git(where, 'init');
  commitAll(where);
  const changed = contract(bare, { 'application/json': json }, withFields({}), { 409: failure(409) });
  return report(where.write({ 'api.yaml': changed }), 'review --base main api.yaml');
}

/** Has a finding, at line 404 and column 9. The next line has the word "neighbour". */
function positionReport() {
  const head = `openapi: 3.0.3
info: { title: Books, version: '1' }
paths:
  /books:
    get:
      responses:
        '500': ${JSON.stringify(failure(500))}
        '200': ${JSON.stringify(success())}`.split('\n');
  const { components, 'x-known-errors': known } = api({});
  const lines = [
    ...head,
    ...Array(403 - head.length).fill(''),
    "        '299':",
    '          description: neighbour',
    `components: ${JSON.stringify(components)}`,
    `x-known-errors: ${JSON.stringify(known)}`,
  ];
  return report(folder({ 'api.yaml': lines.join('\n') }), 'api.yaml');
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

  const open = async (make, width = 1200, height = 700) => {
    // Resizing a report whose panel is open makes it go back in the history, which would cancel the navigation.
    await page.goto('about:blank');
    await page.setViewport({ width, height });
    await page.goto(await addressOf(make));
  };
  const texts = (selector) => page.$$eval(selector, (all) => all.map((one) => one.textContent));
  const labels = (selector) => page.$$eval(selector, (all) => all.map((one) => one.ariaLabel));
  const cell = (start) => `.matrix [aria-label^="${start}"]`;
  const tab = (title) => page.click(`[role=tab]::-p-text(${title})`);
  const search = (text) => page.type('input', text);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const retype = async (text) => {
    await page.$eval('input', (input) => input.select());
    await search(text);
  };
  const theme = () => page.evaluate(() => document.documentElement.dataset.theme);
  const switchTheme = () => page.$eval('.filters > :last-child', (button) => button.click());
  /** Waits until the panel is closed and its history entry is left. */
  const panelClosed = () => page.waitForFunction(() => document.querySelector('aside').hidden && !history.state);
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
    ['404  SHELVES get', ['/v1/shelves']],
    ['NOT_REGISTERED /v1/books', ['/v1/books']],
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

  test("the text does not match a finding's position or neighbouring lines, unless it names the place", async () => {
    await open(positionReport);
    await tab('Findings');
    expect((await texts('.finding'))[0]).toMatch(/api\.yaml:404:9.*neighbour/);
    const all = (await texts('.finding')).length;
    for (const [text, found] of [
      ['404', 0],
      ['neighbour', 0],
      ['yaml:40', 0],
      ['yaml:404', all],
      ['api.yaml:404:9', all],
      ['"get /books"', all],
      ['"/books get"', 0],
    ]) {
      await retype(text);
      expect(await texts('.finding'), text).toHaveLength(found);
    }
  });

  const BROKEN = ['/body', '/media', '/field'].map((path) => `GET ${path} 404: breaking change`);

  test('a review shows the changes to a body, a media type and a field', async () => {
    await open(bodyReviewReport);
    const rows = await texts('.plain tbody tr');
    await tab('Matrix');
    expect(await labels('.matrix .breaking-change')).toEqual(BROKEN);
    for (const [path, change] of [
      ['/body', 'Body removed'],
      ['/media', 'Media type application/vnd.books\\+json removed'],
      ['/field', 'Field shelf removed'],
    ]) {
      expect(rows).toContainEqual(expect.stringMatching(`^breaking${change}.*GET ${path}`));
      await page.click(cell(`GET ${path} 404`));
      expect((await texts('aside'))[0]).toMatch(new RegExp(`breaking ${change}`));
    }
  });

  test('a filtered review keeps its breaking marks', async () => {
    await open(bodyReviewReport);
    await tab('Matrix');
    await page.select('[aria-label=Rule]', 'guardia-status-method');
    expect(await labels('.matrix .breaking-change')).toEqual(BROKEN);
    await search('409');
    expect(await texts('.matrix bdi')).toEqual(['/field', '/other']);
    expect(await labels('.matrix .breaking-change')).toEqual(['GET /field 404: breaking change']);
    await page.click(cell('GET /field 404'));
    expect((await texts('aside'))[0]).toContain('breaking Field shelf removed');
  });

  test('the catalogue explains the notes that it shows', async () => {
    await open(lintReport);
    await tab('Error catalogue');
    await search('unused token');
    expect(await texts('.plain td:nth-child(2)')).toContain('BAD_TOKEN');
    expect(await texts('.notes p')).toEqual([expect.stringMatching(/^unused: the registry has this error, but no/)]);
  });

  test('Page Down scrolls the list without a click, from the filter and from a tab', async () => {
    await open(reviewReport);
    await tab('Matrix');
    await page.reload();
    const scrollsAfter = async (key) => {
      const top = () => page.$eval('.view', (view) => view.scrollTop);
      const before = await top();
      await page.keyboard.press(key);
      return (await top()) - before;
    };
    expect(await scrollsAfter('PageDown')).toBeGreaterThan(300);
    await page.keyboard.press('/');
    expect(await scrollsAfter('PageDown')).toBeGreaterThan(300);
    expect(await scrollsAfter('PageUp')).toBeLessThan(-300);
    expect(await focused()).toBe('Text');
    await page.focus('[role=tab]');
    expect(await scrollsAfter('Home')).toBeLessThan(-300);
  });

  test('the theme survives a reload', async () => {
    await open(lintReport);
    for (let times = 0; times < 2; times++) {
      const before = await theme();
      await switchTheme();
      await page.reload();
      expect(await theme()).toBe(before === 'dark' ? 'light' : 'dark');
    }
  });

  // axe-core does not judge the contrast of a single sign.
  test('every sign has a contrast of 4.5:1 in both themes', async () => {
    await open(lintReport);
    for (let times = 0; times < 2; times++) {
      await switchTheme();
      const ratios = await page.$$eval('.cell:not(.blank)', (all) => {
        const luminance = (colour) => {
          const [red, green, blue] = colour
            .match(/[\d.]+/g)
            .map((value) => (value / 255 <= 0.04045 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4));
          return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
        };
        return all.map((one) => {
          const { color, backgroundColor, opacity } = getComputedStyle(one);
          const fill = backgroundColor.startsWith('rgba')
            ? getComputedStyle(document.body).backgroundColor
            : backgroundColor;
          const pair = [luminance(color), luminance(fill)];
          return opacity === '1' ? Math.max(...pair) / Math.min(...pair) : 0;
        });
      });
      expect(await page.$('.matrix .faint')).not.toBeNull();
      expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
    }
  });

  test.each([
    [390, 700],
    [844, 390],
  ])('at %i by %i px, Back closes the details, and no way of closing them leaves an entry behind', async (...size) => {
    await open(lintReport, ...size);
    await search('/v1');
    const address = await page.evaluate(() => location.href);
    for (const close of [
      () => page.evaluate(() => history.back()),
      () => page.click('.close'),
      () => page.keyboard.press('Escape'),
    ]) {
      await page.focus(cell('GET /v1/books 404'));
      await page.keyboard.press('Enter');
      expect(await focused()).toBe('Details');
      await close();
      await panelClosed();
      expect(await focused()).toBe('GET /v1/books 404: faulty');
      expect(await page.evaluate(() => location.href)).toBe(address);
    }
  });

  test('on a phone, Back keeps the place in a long list', async () => {
    await open(reviewReport, 390);
    await tab('Matrix');
    await page.focus(cell('GET /p100 500'));
    const top = await page.evaluate(() => scrollY);
    await page.keyboard.press('Enter');
    await page.evaluate(() => history.back());
    await panelClosed();
    expect(top).toBeGreaterThan(1000);
    expect(await page.evaluate(() => scrollY)).toBe(top);
  });

  test.each([
    [844, 390],
    [667, 375],
  ])('at %i by %i px, the list starts on the first screen, and can fill it', async (width, height) => {
    await open(reviewReport, width, height);
    await tab('Matrix');
    const rowsInView = () =>
      page.$$eval(
        '.matrix tbody tr',
        (all) =>
          all.map((row) => row.getBoundingClientRect()).filter(({ top, bottom }) => top >= 0 && bottom <= innerHeight)
            .length,
      );
    expect(await rowsInView()).toBeGreaterThanOrEqual(1);
    await page.keyboard.press('PageDown');
    await expect.poll(rowsInView, { timeout: 10_000 }).toBeGreaterThanOrEqual(5);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  });

  test.each([
    ['light', 1200, lintReport],
    ['dark', 390, lintReport],
    ['dark', 1200, bodyReviewReport],
    ['light', 390, bodyReviewReport],
  ])('axe-core finds no violation in the %s theme at %i px', async (wanted, width, make) => {
    await open(make, width);
    if ((await theme()) !== wanted) await switchTheme();
    const violations = [];
    for (const one of await page.$$('[role=tab]')) {
      await one.click();
      violations.push(...(await axeViolations(page)));
    }
    await tab('Matrix');
    await page.click('.matrix td :is(.faulty, .breaking-change)');
    expect([...violations, ...(await axeViolations(page))]).toEqual([]);
  });
});
