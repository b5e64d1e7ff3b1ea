import { Document } from '@stoplight/spectral-core';
import { Json, Yaml } from '@stoplight/spectral-parsers';
import { expect, test } from 'vitest';
import { withIndexedRanges } from '../../../functions/spectral/ranges.ts';
import { conflicting, TINY } from '../../support/contracts.js';

function* pathsIn(value, at = []) {
  yield* [at, [...at, 'absent']];
  if (typeof value === 'object' && value !== null)
    for (const key of Object.keys(value)) yield* pathsIn(value[key], [...at, key]);
}

test.each([
  [
    'YAML',
    Yaml,
    `${TINY}x-a: &a { b: [1, { c: 2 }], d: }\nx-b: { <<: *a, d: 1, e: *a }\nx-c:\nx-d: { f: 1, f: 2, 200: 3 }\n`,
  ],
  ['JSON', Json, JSON.stringify(conflicting(), null, 2)],
])("every range in %s is Spectral's own", (_name, parser, text) => {
  const document = new Document(text, parser);
  const ranges = (of) => [...pathsIn(document.data)].map((at) => of.getRangeForJsonPath(at, true));
  expect(ranges(withIndexedRanges(document))).toEqual(ranges(document));
});
