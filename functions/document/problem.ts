/** A file, and a position in it where one is known. */
export interface FileLocation {
  readonly file: string;
  /** The file's name in messages. */
  readonly name: string;
  /** Lines and characters count from 0. */
  readonly line?: number | undefined;
  readonly character?: number | undefined;
}

/** Something that is wrong with a file. The command prints it, and the editor shows it at its location. */
export interface Problem {
  readonly at: FileLocation;
  /** It does not repeat the location. */
  readonly message: string;
  /** True if the file or folder could not be read at all. */
  readonly isUnreadable?: boolean;
}

/** Returns `file:line:column`, as far as those are known. */
export function describeLocation({ name, line, character }: FileLocation): string {
  return [name, ...[line, character].flatMap((index) => (index === undefined ? [] : index + 1))].join(':');
}

export function describeProblem({ at, message }: Problem): string {
  return `${describeLocation(at)}: ${message}`;
}

/** An error that keeps its problem as data, if it is about a file. */
export class ProblemError extends Error {
  readonly problem: Problem | undefined;

  constructor(problem: Problem | string, options?: ErrorOptions) {
    super(typeof problem === 'string' ? problem : describeProblem(problem), options);
    this.problem = typeof problem === 'string' ? undefined : problem;
  }
}

export function problemOf(error: unknown): Problem | undefined {
  return error instanceof ProblemError ? error.problem : undefined;
}
