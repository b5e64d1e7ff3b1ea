import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { node, run } from './command.js';
import { folder, ROOT } from './folder.js';

const STRICT = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  erasableSyntaxOnly: true,
  declaration: true,
  module: 'nodenext',
  target: 'es2020',
  lib: ['es2020'],
  types: [],
};

/** Compiles a folder's TypeScript files in place with the real compiler, and expects no diagnostic. */
export async function compile(where, options) {
  where.write({ 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions: { ...STRICT, ...options } } });
  const { status, stdout } = await node([path.join(ROOT, 'node_modules/typescript/bin/tsc')], { cwd: where.root });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
}

/** Generates, compiles and loads a file. `use` is TypeScript that must compile with it. */
export async function load(registry, { preset, use = '', where = folder(), output = 'errors.ts' } = {}) {
  const compiled = output.replace(/ts$/, 'js');
  where.write({ 'errors.json': registry, 'use.ts': `import * as errors from './${compiled}';\nvoid errors;\n${use}` });
  if (preset) where.write({ 'acme.yaml': preset });
  const args = `registry generate ${output} --registry errors.json ${preset ? '--preset acme.yaml' : ''}`;
  expect(await run(where, args)).toMatchObject({ status: 0, stderr: '' });
  await compile(where);
  return { ...(await import(pathToFileURL(where.path(compiled)))), source: where.read(output) };
}

/** Returns statements that must each fail to compile. */
export const rejected = (...lines) => lines.map((line) => `// @ts-expect-error\n${line};\n`).join('');
