import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { commitAll, git, run } from '../support/command.js';
import { api, bare, example, failure, operation, returning, success } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { entry, har } from '../support/recorded.js';

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

/** Opens a report. The test fails if the page logs an error or asks for anything. */
async function open(where, args, options) {
  await run(where, `${args} -f html -o report.html`);
  const page = await browser.newPage(options);
  const url = pathToFileURL(where.path('report.html')).href;
  const problems = [];
  page.on('request', (request) => request.url() !== url && problems.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const faulty = (options) => open(folder().withFixtures(), 'faulty/api.yaml', options);
const rows = (page) => page.locator('.matrix tbody tr').count();
const focused = (page) => page.locator(':focus').getAttribute('aria-label');

test('opens on a matrix whose four states differ in sign and in name', async () => {
  const page = await faulty();
  const names = [
    'GET /refunds 200: documented',
    'GET /invoices/{id}/refunds 500: missing',
    'GET /refunds 409: disallowed',
    'GET /invoices/{id}/refunds 404: faulty',
  ];
  expect(await Promise.all(names.map((name) => page.getByLabel(name).innerText()))).toEqual(['✓', '?', '✕', '!']);
});

test('a cell leads to its findings, their frames and its errors', async () => {
  const page = await faulty();
  await page.getByLabel('GET /refunds 409').click();
  const details = page.getByLabel('Details');
  expect(await details.innerText()).toMatch(
    /GET may not return 409.*faulty\/api\.yaml:14:9.*INVOICE_ALREADY_PAID.*Retry: never/s,
  );
  expect(await details.locator('mark').innerText()).toBe("'409'");
});

test('the catalogue has each error with its retry condition and its operations', async () => {
  const page = await faulty();
  await page.getByRole('tab', { name: 'Error catalogue' }).click();
  expect(await page.getByRole('row', { name: 'INVOICE_ALREADY_PAID' }).innerText()).toMatch(
    /ERR409_.*never.*GET \/refunds.*POST \/refunds/s,
  );
  expect(await page.getByRole('row', { name: 'INVOICE_NOT_FOUNT' }).innerText()).toContain('not registered');
});

test('filters by rule, severity and text', async () => {
  const page = await open(
    folder({
      'api.yaml': api({
        '/a': { get: operation({ 409: failure(409) }) },
        '/b': { get: operation({ 206: success() }) },
        '/c': { get: operation() },
      }),
    }),
    'api.yaml',
  );
  const shown = () => page.locator('.matrix bdi').allInnerTexts();
  await page.getByLabel('Rule').selectOption('guardia-status-method');
  expect(await shown()).toEqual(['/a']);
  await page.getByLabel('Rule').selectOption('');
  await page.getByLabel('Severity').selectOption('warning');
  expect(await shown()).toEqual(['/b']);
  await page.getByLabel('Severity').selectOption('');
  await page.getByLabel('Text').fill('/C');
  expect(await shown()).toEqual(['/c']);
});

test('works from the keyboard', async () => {
  const page = await faulty();
  await page.keyboard.press('/');
  for (const key of ['Tab', 'Tab', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  expect(await focused(page)).toBe('GET /refunds 409: disallowed');
  await page.keyboard.press('Enter');
  expect(await focused(page)).toBe('Details');
  for (const key of ['Escape', 'ArrowDown']) await page.keyboard.press(key);
  expect(await focused(page)).toBe('POST /refunds 409: documented');
});

test("follows the system's theme, and switches", async () => {
  const page = await faulty({ colorScheme: 'dark' });
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
  expect(await red()).toBeLessThan(60);
  await page.getByRole('button', { name: 'Light theme' }).click();
  expect(await red()).toBeGreaterThan(200);
});

test('markup in a contract stays text', async () => {
  const markup = '</script></title><img src=x><!--';
  const contract = api(
    { [`/${markup}`]: { get: operation({ 404: failure(404, { reason: markup }) }) } },
    { info: { title: markup } },
  );
  const page = await open(folder({ 'api.yaml': contract }), 'api.yaml');
  await page.getByLabel('404: faulty').click();
  for (const part of ['h1', '.matrix', 'aside']) expect(await page.locator(part).innerText()).toContain(markup);
  expect(await page.locator('img').count()).toBe(0);
});

test('draws 1,000 operations a page at a time, and finds the last', async () => {
  const paths = Object.fromEntries(
    Array.from({ length: 1000 }, (_, index) => [`/p${index}`, { get: { responses: { 200: bare } } }]),
  );
  const page = await open(folder({ 'api.json': api(paths) }), 'api.json');
  expect(await rows(page)).toBe(150);
  await page.locator('.more').scrollIntoViewIfNeeded();
  await page.getByLabel('GET /p299 500').waitFor();
  await page.getByLabel('Text').fill('/p999');
  expect(await rows(page)).toBe(1);
});

test('a review has its new findings and its changes', async () => {
  const where = folder({ 'api.yaml': returning({ 404: failure(404), 409: failure(409) }) });
  git(where, 'init');
  commitAll(where);
  const page = await open(
    where.write({ 'api.yaml': returning({ 201: success(), 409: failure(409) }) }),
    'review --base main api.yaml',
  );
  expect(await page.getByRole('tab').allInnerTexts()).toEqual([
    'Changes (2)',
    'Matrix',
    'New findings (1)',
    'Error catalogue',
  ]);
  expect(await page.getByRole('row', { name: 'breaking' }).innerText()).toMatch(/Status 404 removed.*GET \/books/s);
});

test('the matrix of a recording tells seen, not seen and undocumented apart, in sign and in name', async () => {
  const where = folder({
    'api.yaml': returning({ 400: failure(400), 404: failure(404), default: failure(500) }),
    'run.har': har([
      entry('GET /books', 200, {}),
      entry('GET /books', 404, example(404)),
      entry('GET /books', 404, example(404)),
      entry('GET /books', 500, 'Oops'),
      entry('GET /books', 503, example(503)),
      entry('GET /shelves', 200, {}),
    ]),
  });
  const page = await open(where, 'traffic run.har --contract api.yaml --min-coverage 80');
  const names = ['200: seen', '500: seen, faulty', '400: not seen', '503: undocumented', 'default: not counted'];
  expect(await Promise.all(names.map((name) => page.getByLabel(name).innerText()))).toEqual(['✓', '!', '○', '✕', '–']);
  expect(await page.locator('header').innerText()).toMatch(/Failed.*75%, below --min-coverage 80.*Saw 3 of 4/s);
  expect(await page.locator('.beyond').innerText()).toContain('1 finding has no operation');
  await page.getByLabel('404: seen').click();
  expect(await page.getByLabel('Details').innerText()).toMatch(/Seen 2 times.*LEDGER_NOT_FOUND ✓ seen/s);
  await page.getByLabel('400: not seen').click();
  expect(await page.getByLabel('Details').innerText()).toMatch(/Not seen.*SORT_INVALID ○ not seen/s);
});
