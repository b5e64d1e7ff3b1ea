import type { ListedError } from '../contract/declared-errors.ts';
import type { Retry } from '../registry/registry.ts';

/** What is wrong with an answer, whichever operation gave it. It holds nothing that could be a secret. */
export interface Flaw {
  /** The rule's id, less `guardia-`. */
  readonly stem: string;
  readonly subject: string;
  /** The rest of a message that starts `GET /ledgers answered 404`. */
  readonly rest: string;
}

export interface ObservedViolation {
  readonly rule: string;
  readonly status: string;
  /** What tells it from another fault of the rule, operation and status. Baselines store it. */
  readonly subject: string;
  readonly message: string;
  readonly waived: boolean;
}

/**
 * What became of a response's body. Only an error's is needed, and not under HEAD. One that is `too-large` was judged
 * as far as the limits go, so it may have more faults than were found.
 */
export type BodyOutcome = 'not-needed' | 'judged' | 'too-large' | 'not-recorded' | 'cut';

export interface ExchangeResult {
  readonly violations: readonly ObservedViolation[];
  readonly body: BodyOutcome;
  /** Those of `errorsListedBy` that it answered: the very objects. */
  readonly seen: readonly ListedError[];
  /** What the registry says about retrying its error. Of several errors, the strictest counts. */
  readonly retry: Retry | undefined;
}
