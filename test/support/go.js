import { expect } from 'vitest';
import { shell } from './shell.js';

export const GO_MODULE = { 'go.mod': 'module example.com/service\n\ngo 1.18\n' };

/** Runs Go's tools in a folder, without the network. */
export const go = (where, script) => shell(where, script, { GOPROXY: 'off', GOTOOLCHAIN: 'local', CGO_ENABLED: '0' });

export async function expectCleanGo(where) {
  expect(await go(where, 'gofmt -l .\ngo vet ./...')).toEqual({ status: 0, output: '' });
}
