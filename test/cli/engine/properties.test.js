import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { describeFailure } from '../../../cli/files/user-error.ts';
import {
  api,
  bare,
  failure,
  jsonResponse,
  narrowed,
  operation,
  parameter,
  to,
  V31,
  withHeaders,
} from '../../support/contracts.js';
import { lintOurs } from '../../support/engines.js';

const BASE = parse(
  JSON.stringify(
    api(
      {
        '/a/{id}': {
          parameters: [parameter('path', 'id')],
          get: operation(
            { 404: to('responses/Gone'), 409: failure(409), 304: bare },
            { security: [{ oauth: ['read'] }] },
          ),
          post: operation(
            { 429: withHeaders(failure(429), 'Retry-After'), '4XX': bare },
            { 'x-guardia-ignore': { 'guardia-status-explicit': 'Legacy.' } },
          ),
        },
      },
      {
        ...V31,
        responses: {
          Gone: jsonResponse({ schema: narrowed({ code: { enum: ['ERR404_NOT_FOUND'] }, reason: { const: 'NOPE' } }) }),
        },
      },
    ),
  ),
);

function* placesIn(value, at = []) {
  if (at.length > 0) yield at;
  if (typeof value === 'object' && value !== null)
    for (const key of Object.keys(value)) yield* placesIn(value[key], [...at, key]);
}

const values = fc.oneof(
  fc.constantFrom(
    undefined,
    null,
    true,
    0,
    '',
    [],
    {},
    [null],
    { $ref: '#' },
    { $ref: 1 },
    { toString: 1 },
    [{ toString: 1 }],
    { $ref: '#/paths' },
    to('responses/Gone'),
    { allOf: [to('schemas/Errors')] },
  ),
  fc.jsonValue({ maxDepth: 2 }),
);

const mutants = (places) =>
  fc.array(fc.tuple(fc.constantFrom(...places), values), { minLength: 1, maxLength: 3 }).map((edits) => {
    const contract = structuredClone(BASE);
    for (const [place, value] of edits) {
      const owner = place.slice(0, -1).reduce((data, key) => data?.[key], contract);
      if (typeof owner === 'object' && owner !== null && place.at(-1) in owner)
        owner[place.at(-1)] = structuredClone(value);
    }
    return JSON.parse(JSON.stringify(contract));
  });

async function expectFindingsOrPlainError(input) {
  const outcome = await runOrFail(input);
  expect(outcome).not.toMatch(/unexpected failure|\[object Object\]/);
}

const runOrFail = (input) => lintOurs(input, { fixes: true, overviews: true }).then(JSON.stringify, describeFailure);

test('any mutation of the data gives findings or a plain error', async () => {
  await fc.assert(fc.asyncProperty(mutants([...placesIn(BASE)]), expectFindingsOrPlainError), {
    seed: 2,
    numRuns: 1000,
  });
});

test.each([stringify(BASE), JSON.stringify(BASE, null, 1)].map((text, index) => [['YAML', 'JSON'][index], text]))(
  'any mutation of %s text gives findings or a plain error',
  async (_name, text) => {
    const pieces = fc.constantFrom(
      '',
      '\n',
      '\t',
      '"',
      "'",
      ': ',
      '{',
      '[',
      '}',
      '&a ',
      '*a',
      '<<: ',
      '? ',
      '- ',
      '|',
      '\0',
      '\\',
      '---\n',
      '#',
      '!',
    );
    await fc.assert(
      fc.asyncProperty(fc.nat(text.length), fc.nat(40), pieces, (at, cut, piece) =>
        expectFindingsOrPlainError(text.slice(0, at) + piece + text.slice(at + cut)),
      ),
      { seed: 3, numRuns: 400 },
    );
  },
);

function shuffled(value, random) {
  if (Array.isArray(value)) return value.map((item) => shuffled(item, random));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, shuffled(item, random), random.next().value]);
  return Object.fromEntries(entries.sort((left, right) => left[2] - right[2]));
}

/** The components go to a file of their own. */
function split({ components, ...root }) {
  const far = JSON.stringify(root).replaceAll('"#/components/', '"parts/all.json#/components/');
  return { files: { 'api.yaml': far, 'parts/all.json': { components } } };
}

test('the same contract as YAML or JSON, reordered or split, gives the same findings', async () => {
  const places = [...placesIn(BASE)].filter((place) => place.length > 2);
  const isWhole = (contract) => !/"\$ref":"#(?:\/paths)?"/.test(JSON.stringify(contract));
  const verdict = async (input) =>
    (await lintOurs(input))
      .map(({ rule, message, at }) => `${rule} ${at.replace(/^[^#]*/, '')} ${message.replace('parts/all.json', '')}`)
      .sort();
  await fc.assert(
    fc.asyncProperty(
      mutants(places).filter(isWhole),
      fc.infiniteStream(fc.noBias(fc.nat())),
      async (contract, random) => {
        const expected = await verdict(contract);
        expect(await verdict(stringify(contract))).toEqual(expected);
        expect(await verdict(shuffled(contract, random))).toEqual(expected);
        expect(await verdict(split(contract))).toEqual(expected);
      },
    ),
    { seed: 4, numRuns: 150 },
  );
});
