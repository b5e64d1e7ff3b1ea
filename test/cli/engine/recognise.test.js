import { describe, expect, test } from 'vitest';
import { runJob } from '../../../cli/engine/run.ts';
import { jobFor } from '../../support/engines.js';

const BODY = 'info:\n  title: Ledgers\npaths:\n  /a:\n    get: {}\n';

/** Lints a file as if it had been found in a folder. */
function found(text, name = 'api.yaml') {
  return runJob({ ...jobFor({ files: { [name]: text } }), targets: [{ file: `/work/${name}`, named: false }] });
}

describe('a contract is never skipped', () => {
  test.each([
    ['openapi: v3.0.3', 'Write openapi: 3.0.3'],
    ['swagger: 3.0.1', 'Write openapi: 3.0.1'],
    ['openapi: "2.0"', 'Write swagger: "2.0"'],
    ['openapi: $VERSION', 'is a template'],
    ['openapi: "{{ v }}"', 'is a template'],
    ['openapi: "@v@"', 'is a template'],
    ['openapi: 303', 'not supported'],
    ['openapi: 3.3.0', 'not supported'],
    ['openapi: latest', 'not supported'],
    ['openapi: true', 'not supported'],
    ['openapi:', 'has no value'],
    ['OpenAPI: 3.0.3', 'Write "openapi"'],
    ['\u00a0openapi: 3.0.3', 'U+00A0'],
    ['', 'no version'],
  ])('with %j it is a user error', async (line, says) => {
    await expect(found(`${line}\n${BODY}`)).rejects.toThrow(says);
  });

  test.each([
    `openapi: v3.0.3\n${BODY}a: [`,
    `${BODY}a: [`,
    `kind: Service\n---\nopenapi: 3.0.3\n${BODY}`,
    '  openapi: 3.0.3\n  paths: [',
    '{"info": {}, "paths": {"/a": {},}, "openapi": "3.0.3"]',
    '{"definitions": {"a": {}, "info": {}, "paths": {}, "swagger": "2.0"}',
  ])('%j does not parse', async (text) => {
    expect((await found(text)).findings).toMatchObject([{ code: 'parser' }]);
  });

  test('nor is a Git LFS pointer that is named like one', async () => {
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 1\n`;
    await expect(found(pointer, 'openapi.json')).rejects.toThrow('LFS');
    expect((await found(pointer, 'data.json')).skipped[0].reason()).toContain('LFS');
  });

  test.each(['{{ v }}', '@v@', '%V%'])('the template %s is named as the cause', async (version) => {
    const { findings } = await found(`openapi: ${version}\n${BODY}`);
    expect(findings).toMatchObject([{ code: 'parser', message: expect.stringContaining('The version is a template') }]);
  });
});

test.each([
  [
    'a SAM template',
    'Resources:\n  Api:\n    Name: !Ref Stage\n    Body:\n      openapi: 3.0.1\n      paths:\n        /a: {}',
  ],
  ['manifests', 'kind: ConfigMap\ndata:\n  api: |\n    openapi: 3.0.1\n    paths:\n      /a: {}\n---\nkind: Service'],
  ['a Backstage entry', 'kind: API\nspec:\n  type: openapi\n  definition: |\n    openapi: 3.0.0\n---\nkind: System'],
  ['a Helm template', '{{- if .Values.on }}\nkind: ConfigMap\ndata:\n  api: |\n    openapi: 3.0.1\n{{- end }}'],
  ['Helm values', 'replicaCount: 2\nopenapi:\n  enabled: true\npaths:\n  - /api'],
  ['Helm values with a version', 'replicaCount: 2\nswagger: 5.17.14\nhost: a'],
  ['settings with a version', 'openapi: 3.0.1\noutput: gen'],
  ['a generator config', 'openapi: ./api.yaml\npaths:\n  out: gen'],
  ['package.json', '{"name": "a", "openapi": "3.1.0", "dependencies": {"swagger": "2.0.0"}}', 'package.json'],
  ['JSON with comments', '// a\n{"a": {"openapi": "3.0.0", "info": {}},}', 'settings.json'],
  ['AsyncAPI', 'asyncapi: 3.0.0\ninfo: { title: Not openapi }'],
  ['a part of a contract', 'paths:\n  /a:\n    get: {}'],
])('%s is skipped', async (_name, text, name) => {
  const { contracts, skipped } = await found(text, name);
  expect(contracts).toEqual([]);
  expect(skipped.map(({ reason }) => reason())).toEqual([expect.stringMatching(/^it has /)]);
});
