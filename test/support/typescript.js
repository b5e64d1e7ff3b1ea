import path from 'node:path';
import { expect } from 'vitest';
import { node } from './command.js';
import { ROOT } from './folder.js';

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
