import type { ListedError } from '../contract/declared-errors.ts';
import type { Retry } from '../registry/registry.ts';
import type { InTraffic, Violation } from '../violation.ts';

/**
 * What became of a response's body. Only an error's is needed, and not under HEAD. One that is `too-large` was judged
 * as far as the limits go, so it may have more faults than were found.
 */
export type BodyOutcome = 'not-needed' | 'checked' | 'too-large' | 'not-recorded' | 'cut';

export interface ExchangeResult {
  readonly violations: readonly Violation<InTraffic>[];
  readonly body: BodyOutcome;
  /** Those of `errorsListedBy` that it answered: the very objects. */
  readonly seen: readonly ListedError[];
  /** What the registry says about retrying its error. Of several errors, the strictest counts. */
  readonly retry: Retry | undefined;
}
