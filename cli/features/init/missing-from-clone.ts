import fs from 'node:fs';
import { series } from '../../../functions/text/wording.ts';
import { isWithin, relativeTo, shown } from '../../files/paths.ts';
import type { InitRepository } from './repository.ts';
import { pathWord } from './shell.ts';

/** The files of a set-up without which a clone has no gate, and that a plain `git add` would not give it. */
export interface MissingFromClone {
  readonly advice: readonly string[];
  /** The command that adds the ignored ones. */
  readonly forceAddCommand: string | undefined;
}

/** Ask once the files are written: a pattern for folders, and the copy's own .gitignore, hold only then. */
export function missingFromClone(repository: InitRepository, entries: readonly string[]): MissingFromClone {
  const filesOf = (entry: string) =>
    entry === repository.copy ? fs.readdirSync(entry).map((name) => `${entry}/${name}`) : [entry];
  // An ignored .vscode is a team's choice.
  const lacking = entries.filter(
    (entry) => !entry.includes('/.vscode/') && filesOf(entry).some((file) => repository.isMissingFromClone(file)),
  );
  const ignored = lacking.filter((entry) => isWithin(repository.root, entry));
  const words = ignored.map((entry) => pathWord(relativeTo('.', entry)));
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
