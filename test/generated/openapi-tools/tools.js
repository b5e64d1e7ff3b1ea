// Runs other tools that read contracts. Needs "npm ci --prefix test/generated/openapi-tools", which .ci/run does.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { node } from '../../support/command.js';
import { ROOT } from '../../support/folder.js';

const installed = (file) => path.join(import.meta.dirname, 'node_modules', file);
const ENV = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true', NODE_EXTRA_CA_CERTS: '' };

function tool(program) {
  return (where, args) => node([program, ...args.split(' ')], { cwd: where.root, env: ENV });
}

export const redocly = tool(installed('@redocly/cli/bin/cli.js'));
export const openapiTypescript = tool(installed('openapi-typescript/bin/cli.js'));
export const tsc = tool(installed('typescript/bin/tsc'));
export const spectral = tool(path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js'));

/** Starts Prism's mock on a free port until the test ends, and returns its address. */
export function startPrism(where, contract) {
  const args = ['mock', contract, '--host', '127.0.0.1', '--port', '0', '--errors'];
  const prism = spawn(process.execPath, [installed('@stoplight/prism-cli/dist/index.js'), ...args], {
    cwd: where.root,
    env: { ...process.env, ...ENV, FORCE_COLOR: '0' },
  });
  onTestFinished(() => void prism.kill());
  return new Promise((resolve, reject) => {
    let output = '';
    for (const stream of [prism.stdout, prism.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const address = /Prism is listening on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(output)?.[1];
        if (address) resolve(address);
      });
    }
    prism.on('close', () => reject(new Error(`Prism did not start:\n${output}`)));
  });
}
