import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const CODES = {
  no_order: { status: 404, message: 'No such order.' },
  no_item: { status: 404, message: 'No such item.' },
  locked: { status: 409, message: 'It is locked.' },
  later: { status: 409, message: 'Try later.', retry: 'after-delay' },
  either: { status: [403, 404], message: 'It is hidden.' },
  anywhere: { message: 'It went wrong.' },
};
const HEAD = 'openapi: 3.0.3\ninfo: { title: Orders, version: "1" }\npaths:\n';
const OK = "        '200': { description: Fine. }\n";
const operation = (path, responses = '', method = 'get') =>
  `  ${path}:\n    ${method}:\n      tags: [shop]\n      responses:\n${OK}${responses}`;
const ref = (section, name, up = './') => ({ $ref: `${up}errors.openapi.yaml#/components/${section}/${name}` });

function project(paths, more = {}, settings = {}) {
  const where = folder({
    'api.yaml': HEAD + paths,
    'errors.yaml': { codes: CODES },
    'team.yaml': {
      extends: 'http',
      body: { fields: { code: 'string', message: 'string' }, code: 'code', message: 'message' },
      statuses: { 409: ['POST'] },
    },
    'guardia-oas-lint.yaml': {
      contracts: ['api.yaml'],
      registry: ['errors.yaml'],
      preset: 'team.yaml',
      generate: ['errors.openapi.yaml'],
      ...settings,
    },
    ...more,
  });
  const data = (file = 'api.yaml') => parse(where.read(file), { merge: true });
  return {
    where,
    data,
    responses: (path, method = 'get') => data().paths[path][method].responses,
    async ok(args) {
      const result = await run(where, `registry ${args}`);
      expect(result.status, result.stderr).toBe(0);
      return result;
    },
    async refuses(args, message) {
      const before = where.read('api.yaml');
      const { status, stderr } = await run(where, `registry ${args}`);
      expect(stderr).toContain(message);
      expect([status, where.read('api.yaml')]).toEqual([2, before]);
    },
  };
}

const bodyOf = (response) => response.content['application/json'];

describe('registry attach and detach', () => {
  test.each([
    ['Somebody else is editing it.', false],
    ['Locked.', true],
  ])('give a title that repeats the code a finding only if the detail does too: %s', async (message, isReported) => {
    const { where, ok } = project(operation('/a', '', 'post'), {
      'errors.yaml': { codes: { locked: { status: 409, title: 'Locked', message } } },
      'team.yaml': {
        extends: 'http',
        body: { fields: { code: 'string' }, code: 'code', message: 'title', detail: 'detail' },
      },
    });
    await ok('attach locked --all');
    expect((await run(where, 'api.yaml')).stdout.includes('only repeats its code')).toBe(isReported);
  });

  test('do not say that the errors are in an operation of a generated contract that lacks them', async () => {
    const listed = `        '404': ${JSON.stringify(ref('responses', 'NoOrder'))}\n`;
    const { ok } = project(operation('/a', listed) + operation('/b'), {}, { generatedContracts: ['api.yaml'] });
    expect((await ok('attach no_order --all')).stdout).toContain('except in the skipped operations');
  });

  test('go from a reference to a oneOf and back, and write the components', async () => {
    const { where, ok, responses } = project(operation('/a'));
    const original = where.read('api.yaml');
    expect((await ok('attach no_order --to /a')).stdout).toContain('created  errors.openapi.yaml');
    expect(responses('/a')[404]).toEqual(ref('responses', 'NoOrder'));
    const single = where.read('api.yaml');
    await ok('attach no_item --to /a');
    expect(bodyOf(responses('/a')[404]).schema).toEqual({
      oneOf: [ref('schemas', 'NoOrder'), ref('schemas', 'NoItem')],
    });
    expect((await ok('attach no_item --to /a')).stdout).toBe('The errors are already there.\n');
    await ok('attach either --status 404 --to /a');
    expect(bodyOf(responses('/a')[404]).schema.oneOf).toHaveLength(3);
    await ok('detach no_item either --from /a');
    expect(where.read('api.yaml')).toBe(single);
    await ok('detach no_order --all');
    expect(where.read('api.yaml')).toBe(original);
  });

  test('keep the text of a schema and an example that were written by hand', async () => {
    const written = `        '404': # gone
          description: Ours.
          headers:
            X-Trace: { schema: { type: string } }
          content:
            application/json:
              schema:
                # first
                type: object
                required: [code, message] # both
                properties:
                  code: { type: string }
                  message: { type: string }
              example:
                code: no_item # usual
                message: No such item.
`;
    const { where, ok, refuses, responses } = project(operation('/a', written));
    await ok('attach no_order no_item --to /a');
    expect(where.read('api.yaml')).toContain(`              schema:
                # first
                anyOf:
                  - type: object
                    required: [code, message] # both
                    properties:
                      code: { type: string }
                      message: { type: string }
                  - $ref: './errors.openapi.yaml#/components/schemas/NoOrder'
              examples:
                example:
                  value:
                    code: no_item # usual
                    message: No such item.
                NoOrder:
`);
    expect(responses('/a')[404]).toMatchObject({ description: 'Ours.', headers: { 'X-Trace': {} } });
    await ok('attach either --status 404 --to /a');
    expect(bodyOf(responses('/a')[404]).schema.anyOf[1].oneOf).toHaveLength(2);
    await refuses('detach no_item --from /a', 'spells out no_item');
    await ok('detach no_order either --from /a');
    expect(where.read('api.yaml')).not.toContain('errors.openapi');
    for (const comment of ['gone', 'first', 'both', 'usual']) expect(where.read('api.yaml')).toContain(`# ${comment}`);
  });

  test('restore a reference to a schema of the contract, with its comment', async () => {
    const written = `        '404':
          description: Ours.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error' # any error
components:
  schemas:
    Error: { type: object }
`;
    const { where, ok, data } = project(operation('/a', written));
    const original = data();
    await ok('attach no_order --all');
    await ok('detach no_order --all');
    expect(data()).toEqual(original);
    expect(where.read('api.yaml')).toContain('# any error');
  });

  test('give a body to a response that has none, and take it away again', async () => {
    const { where, ok, responses } = project(operation('/a', "        '409':\n          description: Ours.\n", 'post'));
    const original = where.read('api.yaml');
    await ok('attach later --to /a');
    expect(responses('/a', 'post')[409]).toMatchObject({
      description: 'Ours.',
      headers: { 'Retry-After': { required: true } },
    });
    await ok('attach locked --to /a');
    expect(responses('/a', 'post')[409].headers['Retry-After'].required).toBeUndefined();
    await ok('detach later locked --from /a');
    expect(where.read('api.yaml')).toBe(original);
  });

  test('copy a shared response for one operation, and edit it in place for all', async () => {
    const shared = "        '404':\n          $ref: '#/components/responses/Gone' # shared\n";
    const paths = `${operation('/a', shared)}${operation('/b', shared)}components:\n  responses:\n    Gone:\n      description: Gone.\n`;
    const one = project(paths);
    await one.ok('attach no_order --to /a');
    expect(one.responses('/a')[404].description).toBe('Gone.');
    expect(one.data().components.responses.Gone).toEqual({ description: 'Gone.' });
    expect(one.where.read('api.yaml').match(/# shared/g)).toHaveLength(2);
    const all = project(paths);
    await all.ok('attach no_order --tag shop');
    expect(all.responses('/a')[404]).toEqual({ $ref: '#/components/responses/Gone' });
    expect(bodyOf(all.data().components.responses.Gone).schema).toEqual(ref('schemas', 'NoOrder'));
  });

  test('edit a path item in another file only when every path that shares it is named', async () => {
    const { ok, refuses, data } = project('  /a: { $ref: paths/item.yaml }\n  /b: { $ref: paths/item.yaml }\n', {
      'paths/item.yaml': `get:\n      responses:\n${OK}`,
    });
    await refuses('attach no_order --to /a', 'shares its definition with GET /b');
    await ok('attach no_order --to /a --to /b');
    expect(data('paths/item.yaml').get.responses[404]).toEqual(ref('responses', 'NoOrder', '../'));
  });

  test('do not change a contract that shares a file with the one that is named', async () => {
    const paths = '  /a: { $ref: item.yaml }\n';
    const more = { 'other.yaml': HEAD + paths, 'item.yaml': `get:\n      responses:\n${OK}` };
    const { refuses } = project(paths, more, { contracts: ['api.yaml', 'other.yaml'] });
    await refuses('attach no_order --to /a --contract api.yaml', 'GET /a in other.yaml');
  });

  test('replace a YAML alias or a merged status with a copy, and refuse to edit an anchor', async () => {
    const { ok, refuses, responses } = project(
      `${operation('/a', "        '404': &gone\n          description: Gone.\n")}${operation('/b', "        '404': *gone\n")}` +
        `  /c:\n    get:\n      responses: &all\n${OK}        '404': { description: Lost. }\n` +
        '  /d:\n    get:\n      responses: *all\n  /e:\n    get:\n      responses:\n        <<: *all\n',
    );
    await refuses('attach no_order --to /a', 'YAML anchor');
    await refuses('attach no_order --to /c', 'GET /d');
    await ok('attach no_order --to /b --to /d --to /e');
    for (const path of ['/a', '/c']) expect(responses(path)[404].content).toBeUndefined();
    for (const path of ['/b', '/d', '/e'])
      expect(bodyOf(responses(path)[404]).schema).toEqual(ref('schemas', 'NoOrder'));
  });

  test.each([undefined, 2])('edit JSON with the indent %s', async (indent) => {
    const schema = { type: 'object', properties: { code: { type: 'string' } } };
    const example = { code: 'no_item', message: 'No such item.' };
    const responses = { 404: { description: 'Ours.', content: { 'application/json': { schema, example } } } };
    const api = JSON.stringify({ ...parse(HEAD), paths: { '/a': { get: { responses } } } }, null, indent);
    const { where, ok } = project('', { 'api.json': api }, { contracts: ['api.json'] });
    await ok('attach no_order --all');
    const result = JSON.parse(where.read('api.json'));
    expect(bodyOf(result.paths['/a'].get.responses[404])).toEqual({
      schema: { anyOf: [schema, ref('schemas', 'NoOrder')] },
      examples: { example: { value: example }, NoOrder: ref('examples', 'NoOrder') },
    });
    expect(where.read('api.json')).toBe(JSON.stringify(result, null, indent));
  });

  test('skip the methods that may not return the status when many operations are named', async () => {
    const { where, ok, responses } = project(
      operation('/a/x') + operation('/a', '', 'post') + operation('/ab', '', 'post'),
    );
    const original = where.read('api.yaml');
    expect((await ok('attach locked --to /a/** --dry-run')).stdout).toContain("+        '409':");
    expect(where.read('api.yaml')).toBe(original);
    expect((await ok('attach locked --to /a/**')).stderr).toContain('Skipped GET /a/x: GET may not return 409');
    expect(responses('/a', 'post')[409]).toEqual(ref('responses', 'Locked'));
    expect(responses('/ab', 'post')[409]).toBeUndefined();
  });

  test.each([
    ['no_item no_ordr --all', 'Did you mean no_order?'],
    ['no_item --to listOrdrs', 'Did you mean listOrders?'],
    ['no_item --tag shops', 'Did you mean shop?'],
    ['no_item locked --to listOrders', 'GET may not return 409'],
    ['either --all', 'Choose one with --status'],
    ['anywhere --all', 'has no status'],
    ['no_item --all --status 400', 'is registered for 404'],
    ['no_item', 'name the operations'],
  ])('refuse %s', async (args, message) => {
    await project(`${operation('/a')}      operationId: listOrders\n`).refuses(`attach ${args}`, message);
  });

  test('leave a generated contract alone', async () => {
    const { refuses } = project(operation('/a'), {}, { generatedContracts: ['api.yaml'] });
    await refuses('attach no_item --all', 'openapiResponses');
  });
});

test('attach says which fields of a hand-written schema become optional', async () => {
  const requiring = (...names) => {
    const properties = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
    const content = { 'application/json': { schema: { type: 'object', required: names, properties } } };
    return `        '404': ${JSON.stringify({ description: 'Missing.', content })}\n`;
  };
  const { ok } = project(
    operation('/a', requiring('code', 'message', 'traceId')) + operation('/b', requiring('code', 'message')),
  );
  for (const flag of [' --dry-run', ''])
    expect((await ok(`attach no_order --to /a${flag}`)).stderr).toMatch(
      /GET \/a 404: .*is optional.*breaking.*traceId/,
    );
  expect((await ok('attach no_order --to /b')).stderr).toBe('');
});
