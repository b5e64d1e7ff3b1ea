import { COPY_COMMAND } from '../../files/installation.ts';
import { relativeTo } from '../../files/paths.ts';
import { findRuleset, needsSpectral } from '../../project/load-ruleset.ts';
import { type Dependency, findDependency } from './dependency.ts';
import type { InitRepository } from './repository.ts';
import { pathWord } from './shell.ts';

/** The copy has no Spectral, on which a team's other rules run. This installs one, and changes no file of a clone. */
export const INSTALL_SPECTRAL = 'npm install --no-save --ignore-scripts @stoplight/spectral-cli@6';

/** What a clone lints with: the package as a dependency, or else the copy. */
export interface CommandRunner {
  /** How to run it in the working folder. */
  readonly command: string;
  readonly dependency: Dependency | undefined;
  readonly lacksSpectral: boolean;
}

export function chooseRunner(repository: InitRepository): CommandRunner {
  const dependency = findDependency(repository);
  if (dependency) return { command: dependency.command, dependency, lacksSpectral: false };
  const ruleset = findRuleset();
  return {
    command: `node ${pathWord(relativeTo('.', `${repository.copy}/${COPY_COMMAND}`))}`,
    dependency,
    lacksSpectral: ruleset !== undefined && needsSpectral(ruleset),
  };
}
