import { load } from 'js-yaml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runJson } from '../support/command.js';
import { folder } from '../support/folder.js';
import { attachedProject, STANDARDS } from './openapi-tools/projects.js';
import { openapiTypescript, redocly, spectral, startPrism, tsc } from './openapi-tools/tools.js';

/** A finding in the components file also says not to edit that file, which does not apply to a bundle. */
const withoutAdvice = (message) => message.replace(/ This file is generated, so do not edit it\..*/, '');

describe.each([
  ['problem', '3.0.3', 'errors.openapi.yaml'],
  ['problem', '3.1.0', 'errors.openapi.json'],
  ['guardia', '3.0.3', 'errors.openapi.json'],
  ['guardia', '3.1.0', 'errors.openapi.yaml'],
])('attached errors under the %s preset, OpenAPI %s and %s', (name, openapi, components) => {
  const standard = STANDARDS[name];
  const { names, key, mediaType } = standard;
  let where;
  beforeAll(async () => {
    where = await attachedProject(standard, openapi, components);
  });
  afterAll(() => where?.remove());

  /** A copy of the contract whose components have a wrong example, to show that a tool checks them. */
  function writeMistyped() {
    const mistype = (property, value) => (property === 'balance' && value === 30 ? 'thirty' : value);
    where.write({
      'mistyped/api.yaml': where.read('api.yaml'),
      [`mistyped/${components}`]: JSON.stringify(load(where.read(components)), mistype),
    });
  }

  test("Redocly's recommended rules find nothing", async () => {
    writeMistyped();
    const lint = async (file) => JSON.parse((await redocly(where, `lint ${file} --format json`)).stdout).problems;
    expect(await lint('api.yaml')).toEqual([]);
    const rules = (await lint('mistyped/api.yaml')).map(({ ruleId }) => ruleId);
    expect(rules).toContain('no-invalid-media-type-examples');
  });

  test('spectral:oas finds nothing', async () => {
    writeMistyped();
    where.write({ 'oas.yaml': 'extends: spectral:oas\n' });
    const { stdout } = await spectral(
      where,
      'lint api.yaml mistyped/api.yaml --ruleset oas.yaml --format json --quiet',
    );
    const findings = JSON.parse(stdout);
    expect(findings.filter(({ source }) => !source.includes('/mistyped/'))).toEqual([]);
    expect(findings.map(({ code }) => code)).toContain('oas3-valid-media-example');
  });

  test("the contract that Redocly bundles has the same findings, also after the registry's errors change", async () => {
    const files = ['api.yaml', components, 'preset.yaml', 'errors.yaml', 'guardia-oas-lint.yaml'];
    const copy = folder(Object.fromEntries(files.map((file) => [file, where.read(file)])));
    const { status, stderr } = await redocly(copy, 'bundle api.yaml --output bundled.yaml');
    expect(status, stderr).toBe(0);
    expect(copy.read('bundled.yaml')).not.toContain(`${components}#`);

    async function expectSameFindings() {
      const findingsOf = async (file) =>
        (await runJson(copy, file)).findings.map(
          ({ code, severity, message }) => `${code} ${severity} ${withoutAdvice(message)}`,
        );
      const unbundled = (await findingsOf('api.yaml')).sort();
      expect((await findingsOf('bundled.yaml')).sort()).toEqual(unbundled);
      return unbundled.join('\n');
    }

    // The contract has a deprecated error, and no 500.
    expect(await expectSameFindings()).toMatch(
      /^(?:guardia-error-deprecated .*\n)+(?:.* does not document 500.*\n?){2}$/,
    );
    const changed = copy.read('errors.yaml').replace(names.expired, names.expired.slice(0, -1));
    copy.write({ 'errors.yaml': changed.replaceAll('balance', 'funds') });
    const findings = await expectSameFindings();
    expect(findings).toContain(names.expired);
    expect(findings).toContain('funds');
  });

  test('the types from openapi-typescript narrow to the fields of one error', async () => {
    const generated = await openapiTypescript(where, 'api.yaml --output api.ts');
    expect(generated.status, generated.stderr).toBe(0);
    where.write({
      'client.ts': `import type { paths } from './api';

type Body<Path extends keyof paths> = paths[Path]['get']['responses'][402]['content']['${mediaType}'];

export function ofSeveral(body: Body<'/orders'>): number {
  const error = ${standard.errorOf};
  // @ts-expect-error: only one of the errors has this field.
  error.balance satisfies number;
  // @ts-expect-error: the operation does not return this error under 402.
  if (error.${key} === '${names.limit}') return 0;
  if (error.${key} === '${names.credit}') {
    // @ts-expect-error: the field is a number, not "any".
    error.balance satisfies string;
    error.accounts satisfies string[] | undefined;
    error.frozen satisfies boolean | null | undefined;
    return error.balance;
  }
  error.${key} satisfies '${names.expired}';
  return error.expired.length;
}

export const ofOne = (body: Body<'/invoices'>): number => ${standard.errorOf}.balance;
`,
    });
    const checked = await tsc(where, '--strict --noEmit --lib es5 --skipDefaultLibCheck client.ts');
    expect(checked).toMatchObject({ status: 0, stdout: '' });
  });

  test("Prism's mock answers with the examples", async () => {
    const address = await startPrism(where, 'api.yaml');
    async function get(path, status, example) {
      const prefer = example ? `code=${status}, example=${example}` : `code=${status}`;
      const response = await fetch(`${address}${path}`, { headers: { prefer } });
      const body = await response.json();
      expect(response.status, JSON.stringify(body)).toBe(status);
      expect(response.headers.get('content-type')).toContain(mediaType);
      // Prism checks its own answer against the schema, and reports a mismatch in this header.
      expect(response.headers.get('sl-violations')).toBeNull();
      return { body, headers: response.headers, name: (body.errors?.[0] ?? body)[key] };
    }

    expect((await get('/invoices', 402)).body).toMatchObject(standard.creditBody);
    const { examples } = load(where.read('api.yaml')).paths['/orders'].get.responses[402].content[mediaType];
    const answers = await Promise.all(Object.keys(examples).map((example) => get('/orders', 402, example)));
    expect(answers.map((answer) => answer.name).sort()).toEqual([names.expired, names.credit]);
    const limited = await get('/orders', 429);
    expect(limited.name).toBe(names.limit);
    expect(limited.headers.get('retry-after')).toMatch(/^\d+$/);
  });
});
