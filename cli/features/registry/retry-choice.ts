// The value of `--retry`, which gives new entries their retry conditions by status.

import { RETRIES, type Retry } from '../../../functions/registry/definition.ts';
import { quote, series } from '../../../functions/text/wording.ts';
import { UserError } from '../../files/user-error.ts';

/** Retry conditions by status (`429`), by class (`4xx`), and for all other entries (`default`). */
export type RetryChoice = Readonly<Record<string, Retry>>;

export const RETRY_EXAMPLE = '4xx=never,429=after-delay,5xx=backoff';

/**
 * Parses `never`, `4xx=never,429=after-delay` or a mix of both forms. `earlier` is the value of the flag's earlier
 * occurrences, which this one overrides.
 */
export function parseRetryChoice(text: string, earlier: RetryChoice = {}): RetryChoice {
  const choice: Record<string, Retry> = {};
  for (const item of text.split(',')) {
    const equals = item.indexOf('=');
    const key = equals < 0 ? 'default' : item.slice(0, equals).trim().toLowerCase();
    const value = item.slice(equals + 1).trim();
    if (!/^(?:[1-5](?:\d\d|xx)|default)$/.test(key))
      throw new UserError(`--retry: ${quote(key)} is not a status, such as 429, or a class, such as 4xx.`);
    const retry = RETRIES.find((one) => one === value);
    if (!retry)
      throw new UserError(
        `--retry: ${quote(value)} is not a retry condition. Use ${series(RETRIES, 'or')}, alone or by status, as in ${RETRY_EXAMPLE}.`,
      );
    if ((choice[key] ?? retry) !== retry)
      throw new UserError(`--retry gives both ${choice[key]} and ${retry}${key === 'default' ? '' : ` to ${key}`}.`);
    choice[key] = retry;
  }
  return { ...earlier, ...choice };
}

/**
 * Returns the condition for an error with these statuses. A status overrides its class, and a class the default. An error
 * gets none if its statuses have different conditions.
 */
export function retryFor(choice: RetryChoice | undefined, statuses: readonly (string | number)[]): Retry | undefined {
  if (!choice || statuses.length === 0) return choice?.default;
  const [first, ...others] = statuses.map(
    (status) => choice[status] ?? choice[`${`${status}`[0]}xx`] ?? choice.default,
  );
  return others.every((other) => other === first) ? first : undefined;
}
