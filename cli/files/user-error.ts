import { LimitError } from '../../functions/document/limits.ts';
import { type FileLocation, ProblemError, problemOf } from '../../functions/document/problem.ts';
import { OptionsError } from '../../ruleset/standard.ts';
import { shown } from './paths.ts';

/**
 * An error that the user can correct, such as a missing file. Only its message is printed, so the message must name the
 * file and the cause. Use `fileError` for a problem in one file.
 */
export class UserError extends ProblemError {
  override name = 'Refusal'; // Earlier releases threw this name, and callers of the API may test for it.
}

/** Thrown for a file that another command has to create first. Its message says which command. */
export class MissingFile extends UserError {
  constructor(
    readonly file: string,
    message: string,
  ) {
    super(message);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program is using it',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  ERR_INVALID_ARG_VALUE: 'it is not a valid file name',
};

/** Why something failed, in a few plain words. */
export function causeOf(error: unknown): string {
  const { code = '', message = String(error) } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Returns the message to show the user for any thrown value. */
export function describeFailure(error: unknown): string {
  if (error instanceof LimitError) return `${shown(error.uri)} was refused: ${error.message}.`;
  if (error instanceof ProblemError || error instanceof OptionsError) return error.message;
  const part = /^Cannot find module '\.\/(\w+\.cjs)'/.exec(causeOf(error))?.[1];
  if (part) return `the command's own file ${part} is missing. Restore it from git, or install the package again.`;
  return `unexpected failure: ${causeOf(error)}`;
}

/** Returns the file that an error is about, if there is one. */
export function fileOf(error: unknown): string | undefined {
  if (error instanceof LimitError) return error.uri;
  return error instanceof MissingFile ? error.file : problemOf(error)?.at.file;
}

export function locationOf(file: string, position?: Pick<FileLocation, 'line' | 'character'>): FileLocation {
  return { file, name: shown(file), ...position };
}

export function fileError(file: string, message: string, cause?: unknown): UserError {
  return new UserError({ at: locationOf(file), message }, cause === undefined ? undefined : { cause });
}

export function unreadable(file: string, cause: unknown, what: 'it' | 'this folder' = 'it'): UserError {
  const message = `cannot read ${what}: ${causeOf(cause)}.`;
  return new UserError({ at: locationOf(file), message, isUnreadable: true }, { cause });
}

export function unreadableFolder(folder: string, cause: unknown): UserError {
  return unreadable(folder, cause, 'this folder');
}
