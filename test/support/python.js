import path from 'node:path';
import { expect } from 'vitest';
import { run } from './command.js';
import { ROOT } from './folder.js';
import { shell } from './shell.js';

export const MYPY = 'mypy --strict --python-version 3.10 --enable-error-code deprecated';
export const PYRIGHT = `node "${path.join(ROOT, 'node_modules/pyright/index.js')}" --warnings`;
export const PYRIGHT_SETTINGS = { 'pyrightconfig.json': { typeCheckingMode: 'strict', pythonVersion: '3.10' } };

/** Generates `<name>.py` in the folder. */
export async function generate(where, name, registry, preset) {
  where.write({
    [`${name}/errors.json`]: registry,
    [`${name}/guardia-oas-lint.yaml`]: { registry: ['errors.json'], ...(preset && { preset: 'acme.yaml' }) },
    ...(preset && { [`${name}/acme.yaml`]: preset }),
  });
  const result = await run({ root: where.path(name) }, ['registry', 'generate', `../${name}.py`]);
  expect(result.status, result.stderr).toBe(0);
}

/** Lints and type-checks the modules, and runs a script on them. */
export async function verify(where, script) {
  where.write({ 'script/use.py': script, ...PYRIGHT_SETTINGS });
  const commands = [
    ...['ruff check', 'ruff format --check', MYPY, PYRIGHT].map((checker) => `${checker} *.py`),
    ...['python', process.env.OLDEST_PYTHON].filter(Boolean).map((python) => `"${python}" -W error script/use.py`),
  ].join('\n');
  const { status, output } = await shell(where, commands, { PYTHONPATH: where.root });
  expect(status, output).toBe(0);
}

export const REJECTS = `
def rejects(function, *args, **options):
    try:
        function(*args, **options)
    except ValueError as error:
        return str(error)
    raise AssertionError((args, options))
`;
