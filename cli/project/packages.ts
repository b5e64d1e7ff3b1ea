import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { member } from '../../functions/document/node.ts';
import { isRemote } from '../../functions/document/uri.ts';
import { parseNamed } from '../files/parse.ts';
import { fileError, type UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { presetNamedBy } from './team-ruleset.ts';

const PACKAGE = /^(?:@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*(?=\/|$)/;

/** Returns the file that Node would load for `id`, searching from these folders. */
export function resolveFrom(folders: readonly string[], id: string): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(id, { paths: [...folders] });
  } catch {
    return undefined;
  }
}

/** Returns the name of the package that an import needs, if that package is not installed. */
export function missingPackage(folders: readonly string[], id: string): string | undefined {
  const name = PACKAGE.exec(id)?.[0];
  // Resolving can fail for an installed package too, if it lacks the file or exports it only to `import`.
  const isIn = (folder: string): boolean =>
    fs.existsSync(path.join(folder, 'node_modules', name as string)) ||
    (folder !== path.dirname(folder) && isIn(path.dirname(folder)));
  return name && !resolveFrom(folders, id) && !folders.some(isIn) ? name : undefined;
}

/** The packages that a YAML or JSON ruleset extends, and that are not installed. */
export function missingExtendedPackages(ruleset: string, workspace = disk): string[] {
  if (isRemote(ruleset) || !/\.(?:ya?ml|json)$/i.test(ruleset)) return [];
  const folder = path.dirname(ruleset);
  const bases = [member(parseNamed(workspace, ruleset).source.data, 'extends')].flat().map((base) => [base].flat()[0]);
  return bases.flatMap((base) => {
    if (typeof base !== 'string' || presetNamedBy(base) || fs.existsSync(path.join(folder, base))) return [];
    // `rules/team.yaml` may be a mistyped file. Advising `npm install rules` could install an unrelated package.
    const mayBeFile = !base.startsWith('@') && /[./]/.test(base);
    return mayBeFile ? [] : (missingPackage([folder], base) ?? []);
  });
}

export function missingPackagesError(ruleset: string, packages: readonly string[]): UserError {
  const what = packages.length > 1 ? 'packages that are' : 'a package that is';
  return fileError(
    ruleset,
    `this ruleset needs ${what} not installed. Run: npm install --save-dev ${packages.join(' ')}`,
  );
}
