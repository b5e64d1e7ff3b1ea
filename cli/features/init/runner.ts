import { COPY_COMMAND } from '../../files/installation.ts';
import { relativeTo } from '../../files/paths.ts';
import { findRuleset, needsSpectral } from '../../project/load-ruleset.ts';
import { type Dependency, findDependency } from './dependency.ts';
import type { InitRepository } from './repository.ts';
import { pathWord } from './shell.ts';

/**
 * A team's other rules need Spectral, which the copy does not include. This command installs it without changing a
 * tracked file.
 */
export const INSTALL_SPECTRAL = 'npm install --no-save --ignore-scripts @stoplight/spectral-cli@6';

/** How a clone runs the linter: as an npm dependency if it is one, and otherwise from the repository's copy. */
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
