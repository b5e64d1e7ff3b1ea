import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { lexer } from 'marked';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { BIN, commitAll, expectUserError, git, run } from '../../../support/command.js';
import { registry } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';
import { server } from '../../../support/https-server.js';
import { testEnvironment } from '../../../support/in-process.js';

const PULL = 'registry pull';
const ERRORS = stringify(registry({ ERR404_NOT_FOUND: { reasons: { NO_BOOK: { message: 'No such book.' } } } }));
const SSHD = '/usr/sbin/sshd';
const service = (from, files) =>
  folder({ 'guardia-oas-lint.yaml': { registry: [{ file: 'copy.yaml', from }] }, ...files });
const redirect = (location) => (response) => response.writeHead(302, { location }).end();

function repository(...options) {
  const where = folder({ 'errors.yaml': ERRORS });
  git(where, 'init', ...options);
  commitAll(where);
  git(where, 'update-server-info');
  return where;
}

async function expectPull(where, env) {
  const { status, stdout, stderr } = await run(where, PULL, { env });
  expect(status, stderr).toBe(0);
  expect(parse(where.read('copy.yaml'))).toEqual(parse(ERRORS));
  return stdout;
}

/** Serves a repository's files over https, to the requests that `isAllowed` accepts. */
function serveRepository(company, isAllowed = () => true) {
  return server({
    '*': (response, name, request) => {
      if (!isAllowed(request)) response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
      else if (fs.existsSync(company.path(name))) response.end(fs.readFileSync(company.path(name)));
      else response.writeHead(404).end();
    },
  });
}

describe('a relative $ref after a redirect', () => {
  test('starts where each file was found', async () => {
    const { url, env } = await server({
      '/latest': redirect('/v2/registry/index.yaml'),
      '/v2/registry/index.yaml': '$ref: ../moved.yaml',
      '/v2/moved.yaml': redirect('/v3/moved.yaml'),
      '/v3/moved.yaml': '$ref: errors.yaml',
      '/v3/errors.yaml': ERRORS,
    });
    await expectPull(service(`${url}/latest`), env);
  });

  test('is like the "extends" of a preset', async () => {
    const { url, env } = await server({
      '/preset.yaml': redirect('/v2/preset.yaml'),
      '/v2/preset.yaml': 'extends: ./base.yaml',
      '/v2/base.yaml': 'extends: problem',
    });
    const where = folder({ 'guardia-oas-lint.yaml': { preset: { file: 'copy.yaml', from: `${url}/preset.yaml` } } });
    expect(await run(where, PULL, { env })).toMatchObject({ status: 0 });
    expect(parse(where.read('copy.yaml'))).toEqual({ extends: 'problem' });
  });

  test('stays on the site that the redirect led to', async () => {
    const other = await server({ '/v2/index.yaml': '$ref: errors.yaml', '/v2/errors.yaml': ERRORS });
    const first = await server({ '/errors.yaml': redirect(`${other.url}/v2/index.yaml`) });
    const certificates = [first, other].map(({ env }) => fs.readFileSync(env.NODE_EXTRA_CA_CERTS)).join('');
    const where = service(`${first.url}/errors.yaml`, { certificates });
    await expectPull(where, { NODE_EXTRA_CA_CERTS: where.path('certificates') });
  });
});

test('a SHA-256 repository gives a branch or a commit', async () => {
  const company = repository('--object-format=sha256');
  const id = git(company, 'rev-parse', 'HEAD').trim();
  for (const ref of ['main', id, id.slice(0, 8)])
    expect(await expectPull(service(`git+${pathToFileURL(company.root)}#${ref}:errors.yaml`))).toContain(
      id.slice(0, 12),
    );
  const { url, env } = await serveRepository(company);
  await expectPull(service(`git+${url}/.git#main:errors.yaml`), env);
});

test('a SHA-1 repository is read when the default hash is SHA-256', async () => {
  await expectPull(service(`git+${pathToFileURL(repository().root)}#:errors.yaml`), { GIT_DEFAULT_HASH: 'sha256' });
});

test.each([
  ['gitdir', (where) => `gitdir:${fs.realpathSync(where.root)}/`],
  ['onbranch', () => 'onbranch:main'],
  ['hasconfig', (_where, url) => `hasconfig:remote.*.url:${url}/**`],
])('includeIf with %s is evaluated in the project', async (_name, condition) => {
  const { url, env } = await serveRepository(
    repository(),
    ({ headers }) => headers.authorization === `Basic ${btoa('me:work')}` && headers['x-team'] === 'books',
  );
  const where = service(`git+${url}/.git#main:errors.yaml`);
  git(where, 'init');
  git(where, 'config', 'http.extraHeader', 'Authorization: for the origin only');
  const helper = (password) => `helper = "!f() { echo username=me; echo password=${password}; }; f"\n`;
  const including = (when) =>
    `[http]\nextraHeader = X-Team: books\n[credential]\n${helper('home')}[includeIf "${when}"]\npath = work\n`;
  const home = folder({
    work: `[credential]\nhelper =\n${helper('work')}`,
    matches: including(condition(where, url)),
    differs: including('gitdir:/elsewhere/'),
  });
  await expectUserError(where, PULL, /no credentials/, { env: { ...env, GIT_CONFIG_GLOBAL: home.path('differs') } });
  await expectPull(where, { ...env, GIT_CONFIG_GLOBAL: home.path('matches') });
});

describe('a proxy', () => {
  /** Starts a proxy that wants a password, and tunnels only to this machine. */
  async function startProxy() {
    const tunnels = [];
    const proxy = http.createServer().on('connect', (request, client) => {
      client.on('error', () => {});
      if (request.headers['proxy-authorization'] !== `Basic ${btoa('me:s3cret')}`)
        return client.end('HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nConnection: close\r\n\r\n');
      tunnels.push(request.url);
      const target = net.connect(request.url.split(':')[1], '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
      target.on('error', () => client.destroy());
      client.pipe(target).pipe(client);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => proxy.close());
    return { host: `127.0.0.1:${proxy.address().port}`, tunnels };
  }

  test.each([
    ['a download', (url) => `${url}/errors.yaml`],
    ['git', (url) => `git+${url}/.git#main:errors.yaml`],
  ])('carries %s unless NO_PROXY lists the host, and its password is never printed', async (_name, source) => {
    const { url, env } = await serveRepository(repository());
    const { host, tunnels } = await startProxy();
    const HTTPS_PROXY = `http://me:s3cret@${host}`;
    await expectPull(service(source(url)), { ...env, HTTPS_PROXY, NO_PROXY: 'localhost,127.0.0.1' });
    await expectPull(service(source(url)), { ...env, HTTP_PROXY: HTTPS_PROXY });
    expect(tunnels).toEqual([]);
    for (const variables of [{ HTTPS_PROXY }, { https_proxy: `me:s3cret@${host}` }]) {
      await expectPull(service(source(url)), { ...env, ...variables });
      expect(tunnels.splice(0)).toContain(new URL(url).host);
    }
    await expectUserError(service(source(url)), PULL, /^(?!.*s3cret).*the proxy/, {
      env: { ...env, HTTPS_PROXY: `http://you:s3cret@${host}` },
    });
  });

  test('that is not a URL is named, but not quoted', async () => {
    const { url, env } = await server({});
    await expectUserError(service(`${url}/errors.yaml`), PULL, /^(?!.*s3cret).*HTTPS_PROXY is not/, {
      env: { ...env, HTTPS_PROXY: 'http://me:s3cret@' },
    });
  });

  test('that does not answer is given up at the timeout', async () => {
    const { url, env } = await server({});
    const silent = net.createServer((client) => client.on('error', () => {}).resume());
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => silent.close());
    await expectUserError(service(`${url}/errors.yaml`), `${PULL} --timeout 1`, /within 1 second/, {
      env: { ...env, HTTPS_PROXY: `127.0.0.1:${silent.address().port}` },
    });
  });
});

test.skipIf(!fs.existsSync(SSHD))('SSH works in both forms, and says why a key is refused', async () => {
  const keys = folder();
  for (const name of ['host', 'user', 'stranger'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', keys.path(name)]);
  // Each connection gets its own sshd in inetd mode, so that the system can choose the port.
  const listener = net.createServer({ pauseOnConnect: true }, (socket) => {
    const sshd = spawn(SSHD, ['-i', '-f', keys.path('sshd_config'), '-E', keys.path('log')], {
      stdio: [socket, socket, 'ignore'],
    });
    sshd.on('exit', () => socket.destroy());
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => listener.close());
  const { port } = listener.address();
  keys.write({
    sshd_config: `HostKey ${keys.path('host')}\nAuthorizedKeysFile ${keys.path('user.pub')}\nAuthenticationMethods publickey\nStrictModes no\nAcceptEnv GIT_PROTOCOL\n`,
    ssh_config: `Port ${port}\nIdentitiesOnly yes\nIdentityAgent none\nGlobalKnownHostsFile /dev/null\n`,
    known: `[127.0.0.1]:${port} ${keys.read('host.pub')}`,
    unknown: '',
  });
  const using = (key, hosts) => ({
    GIT_SSH_COMMAND: `ssh -F '${keys.path('ssh_config')}' -i '${keys.path(key)}' -o 'UserKnownHostsFile="${keys.path(hosts)}"'`,
  });
  const account = `${os.userInfo().username}@127.0.0.1`;
  const { root } = repository();
  const short = `${account}:${root}#main:errors.yaml`;

  expect(await expectPull(service(short), using('user', 'known'))).toContain(`from ${short} (commit`);
  await expectPull(service(`git+ssh://${account}:${port}${root}#main:errors.yaml`), using('user', 'known'));
  await expectPull(
    service(`git+${account}:${repository('--object-format=sha256').root}#:errors.yaml`),
    using('user', 'known'),
  );
  await expectUserError(service(short), PULL, /no credentials/, { env: using('stranger', 'known') });
  await expectUserError(service(short), PULL, /does not trust the host/, { env: using('user', 'unknown') });
});

describe("the guide's recipe for a private registry", () => {
  const [, github, gitlab] = lexer(fs.readFileSync(path.join(ROOT, 'docs/guides/private-registry.md'), 'utf8'))
    .filter(({ lang }) => lang === 'yaml')
    .map(({ text }) => parse(text));
  const onGitHub = (url, token) => {
    const step = github.jobs.registry.steps.at(-1);
    const contexts = { 'github.server_url': url, 'steps.token.outputs.token': token };
    const filled = JSON.stringify(step.env).replace(/\$\{\{ (\S+) \}\}/g, (_, name) => contexts[name]);
    return { script: step.run, variables: JSON.parse(filled) };
  };
  const onGitLab = (url, token) => ({
    script: gitlab.registry.script.join('\n'),
    variables: { CI_SERVER_URL: url, CI_JOB_TOKEN: token },
  });

  test.each([
    ['GitHub Actions', 'x-access-token', onGitHub],
    ['GitLab CI', 'gitlab-ci-token', onGitLab],
  ])('keeps the token of %s out of files and messages', async (_name, user, job) => {
    const machine = folder({ '.gitconfig': '[credential]\nhelper = store\n' });
    const filesWithToken = () =>
      [machine, where]
        .flatMap(({ root }) => fs.readdirSync(root, { recursive: true }).map((name) => path.join(root, name)))
        .filter(
          (file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile() && fs.readFileSync(file).includes('s3cret'),
        );
    const duringFetch = [];
    const { url, env } = await serveRepository(repository(), ({ headers }) => {
      if (headers.authorization) duringFetch.push(...filesWithToken());
      return headers.authorization === `Basic ${btoa(`${user}:s3cret`)}`;
    });
    const where = service(`git+${url}/.git#main:errors.yaml`, {
      'copy.yaml': ERRORS,
      '.guardia-oas-lint/cli.cjs': `require(${JSON.stringify(BIN)});`,
    });
    const start = async ({ script, variables }) => {
      const own = { HOME: machine.root, TMPDIR: machine.root, GIT_CONFIG_GLOBAL: machine.path('.gitconfig') };
      const child = spawn('sh', ['-ec', script], {
        cwd: where.root,
        env: { ...testEnvironment(), ...env, ...own, ...variables },
      });
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
      const [status] = await once(child, 'close');
      expect(output).not.toContain('s3cret');
      return `${status} ${output}`;
    };

    expect(await start(job(url, 's3cret'))).toMatch(/^0 copy.yaml is up to date/);
    expect(await start(job(url, 's3cret-expired'))).toMatch(/^2 .*no credentials/);
    expect(await start(job('https://127.0.0.1', 's3cret'))).toMatch(/^2 .*no credentials/);
    const { script, variables } = onGitHub(url, 's3cret');
    const rewrite = {
      GIT_CONFIG_COUNT: '3',
      GIT_CONFIG_KEY_2: `url.${url}/.insteadOf`,
      GIT_CONFIG_VALUE_2: 'git@127.0.0.1:',
      GIT_SSH_COMMAND: 'false',
    };
    if (job === onGitHub) {
      where.write({
        'guardia-oas-lint.yaml': { registry: [{ file: 'copy.yaml', from: 'git@127.0.0.1:.git#main:errors.yaml' }] },
      });
      expect(await start({ script, variables: { ...variables, ...rewrite } })).toMatch(/^0 /);
    }
    expect([...duringFetch, ...filesWithToken()]).toEqual([]);
  });
});
