import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runJob } from '../../../cli/engine/run.ts';
import { errorItem, errorsOf, example, jsonResponse, shaped, string, V31 } from '../../support/contracts.js';
import { jobFor, lintOurs } from '../../support/engines.js';
import { codeOf, model, posting, reasonOf } from '../../support/models.js';

const STATUSES = [400, 404, 409, 500];
const some = (values) => fc.shuffledSubarray(values, { minLength: 1 });
const several = (member) => fc.array(member, { minLength: 1, maxLength: 3 });
const often = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 6 }, rare);

const valuesOf = (pool) =>
  fc.oneof(
    fc.constant(string),
    some(pool).map((values) => ({ enum: values })),
    some(pool).map((values) => ({ anyOf: values.map((value) => ({ const: value })) })),
    some(pool).map((values) => ({ ...string, 'x-extensible-enum': values })),
    fc
      .tuple(fc.constantFrom('const', 'example', 'default'), fc.constantFrom(...pool))
      .map(([key, value]) => ({ ...string, [key]: value })),
  );
const codes = valuesOf(STATUSES.map(codeOf));
const reasons = valuesOf([...STATUSES.map(reasonOf), 'SHREDDED']);
const composed = (plain, extension, inner) =>
  fc.oneof(
    { maxDepth: 2 },
    plain,
    fc.tuple(fc.constantFrom('oneOf', 'anyOf', 'allOf'), several(inner)).map(([key, members]) => ({ [key]: members })),
    fc.tuple(inner, extension).map((allOf) => ({ allOf })),
    fc
      .tuple(plain, extension, inner, inner)
      .map(([own, condition, then, otherwise]) => ({ ...own, if: condition, then, else: otherwise })),
  );

const { root: schemas } = fc.letrec((tie) => ({
  item: composed(
    often(
      fc.oneof(
        some(STATUSES).map((statuses) => model(...statuses)),
        fc.constantFrom(...STATUSES).map(model),
        fc.record({ code: codes, reason: reasons }).map((fields) => errorItem(fields)),
      ),
      fc.constantFrom(
        errorItem({}, ['code', 'reason']),
        errorItem({ message: { type: ['string', 'null'] } }),
        errorItem({ message: {} }),
        { ...errorItem(), type: ['object', 'string'] },
        {},
      ),
    ),
    fc.record({ properties: fc.record({ code: codes, reason: reasons }, { requiredKeys: [] }) }),
    tie('item'),
  ),
  list: often(
    fc.record({ type: fc.constant('array'), items: tie('item') }),
    fc.record(
      {
        type: fc.constantFrom('array', ['array', 'null']),
        prefixItems: several(tie('item')),
        items: fc.oneof(fc.constant(false), tie('item')),
      },
      { requiredKeys: ['type', 'prefixItems'] },
    ),
  ),
  root: composed(
    fc.record({
      type: fc.constant('object'),
      required: often(fc.constant(['errors']), fc.constant([])),
      properties: fc.record({ errors: tie('list') }),
    }),
    fc.constantFrom({ required: ['errors'] }, errorsOf(), { example: example(404) }),
    tie('root'),
  ),
}));

/** Writes each schema again: reordered, and at random under a name, which equal schemas share, in one of two files. */
function relaid(responses, random) {
  const next = (bound) => random.next().value % bound;
  const shuffled = (list) =>
    list
      .map((item) => [next(1000), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const names = new Map();
  const files = { 'api.yaml': {}, 'parts.json': {} };
  const write = (schema) => {
    if (typeof schema !== 'object') return schema;
    const written = Object.fromEntries(
      shuffled(Object.entries(schema)).map(([key, value]) => {
        if (/^(?:all|any|one)Of$/.test(key)) return [key, shuffled(value).map(write)];
        if (/^(?:items|if|then|else)$/.test(key)) return [key, write(value)];
        if (key === 'properties')
          return [key, Object.fromEntries(Object.entries(value).map(([name, field]) => [name, write(field)]))];
        return [key, key === 'prefixItems' ? value.map(write) : key === 'enum' ? shuffled(value) : value];
      }),
    );
    if (next(3) === 0) return written;
    const content = JSON.stringify(schema);
    if (!names.has(content)) {
      const file = Object.keys(files)[next(2)];
      files[file][`S${names.size}`] = written;
      names.set(content, `${file}#/components/schemas/S${names.size}`);
    }
    return { $ref: names.get(content) };
  };
  const contract = contractOf(
    shuffled(responses).map(([status, schema, sample]) => [status, write(schema), sample]),
    files['api.yaml'],
  );
  return { files: { 'api.yaml': contract, 'parts.json': { components: { schemas: files['parts.json'] } } } };
}

const contractOf = (responses, named) =>
  posting(
    Object.fromEntries(
      responses.map(([status, schema, sample]) => [status, jsonResponse({ schema, example: sample })]),
    ),
    named,
    V31,
  );

async function failingRules(input) {
  // The copy shares no object, as if the contract had been written out.
  const { findings } = await runJob(jobFor(JSON.parse(JSON.stringify(input)), { overviews: true }));
  return [
    ...new Set(findings.flatMap(({ code, cells = [{}] }) => cells.map(({ status }) => `${status} ${code}`))),
  ].sort();
}

test('inlining, naming, splitting and reordering never change which rules fail for a status', async () => {
  const picks = fc.array(fc.tuple(fc.nat(), fc.boolean()), { minLength: 5, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(several(schemas), picks, fc.infiniteStream(fc.noBias(fc.nat())), async (pool, picked, random) => {
      const responses = [...STATUSES, 'default'].map((status, index) => {
        const [pick, hasExample] = picked[index];
        return [status, pool[pick % pool.length], hasExample && status !== 'default' ? example(status) : undefined];
      });
      expect(await failingRules(relaid(responses, random))).toEqual(await failingRules(contractOf(responses)));
    }),
    { seed: 11, numRuns: Number(process.env.RUNS ?? 150), endOnFailure: true },
  );
});

test('no body that a passed schema accepts breaks the envelope, by Ajv', async () => {
  const errors = STATUSES.map((status) => example(status).errors[0]);
  const broken = errors.flatMap((error) =>
    Object.keys(error).flatMap((field) => [undefined, null, 7].map((value) => ({ ...error, [field]: value }))),
  );
  const lists = [...broken, 'text', null, []].flatMap((bad) => [
    [bad],
    ...errors.flatMap((good) => [
      [good, bad],
      [good, good, good, bad],
    ]),
  ]);
  const bodies = JSON.parse(
    JSON.stringify([null, 'text', [], {}, ...[null, {}, ...lists].map((list) => ({ errors: list }))]),
  );
  const ajv = new Ajv({ strict: false, validateSchema: false, code: { optimize: false } });
  const verdicts = { passed: 0, failed: 0 };
  await fc.assert(
    fc.asyncProperty(schemas, async (schema) => {
      const findings = await lintOurs(shaped(schema, V31));
      const passes = !findings.some(({ rule }) => rule === 'error-envelope' || rule === 'error-fields');
      verdicts[passes ? 'passed' : 'failed']++;
      if (passes) expect(bodies.filter(ajv.compile(schema))).toEqual([]);
    }),
    { seed: 12, numRuns: Number(process.env.RUNS ?? 200) },
  );
  expect(Math.min(verdicts.passed, verdicts.failed)).toBeGreaterThan(20);
});
