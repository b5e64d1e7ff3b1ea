// The cases that the generated code of every language must pass, as plain data. Each names one of STANDARDS.
// Options have their TypeScript names, and every delay is in seconds.

const DOCS = 'https://example.com/errors/';
const strings = { type: 'array', items: { type: 'string' } };

const problem = {
  preset: {
    extends: 'problem',
    body: {
      mediaType: 'application/problem+json',
      fields: { code: 'string' },
      code: 'code',
      message: 'title',
      detail: 'detail',
      docs: 'type',
      status: 'status',
    },
  },
  registry: {
    docs: `${DOCS}{code}`,
    codes: {
      out_of_credit: {
        status: 402,
        retry: 'after-fix',
        title: { en: 'Not enough credit', pt: 'Sem saldo' },
        message: { en: 'You have {balance}, but this costs {cost}.', pt: 'Custa {cost}, e tem {balance}.' },
        params: { cost: 'integer' },
        fields: { balance: 'integer', accounts: { ...strings, optional: true } },
      },
      rejected: {
        status: 400,
        title: 'Rejected',
        message: '{text}|{amount}|{flag}|{tags}|{note}|{unit}|{other}',
        params: { text: 'string', amount: 'number', flag: 'boolean', tags: strings },
        fields: { note: { type: 'string', optional: true }, unit: { type: 'string', const: 'EUR' } },
      },
      invalid: {
        status: 422,
        title: 'Invalid request',
        fields: {
          problems: {
            type: 'array',
            items: {
              type: 'object',
              required: ['pointer'],
              properties: { pointer: { type: 'string' }, limit: { type: 'integer' } },
            },
          },
          part: { type: 'string', enum: ['body', 'query'], optional: true },
          counts: { type: 'object', additionalProperties: { type: 'integer' }, optional: true },
        },
      },
      too_far: {
        status: 400,
        message: 'Outside {area}.',
        params: { area: { type: 'object', required: ['city'], properties: { city: { type: 'string' } } } },
      },
      card_expired: { status: 402, retry: 'never', title: { en: 'The card has expired', pt: 'O cartão expirou' } },
      busy: {
        status: 500,
        retry: 'backoff',
        message: { en: 'Busy', 'es-MX': 'Ocupado', pt: 'Ocupada', 'zh-Hans': '简', 'zh-Hant': '繁' },
      },
      failure: { status: 500, retry: 'backoff', message: 'It failed at {step}.' },
    },
  },
};

const ERROR_INFO = { '@type': 'type.googleapis.com/google.rpc.ErrorInfo', domain: 'jobs.example.com' };

const google = {
  preset: {
    extends: 'http',
    body: {
      error: 'error',
      fields: { code: 'integer', status: 'string', message: 'string' },
      code: 'status',
      reason: 'details[].reason',
      reasonRequired: true,
      message: 'message',
      status: 'code',
      fieldsAt: 'details[].metadata',
      constants: { 'details[].@type': ERROR_INFO['@type'], 'details[].domain': ERROR_INFO.domain },
    },
  },
  registry: {
    codes: {
      NOT_FOUND: {
        status: 404,
        retry: 'never',
        fields: { service: { type: 'string', optional: true } },
        reasons: {
          JOB_GONE: { title: 'No such job', message: 'Job {job} is gone.', fields: { job: 'string' } },
          QUEUE_GONE: { title: 'No such queue' },
        },
      },
    },
  },
};

export const STANDARDS = { problem, google };

const problemBody = (code, status, title, more) => ({ type: DOCS + code, code, status, title, ...more });
const credit = (more) => problemBody('out_of_credit', 402, 'Not enough credit', more);
const invalid = (more) => problemBody('invalid', 422, 'Invalid request', more);
const info = (reason, metadata) => ({ ...ERROR_INFO, reason, ...(metadata && { metadata }) });
const googleBody = (message, ...details) => ({ error: { code: 404, status: 'NOT_FOUND', message, details } });
const under = (standard, cases) => cases.map((one) => ({ standard, ...one }));

/** Building: the whole body, and the listed headers. A header that is null must be absent. */
export const RESPONSES = [
  ...under('problem', [
    {
      about: 'sends the title, the filled message, the link and the fields, but no parameter',
      name: 'out_of_credit',
      options: { values: { balance: 30, cost: 50 } },
      status: 402,
      headers: { 'Content-Type': 'application/problem+json', 'Content-Language': 'en', Vary: 'Accept-Language' },
      body: credit({ detail: 'You have 30, but this costs 50.', balance: 30 }),
    },
    {
      about: 'translates both texts, and sends a zero and an optional field',
      name: 'out_of_credit',
      options: { language: 'pt', values: { balance: 0, cost: 50, accounts: ['a'] } },
      status: 402,
      headers: { 'Content-Language': 'pt' },
      body: credit({ title: 'Sem saldo', detail: 'Custa 50, e tem 0.', balance: 0, accounts: ['a'] }),
    },
    {
      about: "does not fill the caller's message, and still translates the title",
      name: 'out_of_credit',
      options: { language: 'pt', message: 'Pay {cost}.', values: { balance: 30, cost: 50 } },
      status: 402,
      headers: { 'Content-Language': null, Vary: 'Accept-Language' },
      body: credit({ title: 'Sem saldo', detail: 'Pay {cost}.', balance: 30 }),
    },
    {
      about: 'writes each kind of value as text, and fills in a constant',
      name: 'rejected',
      options: { values: { text: 'a', amount: 30, flag: true, tags: ['x', 'y'] } },
      status: 400,
      headers: { Vary: null },
      body: problemBody('rejected', 400, 'Rejected', { detail: 'a|30|true|x, y||EUR|{other}', unit: 'EUR' }),
    },
    {
      about: 'does not expand a value again',
      name: 'rejected',
      options: { values: { text: '{amount} $& %s \\1', amount: 0.5, flag: false, tags: [], note: '{text}' } },
      status: 400,
      headers: {},
      body: problemBody('rejected', 400, 'Rejected', {
        detail: '{amount} $& %s \\1|0.5|false||{text}|EUR|{other}',
        note: '{text}',
        unit: 'EUR',
      }),
    },
    {
      about: 'writes an object as compact JSON, and sends the message as the title if there is no title',
      name: 'too_far',
      options: { values: { area: { city: 'São <Paulo>' } } },
      status: 400,
      headers: {},
      body: problemBody('too_far', 400, 'Outside {"city":"São <Paulo>"}.'),
    },
    {
      about: 'sends nested fields, and no detail without a message',
      name: 'invalid',
      options: { values: { problems: [{ pointer: '/a', limit: 3 }, { pointer: '/b' }], part: 'body' } },
      status: 422,
      headers: {},
      body: invalid({ problems: [{ pointer: '/a', limit: 3 }, { pointer: '/b' }], part: 'body' }),
    },
    {
      about: "adds to the caller's Vary",
      name: 'card_expired',
      options: { language: 'pt', headers: { Vary: 'Origin' } },
      status: 402,
      headers: { 'Content-Language': 'pt', Vary: 'Origin, Accept-Language' },
      body: problemBody('card_expired', 402, 'O cartão expirou'),
    },
    ...['origin, accept-language', '*'].map((Vary) => ({
      about: `keeps the caller's Vary of "${Vary}"`,
      name: 'busy',
      options: { headers: { Vary } },
      status: 500,
      headers: { Vary },
      body: problemBody('busy', 500, 'Busy'),
    })),
    {
      about: "does not vary if the only text is the caller's",
      name: 'busy',
      options: { language: 'pt', message: 'Later.' },
      status: 500,
      headers: { 'Content-Language': null, Vary: null },
      body: problemBody('busy', 500, 'Later.'),
    },
    {
      about: 'keeps the braces of an entry without values',
      name: 'failure',
      options: {},
      status: 500,
      headers: { Vary: null },
      body: problemBody('failure', 500, 'It failed at {step}.'),
    },
  ]),
  ...under('google', [
    {
      about: "nests the fields, with the code's, beside the preset's constants",
      name: 'JOB_GONE',
      options: { values: { job: 'j1', service: 'batch' } },
      status: 404,
      headers: {},
      body: googleBody('Job j1 is gone.', info('JOB_GONE', { job: 'j1', service: 'batch' })),
    },
    {
      about: 'sends the title if there is no message, and no empty object of fields',
      name: 'QUEUE_GONE',
      options: {},
      status: 404,
      headers: {},
      body: googleBody('No such queue', info('QUEUE_GONE')),
    },
  ]),
];

/** An Accept-Language header, and the Content-Language of the error "busy" of the standard "problem". */
export const LANGUAGES = [
  ['', 'en'],
  ['*', 'en'],
  ['fr', 'en'],
  ['fr;q=0.9, PT-br;q=0.8, en;q=0.1', 'pt'],
  ['en;q=0.5, es', 'es-MX'],
  ['pt, es', 'pt'],
  ['zh-Hant-TW', 'zh-Hant'],
  ['zh-hans-cn', 'zh-Hans'],
  ['zh', 'zh-Hans'],
  ['zh, zh-Hans;q=0', 'zh-Hant'],
  ['zh-Hant, zh;q=0', 'zh-Hant'],
  ['pt;q=0', 'en'],
  ['pt-BR, pt;q=0', 'en'],
  ['en;q=0', 'es-MX'],
  ['fr, en;q=0, es;q=0', 'pt'],
  ['en;q=0, es;q=0, *', 'pt'],
  ['en;q=0, es;q=0, pt;q=0, zh;q=0', 'en'],
  ['constructor;;q=x,', 'en'],
].map(([header, language]) => ({ standard: 'problem', name: 'busy', header, language }));

/** Reading: the name, message and values of each known error in a body. */
export const READINGS = [
  ...under('problem', [
    {
      about: 'reads the fields, and no other member',
      body: credit({ balance: 30, accounts: ['a'], cost: 50, other: 1 }),
      errors: [{ name: 'out_of_credit', message: 'Not enough credit', values: { balance: 30, accounts: ['a'] } }],
    },
    ...['30', 1.5, true, null, {}].map((balance) => ({
      about: `leaves out ${JSON.stringify(balance)} in place of an integer`,
      body: credit({ balance, accounts: ['a'] }),
      errors: [{ name: 'out_of_credit', message: 'Not enough credit', values: { accounts: ['a'] } }],
    })),
    {
      about: 'leaves out a list with a wrong item',
      body: credit({ balance: 0, accounts: ['a', 1] }),
      errors: [{ name: 'out_of_credit', message: 'Not enough credit', values: { balance: 0 } }],
    },
    {
      about: 'reads nested fields',
      body: invalid({ problems: [{ pointer: '/a', limit: 3 }], part: 'query', counts: { a: 1 } }),
      errors: [
        {
          name: 'invalid',
          message: 'Invalid request',
          values: { problems: [{ pointer: '/a', limit: 3 }], part: 'query', counts: { a: 1 } },
        },
      ],
    },
    {
      about: 'leaves out an object without a required member, a value outside its enum and a wrong map',
      body: invalid({ problems: [{ limit: 3 }], part: 'header', counts: { a: 'one' } }),
      errors: [{ name: 'invalid', message: 'Invalid request', values: {} }],
    },
    {
      about: "falls back on the registry's text",
      body: { code: 'busy' },
      errors: [{ name: 'busy', message: 'Busy', values: {} }],
    },
    {
      about: "falls back on the registry's title",
      body: { code: 'out_of_credit' },
      errors: [{ name: 'out_of_credit', message: 'Not enough credit', values: {} }],
    },
    { about: 'skips an unknown error', body: { code: 'newer', balance: 30 }, errors: [] },
  ]),
  ...under('google', [
    {
      about: 'reads the fields beside the reason, not those of another detail',
      body: googleBody('Gone.', { metadata: { job: 'other' } }, info('JOB_GONE', { job: 'j1', service: 7 })),
      errors: [{ name: 'JOB_GONE', message: 'Gone.', values: { job: 'j1' } }],
    },
    {
      about: 'reads no fields from something that is not an object',
      body: googleBody('Gone.', info('JOB_GONE', ['job'])),
      errors: [{ name: 'JOB_GONE', message: 'Gone.', values: {} }],
    },
  ]),
];

const retry = (status, options, delay, { code, retryAfter, attempt = 1 } = {}) => ({
  standard: 'problem',
  response: { status, headers: retryAfter ? { 'Retry-After': retryAfter } : {}, body: code ? { code } : {} },
  attempt,
  options,
  delay,
});

/** Retrying. A delay of null means no retry. */
export const RETRIES = [
  retry(500, {}, 1, { code: 'busy' }),
  retry(500, {}, 4, { attempt: 3 }),
  retry(500, {}, null, { attempt: 4 }),
  retry(503, {}, 86400, { retryAfter: '86400' }),
  retry(500, { method: 'GET' }, 1),
  retry(500, { method: 'PUT' }, 1),
  retry(500, { method: 'DELETE' }, 1),
  retry(500, { method: 'POST' }, null, { code: 'busy' }),
  retry(503, { method: 'patch' }, null, { retryAfter: '2' }),
  retry(500, { method: 'POST', idempotent: true }, 1, { code: 'busy' }),
  retry(408, { method: 'POST' }, 1),
  retry(429, { method: 'PATCH' }, 2, { retryAfter: '2' }),
  retry(429, { method: 'POST', idempotent: true }, null, { code: 'card_expired' }),
  retry(503, { maxDelay: 60 }, null, { retryAfter: '86400' }),
  retry(503, { maxDelay: 60 }, 60, { retryAfter: '60' }),
  retry(500, { maxDelay: 3 }, null, { attempt: 3 }),
  // Jitter never takes a delay above the longest.
  retry(503, { maxDelay: 60, jitter: true }, 60, { retryAfter: '60' }),
];
