import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { run } from '../support/command.js';
import { failure, returning } from '../support/contracts.js';
import { Folder } from '../support/folder.js';

const MARKUP = '</dd><script>document.title = 1</script><img src="a.png"> & ![a](a.png)';
const reasons = {
  NO_BOOK: {
    message: 'No café has this `id`.',
    treatment: `See [the guide](https://a.example/).\n${'long'.repeat(60)}`,
  },
  OLD_BOOK: { message: 'It was withdrawn.', replacedBy: 'NO_BOOK' },
  MARKUP: { message: MARKUP },
};
let browser;
let where;

beforeAll(async () => {
  where = new Folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'] },
    'errors.yaml': { extends: 'guardia', codes: { ERR404_NOT_FOUND: { reasons } } },
    'api.yaml': returning({ 404: failure(404, { reason: 'NO_BOOK' }) }),
  });
  await run(where, 'registry generate errors.html');
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  where.remove();
});

/** Opens the page. The test fails if the page logs an error or makes a request. */
async function open(options, hash = '') {
  const page = await browser.newPage(options);
  const url = pathToFileURL(where.path('errors.html')).href;
  const problems = [];
  page.on('request', (request) => request.url().split('#')[0] !== url && problems.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url + hash);
  return page;
}

const headings = (page) => page.locator('article:visible :is(h2, h3)').allInnerTexts();

test('the search needs every word, and ignores case and accents', async () => {
  const page = await open();
  await page.getByLabel('Search').fill('CAFE 404');
  expect(await headings(page)).toEqual(['ERR404_NOT_FOUND', 'NO_BOOK']);
  expect(await page.getByRole('status').innerText()).toBe('Matches: 1');
  await page.getByLabel('Search').fill('cafe 500');
  expect(await headings(page)).toEqual([]);
});

test('the keyboard can search, follow a link to a hidden entry, and clear the search', async () => {
  const page = await open();
  const all = await headings(page);
  await page.keyboard.type('/withdrawn');
  expect(await headings(page)).toEqual(['ERR404_NOT_FOUND', 'OLD_BOOK']);
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.locator(':target:visible h3').innerText()).toBe('NO_BOOK');
  await page.keyboard.type('/withdrawn');
  await page.keyboard.press('Escape');
  expect(await headings(page)).toEqual(all);
});

test.each(['#NO_BOOK', '#ERR404_NOT_FOUND.NO_BOOK'])(
  'on a phone, %s opens at its entry, and nothing overflows',
  async (hash) => {
    const page = await open({ viewport: { width: 390, height: 700 }, isMobile: true }, hash);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    const { y } = await page.getByRole('heading', { name: 'NO_BOOK' }).boundingBox();
    expect(Math.abs(y)).toBeLessThan(40);
  },
);

test('markup in a message is shown as text', async () => {
  expect(await (await open()).locator('[id="ERR404_NOT_FOUND.MARKUP"] .message + dd').innerText()).toBe(MARKUP);
});

test('without JavaScript, the entries are there and the search box is not', async () => {
  const page = await open({ javaScriptEnabled: false });
  expect(await headings(page)).toContain('NO_BOOK');
  expect(await page.getByLabel('Search').isVisible()).toBe(false);
});
