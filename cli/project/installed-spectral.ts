import { createRequire } from 'node:module';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { packageFile, runningCopy } from '../files/installation.ts';
import { missingExtendedPackages, missingPackagesError, resolveFrom } from './packages.ts';

interface Packages {
  'spectral-core': typeof import('@stoplight/spectral-core');
  'spectral-parsers': typeof import('@stoplight/spectral-parsers');
  'spectral-ref-resolver': typeof import('@stoplight/spectral-ref-resolver');
  'spectral-runtime': typeof import('@stoplight/spectral-runtime');
  'spectral-ruleset-migrator': typeof import('@stoplight/spectral-ruleset-migrator');
  'spectral-ruleset-bundler': typeof import('@stoplight/spectral-ruleset-bundler');
  'spectral-ruleset-bundler/plugins/builtins': typeof import('@stoplight/spectral-ruleset-bundler/plugins/builtins');
  'spectral-ruleset-bundler/plugins/commonjs': typeof import('@stoplight/spectral-ruleset-bundler/plugins/commonjs');
  'spectral-ruleset-bundler/plugins/stdin': typeof import('@stoplight/spectral-ruleset-bundler/plugins/stdin');
  'spectral-ruleset-bundler/presets/node': typeof import('@stoplight/spectral-ruleset-bundler/presets/node');
}

/** Gives a Spectral package as it is installed. An `import` would give the trimmed core that the build puts in the command. */
export type RequireSpectral = <Name extends keyof Packages>(name: Name) => Packages[Name];

const NEEDED = ['core', 'parsers', 'ref-resolver', 'ruleset-bundler', 'ruleset-migrator', 'runtime'].map(
  (name) => `@stoplight/spectral-${name}`,
);

/** Where Node is to look for the packages of a team's ruleset: from the ruleset, then from the command. */
export function packageFolders(ruleset: string): string[] {
  const own = runningCopy ? [process.cwd(), runningCopy] : [packageFile('.')];
  return [isRemote(ruleset) ? process.cwd() : path.dirname(ruleset), ...own];
}

/** The Spectral that runs a team's ruleset: the package's own, or for a copy the repository's. */
export function installedSpectralFor(ruleset: string): RequireSpectral {
  const require = createRequire(import.meta.url);
  if (!runningCopy) return (name) => require(`@stoplight/${name}`);
  // pnpm shows the dependencies of Spectral's CLI only to that package.
  const homes = packageFolders(ruleset).flatMap((folder) => {
    const cli = resolveFrom([folder], '@stoplight/spectral-cli/package.json');
    return cli ? [folder, path.dirname(cli)] : [folder];
  });
  // All come from one place, because the rules that one Spectral loads do not know the formats of another.
  const installations = homes
    .filter((home) => NEEDED.every((name) => resolveFrom([home], name)))
    .map(
      (home): RequireSpectral =>
        (name) =>
          require(require.resolve(`@stoplight/${name}`, { paths: [home] })),
    );
  const requireSpectral = installations.find(isRecent);
  if (requireSpectral) return requireSpectral;
  throw missingPackagesError(ruleset, [...NEEDED.map((name) => `${name}@1`), ...missingExtendedPackages(ruleset)]);
}

/** The newest function that the loader calls. */
function isRecent(requireSpectral: RequireSpectral): boolean {
  return typeof requireSpectral('spectral-ruleset-migrator').isBasicRuleset === 'function';
}
