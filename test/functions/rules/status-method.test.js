import { describe, expect, test } from 'vitest';
import { api, bare, failure, operation, returning, single, to, V31, V32 } from '../../support/contracts.js';
import { lintBoth, testRule } from '../../support/engines.js';

const everywhere = (...statuses) =>
  Object.fromEntries(statuses.map((status) => [status, 'GET HEAD QUERY POST PUT PATCH DELETE OPTIONS TRACE']));

// Written out by method, so that it does not share a mistake with the presets' data.
const TABLES = {
  guardia: {
    200: 'GET HEAD QUERY POST PUT PATCH OPTIONS TRACE',
    201: 'POST PUT',
    202: 'POST PUT PATCH',
    204: 'PUT PATCH DELETE OPTIONS',
    301: 'GET HEAD QUERY',
    304: 'GET HEAD QUERY',
    409: 'POST PUT PATCH',
    422: 'QUERY POST PUT PATCH',
    ...everywhere(307, 400, 401, 402, 403, 404, 408, 429, 500, 501, 502, 503, 504),
  },
  flat: {
    200: 'GET HEAD QUERY POST PUT PATCH OPTIONS TRACE',
    201: 'POST',
    204: 'PUT PATCH DELETE OPTIONS',
    ...everywhere(400, 401, 403, 404, 405, 409, 422, 429, 500, 502, 503),
  },
};
const STATUSES = Array.from({ length: 500 }, (_, index) => String(100 + index));

describe.each(Object.entries(TABLES))('the %s table', (preset, table) => {
  test.each(table[500].split(' '))('holds for %s with every status', async (method) => {
    const responses = Object.fromEntries(STATUSES.map((status) => [status, bare]));
    const findings = await lintBoth(single(method.toLowerCase(), { responses }, V32), { preset });
    const reported = (rule) => findings.filter((finding) => finding.rule === rule).map(({ at }) => at.slice(-3));
    expect(reported('status-method')).toEqual(
      Object.keys(table).filter((status) => !table[status].split(' ').includes(method)),
    );
    expect(reported('status-standard')).toEqual(STATUSES.filter((status) => !table[status] && status !== '405'));
  });
});

testRule('status-method', {
  passes: {
    'an additional method': api(
      { '/books': { additionalOperations: { COPY: operation({ 204: bare, 409: failure(409) }) } } },
      V32,
    ),
    'an extension named x-query': api({ '/books': { 'x-query': operation({ 409: failure(409) }) } }, V31),
  },
  fails: {
    'GET with 409': [
      returning({ 409: failure(409) }),
      { says: 'GET may not return 409; the standard allows it on POST, PUT and PATCH. Remove it, or use 400 or 404.' },
    ],
    'DELETE with 200': [single('delete', operation()), { says: 'use 204' }],
    'a shared response, in each operation': [
      api(
        { '/a': { get: operation({ 409: to('responses/R') }) }, '/b': { get: operation({ 409: to('responses/R') }) } },
        { responses: { R: failure(409) } },
      ),
      { count: 2, at: '/a/get/responses/409' },
    ],
    'a shared map, on responses': [
      single('delete', { responses: to('#/x-usual') }, { 'x-usual': operation().responses }),
      { at: 'delete/responses' },
    ],
  },
});
