import { UserError } from '../../files/user-error.ts';

const MAX_SECONDS = 3600;

/** Validates the value of `--timeout`. */
export function timeoutSeconds(timeout: string): number {
  const seconds = Number(timeout);
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > MAX_SECONDS)
    throw new UserError(`--timeout takes a whole number of seconds, from 1 to ${MAX_SECONDS}.`);
  return seconds;
}
