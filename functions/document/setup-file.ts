import type { Path, Source } from './node.ts';

/** A parsed configuration file, such as the settings, a registry or a baseline. */
export interface SetupFile {
  readonly source: Source;
  /** `file:line`, with a column where one is known. */
  formatLocation(path: Path): string;
}

/** Thrown when a configuration file is invalid. */
export class SetupError extends Error {
  override name = 'SetupError';

  constructor(
    readonly file: SetupFile,
    readonly path: Path,
    readonly problem: string,
  ) {
    super(`${file.formatLocation(path)}: ${problem}`);
  }
}
