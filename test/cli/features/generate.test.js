import { describe, expect, test } from 'vitest';
import { expectUserError, run } from '../../support/command.js';
import { failure, registry, returning } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const errors = (message = 'No such book.') => registry({ ERR404_NOT_FOUND: { reasons: { NO_BOOK: { message } } } });
const service = (settings, files) =>
  folder({
    [SETTINGS]: { contracts: ['api.json'], registry: ['errors.yaml'], ...settings },
    'api.json': returning({ 404: failure(404, { reason: 'NO_BOOK' }) }, { 'x-known-errors': undefined }),
    'errors.yaml': errors(),
    ...files,
  });

describe('registry generate', () => {
  test('--check names each output that is missing or out of date, and ignores line endings', async () => {
    const where = service({ generate: ['src/errors.ts', 'errors.py'] });
    expect(await run(where, 'registry generate --check')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('src/errors.ts is missing.'),
    });
    expect((await run(where, 'registry generate')).status).toBe(0);
    where.write({ 'errors.py': where.read('errors.py').replaceAll('\n', '\r\n') });
    expect((await run(where, 'registry generate --check')).status).toBe(0);

    const before = where.read('src/errors.ts');
    where.write({ 'errors.yaml': errors('That book is gone.') });
    expect(await run(where, 'registry generate --check')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('errors.py is out of date.'),
    });
    expect(where.read('src/errors.ts')).toBe(before);
  });

  test('writes nothing if one output lacks the header', async () => {
    const where = service({}, { 'mine.py': 'print(1)\n' });
    await expectUserError(where, 'registry generate errors.ts mine.py', 'mine.py was not generated');
    expect(where.read('mine.py')).toBe('print(1)\n');
    expect(() => where.read('errors.ts')).toThrow();
  });

  test.each([
    ['errors.rb', 'cannot generate this kind of file'],
    ['errors.d.ts', 'cannot generate this kind of file'],
    ['errors.fr.md', 'the registry has no text in fr'],
    ['', 'name a file to generate'],
  ])('refuses "%s"', async (output, cause) => {
    await expectUserError(service(), `registry generate ${output}`, cause);
  });

  test('--if-configured and --check-generated pass until the settings list an output', async () => {
    for (const command of ['registry generate --check --if-configured', '--check-generated']) {
      expect((await run(service(), command)).status).toBe(0);
      const { status, stdout, stderr } = await run(service({ generate: ['errors.ts'] }), command);
      expect(status).toBe(1);
      expect(stdout + stderr).toContain('errors.ts is missing.');
    }
  });
});

test('--check-generated says when it falls back on a registry that nothing names', async () => {
  const where = folder({
    'guardia-oas-lint.yaml': { contracts: ['api.json'], preset: 'problem', generate: ['errors.ts'] },
    'known-errors.yaml': 'codes: { busy: { status: 503 } }',
    'api.json': { openapi: '3.1.0', info: { title: 'x', version: '1' }, paths: {} },
  });
  await run(where, 'registry generate');
  const { stderr } = await run(where, '--check-generated');
  expect(stderr.match(/uses known-errors\.yaml, but "lint" ignores it/g)).toHaveLength(1);
});
