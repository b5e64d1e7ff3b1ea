import fs from 'node:fs';
import path from 'node:path';
import { member } from '../../../functions/document/node.ts';
import { tryJson } from '../../files/json-text.ts';
import { absolute, realPath, relativeTo } from '../../files/paths.ts';
import type { InitRepository } from './repository.ts';
import { pathWord } from './shell.ts';

const NAME = 'guardia-oas-lint';
const LOCKFILES = ['npm-shrinkwrap.json', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock'];
const GIT_URL =
  /^(?:git\+(?:https|ssh):|ssh:|git@|github:|gitlab:|bitbucket:|https:.*\.git(?:#|$)|\w[\w.-]*\/[\w.-]+(?:#|$))/;

/** This package as a dependency that a clean clone can install. */
export interface Dependency {
  /** The folder of the lockfile, and the command that installs from it. */
  readonly folder: string;
  readonly install: string;
  /** How to run it in the working folder. */
  readonly command: string;
  /** The files that the install reads. Some of them may not exist. */
  readonly files: readonly string[];
}

/**
 * Finds this package among the repository's dependencies. It returns undefined unless a clean clone could install it.
 */
export function findDependency(repository: InitRepository): Dependency | undefined {
  const folders = foldersUpTo(repository.root, absolute('.'));
  const home = folders.find(specIn);
  if (!home) return undefined;
  const spec = specIn(home) as string;
  if (!survivesClone(spec, home, repository) || repository.isMissingFromClone(`${home}/package.json`)) return undefined;

  const installedIn = folders.find((folder) => fs.existsSync(`${folder}/node_modules/${NAME}/package.json`));
  // Releases before 0.4.0, which lack this part, cannot generate the components that the CI job checks.
  if (installedIn && !fs.existsSync(`${installedIn}/node_modules/${NAME}/dist/cli/import.cjs`)) return undefined;
  for (const folder of foldersUpTo(repository.root, home)) {
    const install = installIn(folder, spec, repository);
    if (!install) continue;
    const binHome = installedIn ?? (install.startsWith('npm') ? folder : home);
    // In a subfolder, npx may change the working folder, so Node runs the script by its path, which works in every
    // shell. `--no-install` stops npx from downloading.
    const command =
      home === folders[0]
        ? `npx --no-install ${NAME}`
        : `node ${pathWord(relativeTo('.', `${binHome}/node_modules/${NAME}/dist/cli/bin.cjs`))}`;
    const source = localPathOf(spec);
    const files = [
      `${home}/package.json`,
      ...LOCKFILES.map((name) => `${folder}/${name}`),
      ...(source ? [absolute(path.resolve(home, source))] : []),
    ];
    return { folder, install, command, files };
  }
  return undefined;
}

function foldersUpTo(root: string, folder: string): string[] {
  return folder === root ? [root] : [folder, ...foldersUpTo(root, absolute(path.dirname(folder)))];
}

function specIn(folder: string): string | undefined {
  const manifest = readJson(`${folder}/package.json`);
  return ['devDependencies', 'dependencies', 'optionalDependencies']
    .map((field) => member(member(manifest, field), NAME))
    .find((spec) => typeof spec === 'string');
}

function localPathOf(spec: string): string | undefined {
  return /^(?:file:|(?=\.{0,2}\/|~\/|[^:]*\.(?:tgz|tar\.gz)$))(.*)/.exec(spec)?.[1];
}

/**
 * Whether a clone on another machine can install from this specifier. A local path must be committed in the repository.
 */
function survivesClone(spec: string, folder: string, repository: InitRepository): boolean {
  const local = localPathOf(spec);
  if (local === undefined) return GIT_URL.test(spec) || /^(?:https:|npm:|catalog:|[^:/]*$)/.test(spec);
  if (path.isAbsolute(local) || local.startsWith('~')) return false;
  const source = absolute(path.resolve(folder, local));
  return (
    fs.existsSync(source) && !repository.isMissingFromClone(source) && !repository.isMissingFromClone(realPath(source))
  );
}

/**
 * Returns the command that installs from this folder's lockfile. It is undefined if the lockfile lacks this package, or
 * its package manager is unknown.
 */
function installIn(folder: string, spec: string, repository: InitRepository): string | undefined {
  const locks = (name: string) =>
    readText(`${folder}/${name}`).includes(NAME) && !repository.isMissingFromClone(`${folder}/${name}`);
  const manager = String(member(readJson(`${folder}/package.json`), 'packageManager') ?? 'npm');
  if (manager.startsWith('pnpm@'))
    return locks('pnpm-lock.yaml') ? 'corepack pnpm install --frozen-lockfile' : undefined;
  // Later releases of Yarn need not make a node_modules.
  if (manager.startsWith('yarn@1.')) return locks('yarn.lock') ? 'corepack yarn install --frozen-lockfile' : undefined;

  const lock = manager.startsWith('npm') && ['npm-shrinkwrap.json', 'package-lock.json'].find(locks);
  if (!lock) return undefined;
  const entry = member(member(readJson(`${folder}/${lock}`), 'packages'), `node_modules/${NAME}`);
  const resolved = String(member(entry, 'resolved') ?? '');
  const source = member(entry, 'link') ? `file:${resolved}` : resolved;
  if (/^(?:git\+)?file:/.test(source) && !survivesClone(source, folder, repository)) return undefined;
  // npm 12 installs from git or a URL only when it is told to. A workspace's dependency is not the root's.
  const scope = specIn(folder) ? 'root' : 'all';
  if (GIT_URL.test(spec)) return `npm ci --allow-git=${scope}`;
  return spec.startsWith('https:') ? `npm ci --allow-remote=${scope}` : 'npm ci';
}

function readText(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return '';
  }
}

/** Returns undefined for a missing or invalid file, since npm could not install from it either. */
function readJson(file: string): unknown {
  return tryJson(readText(file));
}
