import { expect, test } from 'vitest';
import { Retries } from '../../../functions/traffic/retries.ts';
import { standardOf } from '../../../ruleset/standard.ts';

const START = Date.UTC(2026, 0, 1);
const date = (seconds) => new Date(START + seconds * 1000).toUTCString();

function exchangeOf({ at, takes = 0.005, status = 500, headers = {}, body = '', ...rest }) {
  const times = { sent: START + at * 1000, ended: START + (at + takes) * 1000 };
  const responseHeader = (name) => headers[name];
  return { method: 'GET', url: '/a', status, responseHeader, requestBody: () => body, times: () => times, ...rest };
}

/** An attempt is its time in seconds, or an object. Gives each violation as `subject@time`. */
function violations(attempts, preset = undefined) {
  const found = [];
  const retries = new Retries(standardOf({ preset }).preset.retries, ({ subject }, at) =>
    found.push(`${subject}@${at}`),
  );
  for (const each of attempts) {
    const attempt = typeof each === 'number' ? { at: each } : each;
    retries.see(exchangeOf(attempt), attempt.retry, attempt.at);
  }
  retries.end();
  return found;
}

const ok = (at) => ({ at, status: 200 });
const limited = (wait, more = {}) => ({ at: 0, status: 429, headers: { 'retry-after': wait, ...more } });

test.each([
  ['a good back-off', [0, 1, 3, 7, 67, 127], []],
  ['exactly twice the first wait', [0, 1, 2, 4], []],
  ['no back-off', [0, 1, 2, 3], ['back-off@3']],
  ['no back-off, though the last succeeds', [0, 1, 2, ok(3)], ['back-off@3']],
  ['a fifth and a sixth', [0, 1, 3, 7, 15, 74], ['circuit@15', 'circuit@74']],
  ['a success between', [0, 1, ok(2), 3, 4, 5], []],
  ['a 304 between', [0, 1, { at: 2, status: 304 }, 3, 4], []],
  ['successes only', [0, 1, 2, 3, 4].map(ok), []],
  ['client errors', [0, 1, 2, 3].map((at) => ({ at, status: 400 })), ['back-off@3']],
  ['no responses', [0, 1, 2, 3].map((at) => ({ at, status: 0 })), []],
  ['no response within a chain', [0, { at: 1, status: 0 }, 2, 3], ['back-off@3']],
  ['other URLs', [0, 1, 2, 3].map((at) => ({ at, url: `/a?page=${at}` })), []],
  ['other fragments', [0, 1, 2, 3].map((at) => ({ at, url: `/a#${at}` })), ['back-off@3']],
  ['other bodies', [0, 1, 2, 3].map((at) => ({ at, body: `${at}` })), []],
  ['another method', [0, 1, 2, { at: 3, method: 'PUT' }], []],
  ['overlaps', [0, 0.1, 0.2, 0.3, 0.4].map((at) => ({ at, takes: 1, retry: 'never' })), []],
  ['a slow response, which is no wait', [{ at: 0, takes: 10 }, 11, 13, 17], []],
  ['a good back-off out of order', [0, 3, 1, 70, 7], []],
  ['a bad one out of order', [3, 1, 0, 2], ['back-off@3']],
  ['a success that is written late', [0, 1, 3, 4, ok(2)], []],
  ['never', [{ at: 0, retry: 'never' }, 3600], ['never@3600']],
  ['after-fix', [{ at: 0, retry: 'after-fix' }, 1], []],
  ['too early', [limited('30'), ok(29)], ['retry-after@29']],
  ['a constant Retry-After that is obeyed', [0, 1, 2, 3].map((at) => ({ ...limited('1'), at })), []],
  ['backoff after a long Retry-After', [limited('30'), 30, 32, 36], []],
  ['on time', [limited('30'), ok(30)], []],
  ['too early after a slow response', [{ ...limited('30'), takes: 5 }, ok(31)], ['retry-after@31']],
  ['a repeated header', [limited('30, 30'), ok(2)], ['retry-after@2']],
  ['an invalid header', [limited('soon 2099'), ok(2)], []],
  ['before a date', [limited(date(30)), ok(29)], ['retry-after@29']],
  ['before a repeated date', [limited(`${date(30)}, ${date(30)}`), ok(29)], ['retry-after@29']],
  ['before an RFC 850 date', [limited('Thursday, 01-Jan-26 00:00:30 GMT'), ok(29)], ['retry-after@29']],
  ['before an asctime date', [limited('Thu Jan  1 00:00:30 2026'), ok(29)], ['retry-after@29']],
  ['at a date', [{ ...limited(date(30), { date: date(0) }), at: 0.9 }, ok(30)], []],
  ["a server's clock ahead", [limited(date(3630), { date: date(3600) }), ok(30)], []],
  ["a server's clock behind", [limited(date(-3570), { date: date(-3600) }), ok(9)], ['retry-after@9']],
])('%s', (_, attempts, expected) => {
  expect(violations(attempts)).toEqual(expected);
});

test("the numbers are the preset's", () => {
  const retries = { attempts: 3, growth: 3, pauseSeconds: 10 };
  expect(violations([0, 1, 3, 12, 22], { retries })).toEqual(['back-off@3', 'circuit@12']);
  expect(violations([0, 1, 2, 3, 4], { retries: undefined })).toEqual([]);
  expect(violations([0, 1, 2, 3], { name: 'older' })).toEqual(['back-off@3']);
});

test.each([
  [{ attempts: 2.5, growth: 2, pauseSeconds: 60 }, 'preset.retries.attempts must be a whole number'],
  [{ attempts: 4, growth: '2', pauseSeconds: 60 }, 'preset.retries.growth must be a number'],
  [{ attempts: 4, growth: 2 }, 'preset.retries.pauseSeconds must be a number'],
  [{ tries: 4 }, 'The key "tries" of preset.retries'],
])('%j is rejected', (retries, problem) => {
  expect(() => standardOf({ preset: { retries } })).toThrow(problem);
});

test('each recording is of its own client, and an exchange with no time is counted', () => {
  const found = [];
  const retries = new Retries(undefined, (violation) => found.push(violation));
  for (const at of [0, 1]) {
    retries.see(exchangeOf({ at }), 'never');
    retries.see(exchangeOf({ at, times: undefined }), 'never');
    retries.end();
  }
  expect([found, retries.untimed]).toEqual([[], 2]);
});

test('old failures are let go and counted, and a live chain is kept', () => {
  const found = [];
  const retries = new Retries(undefined, (_, at) => found.push(at));
  for (let at = 0; at <= 24_000; at++) {
    retries.see(exchangeOf({ at, url: at % 8000 === 0 ? '/live' : `/${at}` }), 'never', at);
  }
  retries.end();
  expect([found, retries.forgotten]).toEqual([[8000, 16_000, 24_000], 9999]);
});
