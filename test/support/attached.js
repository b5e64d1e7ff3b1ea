// A project whose contract refers to the generated components.
import { expect } from 'vitest';
import { run } from './command.js';
import { folder } from './folder.js';

export const COMPONENTS = 'errors.openapi.yaml';

export const REGISTRY = `docs: https://example.com/errors/{code}
codes:
  out_of_credit:
    status: 402
    title: Not enough credit
    retry: after-fix
    fields:
      balance: { type: integer, example: 30 }
  card_expired: { status: 402, title: The card has expired, retry: after-fix }
  failure: { status: 500, title: It failed, retry: backoff }
`;

const ref = (name) => `$ref: '${COMPONENTS}#/components/${name}'`;
const OTHERS = `'200':
          description: Done.
          content: { application/json: { schema: { type: string } } }
        '500':
          ${ref('responses/Failure')}`;

export const CONTRACT = `openapi: 3.0.3
info: { title: Orders, version: '1' }
paths:
  /orders:
    get:
      responses:
        ${OTHERS}
        '402':
          ${ref('responses/OutOfCredit')} # Ask billing.
  /cards:
    get:
      responses:
        ${OTHERS}
        '402':
          description: Payment Required
          content:
            application/problem+json:
              schema:
                oneOf:
                  - ${ref('schemas/OutOfCredit')}
                  - ${ref('schemas/CardExpired')}
              examples:
                OutOfCredit:
                  ${ref('examples/OutOfCredit')}
                CardExpired:
                  ${ref('examples/CardExpired')}
`;

export async function attachedProject(settings = {}, files = {}) {
  const body = { fields: { code: 'string' }, code: 'code', message: 'title', docs: 'type', status: 'status' };
  const where = folder({
    'api.yaml': CONTRACT,
    'errors.yaml': REGISTRY,
    'team.yaml': { extends: 'problem', body: { mediaType: 'application/problem+json', ...body } },
    'guardia-oas-lint.yaml': {
      contracts: ['api.yaml'],
      registry: ['errors.yaml'],
      preset: 'team.yaml',
      generate: [COMPONENTS],
      ...settings,
    },
    ...files,
  });
  expect(await run(where, `registry generate ${COMPONENTS}`)).toMatchObject({ status: 0 });
  if (settings.generate?.length > 1) expect(await run(where, 'registry generate')).toMatchObject({ status: 0 });
  return where;
}
