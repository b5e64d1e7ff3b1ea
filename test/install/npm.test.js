import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { commitAll, git } from '../support/command.js';
import { TINY } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { blockUnder, shell } from '../support/shell.js';
import { sourceRepository } from '../support/source.js';

/** Its other rule runs only if the package's dependencies are installed whole. */
const TEAM = {
  'api.yaml': TINY,
  '.spectral.yaml': { extends: ['guardia-oas-lint', 'spectral:oas'] },
};

async function succeed(where, script, env) {
  const { status, output } = await shell(where, script, env);
  expect(status, output).toBe(0);
}

async function expectLints(where, command) {
  const { status, output } = await shell(where, `${command} api.yaml`);
  expect(output).toContain('api.yaml:6:7  error  guardia-errors-documented');
  expect(output).toContain('info-contact');
  expect(status).toBe(1);
}

function product() {
  const source = sourceRepository();
  onTestFinished(() => source.remove());
  return source;
}

/** Follows the manual in a repository beside the product, deletes both, and gives a clone of that repository. */
async function cloneAfter(script, source, env) {
  const desk = folder({ 'shop/package.json': { private: true }, 'shop/.gitignore': 'node_modules\n*.tgz\n' });
  fs.renameSync(source.root, desk.path('guardia-oas-lint'));
  const shop = { root: desk.path('shop') };
  git(shop, 'init');
  await succeed(shop, script, env);
  commitAll(shop);
  const clone = folder();
  git(clone, 'clone', shop.root, '.');
  desk.remove();
  return clone.write(TEAM);
}

/** Serves a bare clone on the loopback interface, and gives its URL. */
async function serve(source) {
  const host = folder();
  git(host, 'clone', '--bare', source.root, 'guardia-oas-lint.git');
  const server = net.createServer({ pauseOnConnect: true }, (socket) => {
    const args = ['daemon', '--inetd', '--export-all', `--base-path=${host.root}`];
    spawn('git', args, { stdio: [socket, socket, 'ignore'] }).on('exit', () => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `git://127.0.0.1:${server.address().port}/guardia-oas-lint.git`;
}

// The author's own node_modules is not looked at, so it is not made.
const LOCK_ONLY = { npm_config_package_lock_only: 'true' };

test('a committed tarball survives a clone, even with no scripts run', async () => {
  const env = { ...LOCK_ONLY, npm_config_omit: 'dev' };
  const clone = await cloneAfter(blockUnder('guides/install.md', 'A committed tarball'), product(), env);
  await succeed(clone, 'npm ci --ignore-scripts');
  await expectLints(clone, 'npx --no-install guardia-oas-lint');
});

test('a git URL survives a clone', async () => {
  const source = product();
  const script = blockUnder('guides/install.md', 'A git URL').replace(/git\+https:\S+/, await serve(source));
  const clone = await cloneAfter(script, source, LOCK_ONLY);
  await succeed(clone, 'npm ci');
  await expectLints(clone, 'npx --no-install guardia-oas-lint');
});

test.each([
  ['4.6.1', '--allow-git=root -g'],
  ['4.6.2', '--allow-git=root --install-links -g'],
])('it installs as pre-commit %s does, with %s', async (_, flags) => {
  const [source, prefix] = [product(), folder()];
  await succeed(source, `npm install ${flags} git+file://${source.root}`, { npm_config_prefix: prefix.root });
  source.remove();
  await expectLints(folder(TEAM), prefix.path('bin/guardia-oas-lint'));
});
