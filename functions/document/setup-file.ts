import type { Path, Source } from './node.ts';

/** A parsed file that sets a run up, such as the settings, a registry or a baseline. */
export interface SetupFile {
  readonly source: Source;
  /** `file:line`, with a column where one is known. */
  placeOf(path: Path): string;
}

/** Such a file is not valid. */
export class SetupError extends Error {
  override name = 'SetupError';

  constructor(
    readonly file: SetupFile,
    readonly path: Path,
    readonly problem: string,
  ) {
    super(`${file.placeOf(path)}: ${problem}`);
  }
}
