import { expect, test } from 'vitest';
import { api, bare, failure, operation, parameter, registry, to } from '../../../support/contracts.js';
import { fixInMemory } from '../../../support/fixes.js';

const registering = (...names) => ({
  'x-known-errors': registry({
    ERR404_NOT_FOUND: { reasons: Object.fromEntries(names.map((name) => [name, { message: 'Nothing is there.' }])) },
  }),
});

/** Fixes a contract, and returns a function that gives the reasons of one response. */
async function fixed(paths, root) {
  const { data, rules } = await fixInMemory({ 'api.json': api(paths, root) });
  const contract = data['api.json'];
  const reasons = (path, status, method = 'get') => {
    const written = contract.paths[path][method].responses[status];
    const response = written.$ref ? contract.components.responses[written.$ref.split('/').pop()] : written;
    const { example, examples = {} } = response.content['application/json'];
    return example ? [example.errors[0].reason] : Object.keys(examples);
  };
  return { rules, reasons };
}

const get = (responses, more) => ({ get: operation(responses, more) });
const company = ['PAYMENT_NOT_FOUND', 'CUSTOMER_NOT_FOUND', 'BATCH_NOT_FOUND'];

test('each resource gets its own reason, and one that has none keeps its finding', async () => {
  const paths = { '/ledgers/{id}': get(), '/batches/{id}': get({ 404: bare }), '/books/{id}': get() };
  const { rules, reasons } = await fixed(paths, registering(...company));
  expect(Object.keys(paths).map((path) => reasons(path, 404))).toEqual([['LEDGER_NOT_FOUND'], ['BATCH_NOT_FOUND'], []]);
  expect(rules).toEqual(['error-listed']);
});

test('a reason that the contract uses for the resource comes first, and then a general one', async () => {
  const paths = { '/ledgers/{id}': { ...get(), put: operation({ 404: failure(404) }) }, '/payments/{id}': get() };
  const { reasons } = await fixed(paths, registering(...company, 'RESOURCE_NOT_FOUND'));
  expect([reasons('/ledgers/{id}', 404), reasons('/payments/{id}', 404)]).toEqual([
    ['LEDGER_NOT_FOUND'],
    ['RESOURCE_NOT_FOUND'],
  ]);
});

test('the shared response of one resource is not given to another', async () => {
  const paths = { '/ledgers/{id}': get({ 404: to('responses/NotFound') }), '/payments/{id}': get() };
  const { reasons } = await fixed(paths, { ...registering(...company), responses: { NotFound: failure(404) } });
  expect(reasons('/payments/{id}', 404)).toEqual(['PAYMENT_NOT_FOUND']);
});

test('a response that two resources share lists the reason of neither', async () => {
  const shared = get({ 404: to('responses/Gone') });
  const { rules } = await fixed(
    { '/ledgers/{id}': shared, '/payments/{id}': shared },
    { ...registering(...company), responses: { Gone: bare } },
  );
  expect(rules).toEqual(['error-listed']);
});

test('a GET gets no idempotency reason, even from the response that the contract shares', async () => {
  const parameters = [parameter('header', 'Idempotency-Key')];
  const Invalid = failure(400, { code: 'ERR400_MISSING_OR_MALFORMED_HEADER', reason: 'IDEMPOTENCY_KEY_REQUIRED' });
  const paths = {
    '/books': { parameters, ...get(), post: operation({ 400: to('responses/Invalid') }), put: operation() },
  };
  const { reasons } = await fixed(paths, { responses: { Invalid } });
  expect([reasons('/books', 400), reasons('/books', 400, 'put')]).toEqual([
    ['INVALID_PARAMETER_FORMAT'],
    ['IDEMPOTENCY_KEY_REQUIRED'],
  ]);
});
