// A preset can require its detail and docs members, although an entry need not have a text for them.
import { expect, test } from 'vitest';
import { folder } from '../support/folder.js';
import { generate, REJECTS } from '../support/python.js';
import { shell } from '../support/shell.js';
import { load } from '../support/typescript.js';
import { STANDARDS } from './cases.js';

const { body } = STANDARDS.problem.preset;
const preset = { extends: 'problem', body: { ...body, fields: { code: 'string', detail: 'string', type: 'string' } } };
const docs = 'https://example.com/errors';
const registry = {
  codes: {
    whole: { status: 400, title: 'Title', message: 'Detail.', docs },
    no_detail: { status: 400, title: 'Title', docs },
    no_docs: { status: 400, title: 'Title', message: 'Detail.' },
  },
};

test('TypeScript builds no body without a required detail or link', async () => {
  const { errorResponse, ApiError } = await load(registry, { preset });
  const members = { detail: 'Detail.', type: docs };
  expect(errorResponse('whole').body).toMatchObject(members);
  expect(errorResponse('no_detail', { message: 'Detail.' }).body).toMatchObject(members);
  expect(errorResponse('no_docs', { fields: { type: docs } }).body).toMatchObject(members);
  expect(() => errorResponse('no_detail')).toThrow('needs "detail"');
  expect(() => new ApiError('no_docs')).toThrow('needs "type"');
});

test('Python builds no body without a required detail or link', async () => {
  const where = folder({
    'use.py': `from errors import ApiError, error_response
${REJECTS}
for response in [
    error_response("whole"),
    error_response("no_detail", message="Detail."),
    error_response("no_docs", fields={"type": "${docs}"}),
]:
    assert (response.body["detail"], response.body["type"]) == ("Detail.", "${docs}")
assert "needs 'detail'" in rejects(error_response, "no_detail")
assert "needs 'type'" in rejects(ApiError, "no_docs")
`,
  });
  await generate(where, 'errors', registry, preset);
  const { status, output } = await shell(where, 'python use.py');
  expect(status, output).toBe(0);
});

test("TypeScript builds no body without the preset's fields for its status", async () => {
  const { errorResponse, ApiError } = await load(
    {
      codes: {
        taken: { status: [409, 400], message: 'Taken.' },
        held: { status: 409, message: 'Held.', fields: { holder: 'string' } },
      },
    },
    {
      preset: {
        extends: 'http',
        body: { code: 'code', message: 'message', statusFields: { 409: { holder: 'string', message: 'string' } } },
      },
    },
  );
  expect(() => errorResponse('taken')).toThrow('needs "holder" in the fields option');
  expect(() => new ApiError('taken')).toThrow('needs "holder"');
  expect(errorResponse('taken', { fields: { holder: 'a' } }).body.holder).toBe('a');
  expect(errorResponse('taken', { status: 400 }).body).toEqual({ code: 'taken', message: 'Taken.' });
  expect(errorResponse('held', { values: { holder: 'b' } }).body.holder).toBe('b');
});
