import fs from 'node:fs';
import { series } from '../../../functions/text/wording.ts';
import { isWithin, relativeTo, shown } from '../../files/paths.ts';
import type { InitRepository } from './repository.ts';
import { pathspecWord } from './shell.ts';

/** Advice about files that a clone needs in order to lint, but that a plain `git add` would leave out. */
export interface MissingFromClone {
  readonly advice: readonly string[];
  /** The command that adds the files which git ignores. */
  readonly forceAddCommand: string | undefined;
}

/**
 * Call this after the files are written. Git applies folder patterns and the copy's own .gitignore only to files that
 * exist.
 */
export function missingFromClone(repository: InitRepository, entries: readonly string[]): MissingFromClone {
  const filesOf = (entry: string) =>
    entry === repository.copy ? fs.readdirSync(entry).map((name) => `${entry}/${name}`) : [entry];
  // Many teams ignore .vscode on purpose, and a clone can lint without it.
  const lacking = entries.filter(
    (entry) => !entry.includes('/.vscode/') && filesOf(entry).some((file) => repository.isMissingFromClone(file)),
  );
  const ignored = lacking.filter((entry) => isWithin(repository.root, entry));
  const words = ignored.map((entry) => pathspecWord(relativeTo('.', entry)));
  const forceAddCommand = ignored.length > 0 ? `git add --force ${words.join(' ')}` : undefined;
  return {
    forceAddCommand,
    advice: [
      ...(forceAddCommand
        ? [`Git ignores ${series(ignored.map(shown))}, which a clone needs. Run: ${forceAddCommand}`]
        : []),
      ...lacking
        .filter((entry) => !ignored.includes(entry))
        .map((entry) => `A clone would lack ${shown(entry)}. Move it into the repository.`),
    ],
  };
}
