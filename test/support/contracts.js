// A clean contract in pieces. A test breaks one thing in it.

export const string = { type: 'string' };
export const to = (pointer) => ({ $ref: pointer.includes('#') ? pointer : `#/components/${pointer}` });

export function errorItem(properties = {}, required = ['code', 'reason', 'message']) {
  return { type: 'object', required, properties: { code: string, reason: string, message: string, ...properties } };
}

export function errorsOf(items = errorItem()) {
  return { type: 'object', required: ['errors'], properties: { errors: { type: 'array', items } } };
}

/** The shared envelope, with these fields of its items narrowed. */
export function narrowed(properties) {
  return { allOf: [to('schemas/Errors'), { properties: { errors: { items: { properties } } } }] };
}

const USUAL = {
  400: ['ERR400_INVALID_PARAMETER', 'SORT_INVALID'],
  401: ['ERR401_UNAUTHORIZED', 'BAD_TOKEN'],
  403: ['ERR403_FORBIDDEN', 'NO_SCOPE'],
  404: ['ERR404_NOT_FOUND', 'LEDGER_NOT_FOUND'],
  409: ['ERR409_SERVER_STATE_CONFLICT', 'LEDGER_NAME_ALREADY_IN_USE'],
  429: ['ERR429_RATE_LIMITED', 'TOO_FAST'],
  500: ['ERR500_INTERNAL_ERROR', 'CRASHED'],
  503: ['ERR503_SERVICE_UNAVAILABLE', 'DRAINING'],
};

export function example(status, fields = {}) {
  const [code, reason] = USUAL[status];
  return { errors: [{ code, reason, message: 'That did not work.', ...fields }] };
}

export const bare = { description: 'Nothing.' };
export const jsonResponse = (media, more = {}) => ({ ...bare, content: { 'application/json': media }, ...more });
export const success = () => jsonResponse({ schema: { type: 'object' } });
export const failure = (status, fields) =>
  jsonResponse({ schema: to('schemas/Errors'), example: example(status, fields) });
export const withHeaders = (response, ...names) => ({
  ...response,
  headers: Object.fromEntries(names.map((name) => [name, { schema: string }])),
});
export const parameter = (place, name = 'p') => ({ name, in: place, schema: string });

export function registry(codes = {}) {
  const usual = [401, 403, 429, 500, 503].map((status) => [
    USUAL[status][0],
    { reasons: { [USUAL[status][1]]: { message: 'It failed.' } } },
  ]);
  return { extends: 'guardia', codes: { ...Object.fromEntries(usual), ...codes } };
}

export const operation = (responses = {}, more = {}) => ({
  responses: { 200: success(), 500: failure(500), ...responses },
  ...more,
});

export function api(paths, { schemas, responses, components, ...root } = {}) {
  return {
    openapi: '3.0.3',
    info: { title: 'Books', version: '1' },
    'x-known-errors': registry(),
    paths,
    components: { schemas: { Errors: errorsOf(), ...schemas }, responses, ...components },
    ...root,
  };
}

export const single = (method, definition, root) => api({ '/books': { [method]: definition } }, root);

/** A GET with these responses beside its 200 and 500. */
export const returning = (responses, root) => single('get', operation(responses), root);

/** A GET whose 404 has this schema and a sound example. */
export const shaped = (schema, root) => returning({ 404: jsonResponse({ schema, example: example(404) }) }, root);

/** A GET whose 404 has this schema and no example. */
export const listing = (schema, root) => returning({ 404: jsonResponse({ schema }) }, root);

export function swagger(responses, more = {}, root = {}) {
  const usual = {
    200: { ...bare, schema: string },
    500: { ...bare, schema: errorsOf(), examples: { 'application/json': example(500) } },
  };
  const paths = { '/books': { get: { responses: { ...usual, ...responses }, ...more } } };
  return { swagger: '2.0', info: { title: 'Books', version: '1' }, 'x-known-errors': registry(), paths, ...root };
}

export function flatFailure(properties = {}, sample = undefined) {
  const all = { error: string, message: string, ...properties };
  return jsonResponse({ schema: { type: 'object', required: Object.keys(all), properties: all }, example: sample });
}

export const flat = (responses, method = 'get') => single(method, operation({ 500: flatFailure(), ...responses }));

export const V31 = { openapi: '3.1.0' };
export const V32 = { openapi: '3.2.0' };

/** A GET that answers 409, which is its one fault. */
export const conflicting = (root) => returning({ 409: failure(409) }, root);

/** In YAML, a GET with no 500: one finding, at `responses` on line 6. */
export const TINY = `openapi: 3.0.3
info: { title: Café, version: '1' }
paths:
  /books:
    get:
      responses:
        '200':
          description: Books.
          content: { application/json: { schema: { type: object } } }
`;
