import { LimitError } from '../../functions/document/limits.ts';
import { SetupError } from '../../functions/document/setup-file.ts';
import { OptionsError } from '../../ruleset/standard.ts';
import { shown } from './paths.ts';

/**
 * An error that the user can correct, such as a missing file. Only its message is printed, so the message must name the
 * file and the cause.
 */
export class UserError extends Error {
  override name = 'Refusal'; // Earlier releases threw this name, and callers of the API may test for it.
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
  if (error instanceof UserError || error instanceof SetupError || error instanceof OptionsError) return error.message;
  const part = /^Cannot find module '\.\/(\w+\.cjs)'/.exec(causeOf(error))?.[1];
  if (part) return `the command's own file ${part} is missing. Restore it from git, or install the package again.`;
  return `unexpected failure: ${causeOf(error)}`;
}

export function unreadableFolder(folder: string, error: unknown): UserError {
  return new UserError(`${shown(folder)}: cannot read this folder: ${causeOf(error)}.`);
}
