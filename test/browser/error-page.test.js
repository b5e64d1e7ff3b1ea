// These tests run in Chromium and in Firefox. They use Puppeteer, because Playwright drives only its own Firefox build.
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { axeViolations } from '../support/axe.js';
import { browserPath } from '../support/browsers.js';
import { run } from '../support/command.js';
import { failure, returning } from '../support/contracts.js';
import { Folder } from '../support/folder.js';

const BROWSERS = {
  Chromium: () => ({ browser: 'chrome', args: ['--no-sandbox', '--disable-gpu', '--disable-quic'] }),
  Firefox: (prefs) => ({ browser: 'firefox', extraPrefsFirefox: prefs }),
};
const MARKUP = '</dd><script>document.title = 1</script><img src="a.png"> & ![a](a.png)';
const LONG_NAME = 'THE_REQUESTED_SUBSCRIPTION_INSTALMENT_SCHEDULE_UNAVAILABLE';
const NO_BOOK = 'ERR404_NOT_FOUND.NO_BOOK';
const OLD_BOOK = 'ERR404_NOT_FOUND.OLD_BOOK';
const GUARDIA_CODES = {
  ERR404_NOT_FOUND: {
    retry: 'never',
    reasons: {
      NO_BOOK: {
        message: 'No café has this `id`.',
        treatment: `See [the guide](../guide.html).\n${'long'.repeat(60)}`,
      },
      OLD_BOOK: { message: 'It was withdrawn.', replacedBy: 'NO_BOOK' },
      MARKUP: { message: MARKUP },
      [LONG_NAME]: { message: 'Ask later.' },
    },
  },
  ERR410_GONE: { retry: 'never', reasons: { NO_BOOK: { message: 'It was burnt.', deprecated: true } } },
  ERR429_RATE_LIMITED: { reasons: { TOO_FAST: { message: 'Slow down.', retry: 'backoff' } } },
};
const PROBLEM_CODES = {
  'https://a.example/credit': {
    status: 402,
    title: 'Not enough credit',
    message: 'Your balance is {balance}, but this costs {cost}.',
    params: { cost: { type: 'integer', example: 50 } },
    fields: { balance: { type: 'integer', example: 30 } },
  },
  'https://a.example/credit/frozen': { status: 403, title: 'Frozen', description: 'It follows 402 errors.' },
  invalid: { status: 400, message: 'Missing {field}.', params: { field: 'string' } },
};
let where;

beforeAll(async () => {
  where = new Folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'] },
    'errors.yaml': { extends: 'guardia', codes: GUARDIA_CODES },
    'api.yaml': returning({ 404: failure(404, { reason: 'NO_BOOK' }) }),
  });
  expect(await run(where, 'registry generate errors.html')).toMatchObject({ status: 0, stderr: '' });
  where.write({
    'guardia-oas-lint.yaml': { preset: 'problem', contracts: ['api.yaml'], registry: ['errors.yaml'] },
    'errors.yaml': { codes: PROBLEM_CODES },
  });
  expect(await run(where, 'registry generate problems.html')).toMatchObject({ status: 0, stderr: '' });
});

afterAll(() => where.remove());

const addressOf = (end) => `${pathToFileURL(where.path('errors.html')).href.replace(/errors\.html$/, '')}${end}`;

describe.each(Object.keys(BROWSERS))('in %s', (name) => {
  const launch = (prefs) => puppeteer.launch({ ...BROWSERS[name](prefs), executablePath: browserPath(name) });
  const problems = [];
  let browser;
  let page;

  beforeAll(async () => {
    browser = await launch();
    page = await browser.newPage();
    page.on('request', (request) => !/\.html\b|^data:/.test(request.url()) && problems.push(request.url()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  /** Opens a page at a phone's size. */
  async function open(end = 'errors.html') {
    await page.goto('about:blank');
    await page.setViewport({ width: 390, height: 700 });
    await page.goto(addressOf(end));
  }

  /** Returns a second page with these settings. Firefox takes them only when it starts. */
  async function pageWith(firefoxPrefs, setUpChromium) {
    const own = name === 'Firefox' ? await launch(firefoxPrefs) : undefined;
    const other = await (own ?? browser).newPage();
    onTestFinished(() => (own ?? other).close());
    if (!own) await setUpChromium(other);
    return other;
  }

  const paste = (text) =>
    page.$eval(
      'input',
      (input, value) => {
        input.focus();
        input.select();
        document.execCommand('insertText', false, value);
      },
      text,
    );
  const soon = (read) => expect.poll(read, { timeout: 15_000 });
  const text = (selector) => page.$eval(selector, (one) => one.textContent);
  const query = () => page.$eval('input', (input) => input.value);
  const headings = () =>
    page.$$eval('h2, h3', (all) => all.filter((one) => one.checkVisibility()).map((one) => one.textContent));
  const isInView = (selector) =>
    page.$eval(selector, (one) => {
      const { top, bottom, height } = one.getBoundingClientRect();
      return height > 0 && top >= 0 && bottom <= window.innerHeight;
    });
  const expectLinked = (id) => soon(() => isInView(`.linked[id="${id}"] h3`)).toBe(true);
  const back = () => page.evaluate(() => history.back());

  test.each([
    ['CAFE 404', ['ERR404_NOT_FOUND', 'NO_BOOK']],
    ['"withdrawn", `OLD_BOOK`,', ['ERR404_NOT_FOUND', 'OLD_BOOK']],
    ['Status 429', ['ERR429_RATE_LIMITED', 'TOO_FAST']],
    ['{"errors":[{"code":"ERR410_GONE","reason":"NO_BOOK","message":"Other."}]}', ['ERR410_GONE', 'NO_BOOK']],
    [
      '[{"code":"ERR410_GONE","reason":"NO_BOOK"},{"code":"ERR429_RATE_LIMITED","reason":"TOO_FAST"}]',
      ['ERR410_GONE', 'NO_BOOK', 'ERR429_RATE_LIMITED', 'TOO_FAST'],
    ],
    ['12:00:01 WARN GET /books/7 failed: OLD_BOOK (trace 9f2)', ['ERR404_NOT_FOUND', 'OLD_BOOK']],
    ['level=warn code=ERR404_NOT_FOUND msg="No caf\\u00e9 has this id."', ['ERR404_NOT_FOUND', 'NO_BOOK']],
    ['cafe 500', []],
  ])('the search for %s finds its entries', async (pasted, expected) => {
    await open();
    await paste(pasted);
    expect(await headings()).toEqual(expected);
  });

  test.each([
    ['Your balance is 1,200.50, but this costs 9000.', 'https://a.example/credit'],
    ['invalid payment: Your balance is 3, but this costs 4. (request 7)', 'https://a.example/credit'],
    ['{"type":"https:\\/\\/a.example\\/credit\\/frozen","detail":"invalid"}', 'https://a.example/credit/frozen'],
    ['HTTP 402', 'https://a.example/credit'],
    ['Missing email.', 'invalid'],
    ['{"type": "invalid", "trace": "9f2"}', 'invalid'],
    ['12:00:01 POST /orders invalid', 'invalid'],
  ])('with one level of codes, the search for %s finds %s', async (pasted, expected) => {
    await open('problems.html');
    await paste(pasted);
    expect(await headings()).toEqual([expected]);
  });

  test('when nothing matches, the page says so, and the keyboard can clear the search', async () => {
    await open();
    const all = await headings();
    await page.keyboard.type('/zebra');
    expect(await text('[role=status]')).toBe('No error matches this search.');
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    expect(await headings()).toEqual(all);
    expect(await page.evaluate(() => [document.activeElement.type, location.search])).toEqual(['search', '']);
    await page.keyboard.type('burnt');
    expect(await text('[role=status]')).toBe('Matches: 1');
    await page.keyboard.press('Escape');
    expect(await headings()).toEqual(all);
  });

  test('a search and a linked entry survive a reload, and Back', async () => {
    await open();
    await paste('e');
    await page.click(`h3 a[href="#${OLD_BOOK}"]`);
    await expectLinked(OLD_BOOK);
    await page.reload();
    await expectLinked(OLD_BOOK);
    expect(await query()).toBe('e');
    await page.keyboard.type('/burnt');
    expect(await page.$('.linked')).toBe(null);
    await back();
    await expectLinked(OLD_BOOK);
    expect(await query()).toBe('e');
  });

  test('the keyboard can follow a link to a hidden entry, and Back restores the search', async () => {
    await open();
    await page.keyboard.type('/withdrawn');
    for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await expectLinked(NO_BOOK);
    expect(await query()).toBe('');
    await back();
    await soon(headings).toEqual(['ERR404_NOT_FOUND', 'OLD_BOOK']);
  });

  test('a link shows a hidden entry even if the page was opened at that entry', async () => {
    await open(`errors.html#${NO_BOOK}`);
    await paste('withdrawn');
    await page.click(`dd a[href="#${NO_BOOK}"]`);
    await expectLinked(NO_BOOK);
  });

  test('a pasted error that is too long for the address is shared by its names', async () => {
    await open();
    await paste(JSON.stringify({ code: 'ERR410_GONE', reason: 'NO_BOOK', trace: 'a b '.repeat(900) }));
    expect(await page.evaluate(() => location.search)).toBe('?q=err410_gone+no_book');
    await page.reload();
    expect(await headings()).toEqual(['ERR410_GONE', 'NO_BOOK']);
  });

  test.each(['#OLD_BOOK', `#${OLD_BOOK}`, '?q=burnt#OLD_BOOK'])(
    '%s opens at its entry, and "/" scrolls back to the search box',
    async (end) => {
      await open(`errors.html${end}`);
      await expectLinked(OLD_BOOK);
      expect(await isInView('input')).toBe(false);
      await page.keyboard.press('/');
      await soon(() => isInView('input:focus')).toBe(true);
    },
  );

  test('nothing overflows, and a long name wraps only after an underscore', async () => {
    await open('errors.html#%');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
    const lines = await page.$eval(`h3 a[href$="${LONG_NAME}"] code`, (code) => {
      const byTop = {};
      for (const node of code.childNodes)
        for (let index = 0; index < (node.length ?? 0); index++) {
          const range = new Range();
          range.setStart(node, index);
          range.setEnd(node, index + 1);
          const { top } = range.getBoundingClientRect();
          byTop[`at ${top}`] = (byTop[`at ${top}`] ?? '') + node.data[index];
        }
      return Object.values(byTop);
    });
    expect(lines.join('\n')).toMatch(/^(?:\w+_\n)+\w+$/);
  });

  test('headings look like links, a relative link works, and markup is shown as text', async () => {
    await open();
    expect(await page.$eval('h2 a', (link) => getComputedStyle(link).textDecorationLine)).toBe('underline');
    expect(await text('a[href="../guide.html"]')).toBe('the guide');
    expect(await text('[id="ERR404_NOT_FOUND.MARKUP"] .message + dd')).toBe(MARKUP.replace('[a](a.png)', 'a'));
    expect(await page.$('img')).toBe(null);
  });

  test.each(['light', 'dark'])('axe-core finds no violation in the %s theme', async (theme) => {
    const themed = await pageWith(
      { 'layout.css.prefers-color-scheme.content-override': theme === 'dark' ? 0 : 1 },
      (own) => own.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: theme }]),
    );
    for (const [end, width] of [
      ['errors.html?q=book#ERR410_GONE.NO_BOOK', 1200],
      ['errors.html?q=zebra', 390],
      ['problems.html#credit', 390],
    ]) {
      await themed.setViewport({ width, height: 700 });
      await themed.goto(addressOf(end));
      expect(await themed.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(theme === 'dark');
      expect(await axeViolations(themed)).toEqual([]);
    }
  });

  // Puppeteer cannot turn JavaScript off in Firefox, so a frame that allows no script stands in for that.
  test('without JavaScript, a link highlights its entry, and there is no search box', async () => {
    where.write({ 'frame.html': '<iframe sandbox="allow-same-origin" src="errors.html#OLD_BOOK"></iframe>' });
    const other = await browser.newPage();
    onTestFinished(() => other.close());
    await other.goto(addressOf('frame.html'));
    const frame = other.frames()[1];
    expect(await frame.$eval('input', (input) => input.checkVisibility())).toBe(false);
    expect(await frame.$eval(`[id="${OLD_BOOK}"]`, (entry) => getComputedStyle(entry).outlineStyle)).toBe('solid');
  });
});
