import { expect, test } from 'vitest';
import { commitAll, git, run, runJson } from '../../support/command.js';
import { api, bare, failure, operation, parameter, success, to } from '../../support/contracts.js';
import { lintBoth, lintOurs, rulesOf } from '../../support/engines.js';
import { folder } from '../../support/folder.js';
import { routerOf } from '../../support/routing.js';

const ANY = 'x-amazon-apigateway-any-method';
const azure = (paths, root) => api({}, { 'x-ms-paths': paths, ...root });
const incomplete = { responses: { 200: success() } };
const PLACES = [
  ['x-ms-paths', (get) => azure({ '/books?op=list': { get } }), 'GET /books?op=list'],
  [ANY, (any) => api({ '/books': { [ANY]: any } }), 'ANY /books'],
];

test.each(PLACES)('an operation under %s is linted', async (_key, contractOf, name) => {
  expect(await lintBoth(contractOf(operation()))).toEqual([]);
  expect(await lintBoth(contractOf(incomplete))).toMatchObject([
    { message: expect.stringContaining(`${name} does not document 500`) },
  ]);
  expect(
    await lintBoth(contractOf({ ...incomplete, 'x-guardia-ignore': { 'guardia-errors-documented': 'A mock.' } })),
  ).toEqual([]);
});

test.each(PLACES)('references and indents under %s are checked', async (_key, contractOf) => {
  expect(rulesOf(await lintOurs(contractOf(operation({ 404: to('responses/Gone') }))))).toEqual(['invalid-ref']);
  expect(rulesOf(await lintOurs(contractOf({ ...operation(), 404: failure(404) })))).toEqual(['parser']);
  const files = { 'api.yaml': contractOf(operation({ 404: to('other.yaml#/R') })), 'other.yaml': { R: bare } };
  expect(rulesOf(await lintBoth({ files }))).toEqual(['error-body']);
});

test.each(PLACES)('an operation under %s is fixed and reviewed', async (_key, contractOf, name) => {
  const where = folder({ 'api.json': contractOf(incomplete) });
  await run(where, 'api.json --fix --unsafe-fixes');
  expect((await runJson(where, 'api.json')).rules).toEqual([]);

  const repository = folder({ 'api.json': contractOf(operation()), 'empty.txt': api({}) });
  git(repository, 'init');
  commitAll(repository);
  git(repository, 'mv', '--force', 'empty.txt', 'api.json');
  const { status, stdout } = await run(repository, 'review --base main --fail-on-breaking api.json');
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining(name) });
});

test('either extension is reported at the wrong indent', async () => {
  expect(rulesOf(await lintOurs(api({ [ANY]: operation() })))).toEqual(['parser']);
  const components = { 'x-ms-paths': { '/books?a': { get: operation() } } };
  expect(rulesOf(await lintOurs(api({}, { components })))).toEqual(['parser']);
});

test('ANY may return what any one method may', async () => {
  const any = operation({ 201: success(), 204: bare, 409: failure(409) });
  expect(await lintBoth(api({ '/books': { [ANY]: any } }))).toEqual([]);
});

test('a key of x-ms-paths may be a query alone, and a parameter in its query asks for no 404', async () => {
  const get = operation({ 400: failure(400) }, { parameters: [parameter('query')] });
  expect(await lintBoth(azure({ '?p={p}': { get } }))).toEqual([]);
});

test('traffic finds both kinds of operation', () => {
  const paths = {
    '/books': { get: operation(), [ANY]: operation() },
    '/files/{proxy+}': { [ANY]: operation() },
    '/$default': { [ANY]: operation({}, { isDefaultRoute: true }) },
  };
  const route = routerOf(api(paths, { 'x-ms-paths': { '/books?op=count': { get: operation() } } }));
  const expected = {
    'GET /books': 'GET /books',
    'GET /books?op=count': 'GET /books?op=count',
    'POST /books': 'ANY /books',
    'HEAD /books': 'ANY /books',
    'DELETE /files/a/b': 'ANY /files/{proxy+}',
    'PUT /other/7': 'ANY /$default',
  };
  for (const [request, name] of Object.entries(expected)) expect(route(request).operation?.name, request).toBe(name);
});
