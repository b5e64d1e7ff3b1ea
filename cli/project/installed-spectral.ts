import { createRequire } from 'node:module';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import { packageFile, runningCopy } from '../files/installation.ts';
import { absolute } from '../files/paths.ts';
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

/**
 * Loads an installed Spectral package. A plain `import` would give the trimmed core that the build bundles into the
 * command.
 */
export type RequireSpectral = <Name extends keyof Packages>(name: Name) => Packages[Name];

const NEEDED = ['core', 'parsers', 'ref-resolver', 'ruleset-bundler', 'ruleset-migrator', 'runtime'].map(
  (name) => `@stoplight/spectral-${name}`,
);

/** Returns the folders in which to look for a ruleset's packages: the ruleset's own first, then the command's. */
export function packageFolders(ruleset: string): string[] {
  const own = runningCopy ? [absolute('.'), runningCopy] : [packageFile('.')];
  return [isRemote(ruleset) ? absolute('.') : path.dirname(ruleset), ...own];
}

/**
 * Finds the Spectral that runs a team's ruleset. The package uses its own dependency, and a repository's copy uses the
 * repository's.
 */
export function installedSpectralFor(ruleset: string): RequireSpectral {
  const require = createRequire(import.meta.url);
  if (!runningCopy) return (name) => require(`@stoplight/${name}`);
  // Under pnpm, the dependencies of Spectral's CLI can only be resolved from that package's folder.
  const homes = packageFolders(ruleset).flatMap((folder) => {
    const cli = resolveFrom([folder], '@stoplight/spectral-cli/package.json');
    return cli ? [folder, path.dirname(cli)] : [folder];
  });
  // All packages must come from one installation, because rules loaded by one Spectral do not recognise another's
  // formats.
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

/** Whether this Spectral is new enough. It tests for the newest function that our loader calls. */
function isRecent(requireSpectral: RequireSpectral): boolean {
  return typeof requireSpectral('spectral-ruleset-migrator').isBasicRuleset === 'function';
}
