// npm runs this after `npm ci`, before `npm pack`, and in its own clone of a git URL. It must print nothing on stdout,
// since pre-commit before 4.6.1 takes all that `npm pack` prints there for the tarball's name.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const { name, dependencies, devDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const link = globalLinkToThisClone();
if (link) {
  putFolderBack(link);
  fillInDependencies(link);
}
if (!Object.keys(devDependencies).every((tool) => fs.existsSync(`node_modules/${tool}`)))
  npm('ci --package-lock --include=dev --include=optional', '.');
await import('./build.js');

/**
 * Detects an npm 11 problem with `npm install -g git+…`. npm runs a second `npm install` in a temporary clone, which
 * inherits `-g`. That install replaces the package's global folder with a link to the clone, while the first is still
 * unpacking into it, and the clone is soon deleted. Returns that link, if it exists.
 */
function globalLinkToThisClone() {
  const { _PACOTE_NO_PREPARE_: inTemporaryClone, npm_config_global_prefix: prefix } = process.env;
  if (!inTemporaryClone || !prefix) return undefined;
  const packageFolder = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = fs.existsSync(packageFolder) && fs.lstatSync(packageFolder).isSymbolicLink();
  return isLink && fs.realpathSync(packageFolder) === fs.realpathSync('.') ? packageFolder : undefined;
}

function putFolderBack(packageFolder) {
  const parent = path.dirname(packageFolder);
  const setAside = fs.readdirSync(parent).find((entry) => entry.startsWith(`.${name}-`));
  fs.unlinkSync(packageFolder);
  if (setAside) fs.renameSync(path.join(parent, setAside), packageFolder);
  else fs.mkdirSync(packageFolder);
}

/**
 * Restores the dependencies that were unpacked into the clone through the link. It overwrites nothing, because the
 * first npm may still be writing.
 */
function fillInDependencies(folder) {
  const spare = fs.mkdtempSync(path.join(os.tmpdir(), `${name}-`));
  try {
    fs.writeFileSync(path.join(spare, 'package.json'), JSON.stringify({ dependencies }));
    npm('install --no-package-lock --no-bin-links', spare);
    fs.cpSync(path.join(spare, 'node_modules'), path.join(folder, 'node_modules'), { recursive: true, force: false });
  } finally {
    fs.rmSync(spare, { recursive: true, force: true });
  }
}

/**
 * Runs npm with the outer npm's environment, to keep its registry and cache, but without settings such as `--global`.
 */
function npm(command, cwd) {
  const unwanted = /^npm_config_(?:global|location|dry_run|package_lock_only|allow_scripts)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !unwanted.test(key)));
  execSync(`npm ${command} --ignore-scripts --prefer-offline --no-audit --no-fund`, {
    cwd,
    env,
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
