import type { Path, Source } from './node.ts';
import { type FileLocation, ProblemError } from './problem.ts';

/** A parsed configuration file, such as the settings, a registry or a baseline. */
export interface SetupFile {
  readonly source: Source;
  locate(path: Path): FileLocation;
}

/** Thrown when a configuration file is invalid. */
export class SetupError extends ProblemError {
  override name = 'SetupError';

  constructor(
    readonly file: SetupFile,
    readonly path: Path,
    message: string,
  ) {
    super({ at: file.locate(path), message });
  }
}
