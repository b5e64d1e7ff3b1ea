import { expect, test } from 'vitest';
import { api, bare, failure, operation, returning, single, to } from '../../support/contracts.js';
import { lintBoth, rulesOf, testRule } from '../../support/engines.js';

const waiver = (rule = 'status-method') => ({ 'x-guardia-ignore': { [`guardia-${rule}`]: 'Clients rely on it.' } });
const conflict = { 409: failure(409) };
const waiving = (entries) => single('get', operation(conflict, { 'x-guardia-ignore': entries }));
const beside = ['status-method'];
const sharers = (first, second) =>
  api(
    {
      '/a': { get: operation({ 404: to('responses/R') }, first) },
      '/b': { get: operation({ 404: to('responses/R') }, second) },
    },
    { responses: { R: bare } },
  );

testRule('ignore-valid', {
  passes: {
    'a waiver on the root': returning(conflict, waiver()),
    'a waiver on the path item': api({ '/books': { ...waiver(), get: operation(conflict) } }),
    'a waiver on the operation': single('get', operation(conflict, waiver())),
    'a waiver on the response': returning({ 409: { ...failure(409), ...waiver() } }),
    'a waiver on a shared response': returning(
      { 404: to('responses/R') },
      { responses: { R: { ...bare, ...waiver('error-body') } } },
    ),
    "a waiver beside a response's reference": returning(
      { 404: { ...to('responses/R'), ...waiver('error-body') } },
      { responses: { R: bare } },
    ),
    'a waiver on every user of a shared response': sharers(waiver('error-body'), waiver('error-body')),
    "a waiver of the other preset's rule": returning({}, waiver('error-title')),
  },
  fails: {
    'on a response that nothing uses': [
      returning({}, { responses: { Spare: { ...bare, 'x-guardia-ignore': { nope: 'Why.' } } } }),
    ],
    'an unknown rule': [
      waiving({ 'guardia-status-methods': 'Why.' }),
      { beside, says: 'Did you mean guardia-status-method?' },
    ],
    'an id without its prefix': [waiving({ 'status-method': 'Why.' }), { beside, says: 'guardia-status-method?' }],
    'a blank reason': [
      waiving({ 'guardia-status-method': ' ' }),
      { beside, at: 'x-guardia-ignore/guardia-status-method' },
    ],
    'true for a reason': [waiving({ 'guardia-status-method': true }), { beside }],
    'a list': [waiving(['guardia-status-method']), { beside, at: 'x-guardia-ignore' }],
  },
});

test('a waiver does not reach past what lies below it', async () => {
  expect(rulesOf(await lintBoth(sharers(waiver('error-body'), {})))).toEqual(['error-body']);
  expect(
    rulesOf(await lintBoth(api({ '/a': { get: operation(conflict, waiver()) }, '/b': { get: operation(conflict) } }))),
  ).toEqual(['status-method']);
  expect(rulesOf(await lintBoth(single('get', operation(conflict, waiver('error-body')))))).toEqual(['status-method']);
});
