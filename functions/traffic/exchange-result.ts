import type { ListedError } from '../contract/declared-errors.ts';
import type { Node } from '../document/node.ts';
import type { Retry } from '../registry/definition.ts';
import type { InTraffic, Violation } from '../violation.ts';

/**
 * Whether a response's body was checked. Only error responses need their body, and not for a HEAD request. A body that
 * is `too-large` was checked up to the limits, so it may have more violations than were found.
 */
export type BodyOutcome = 'not-needed' | 'checked' | 'too-large' | 'not-recorded' | 'cut';

/** An error exactly as the service returned it. It may hold secrets, so never print it. */
export interface ReturnedError extends ListedError {
  readonly message: string | undefined;
  /** The whole error object. */
  readonly node: Node;
  /** The error's own status, under a preset with `mixedStatuses`. */
  readonly ownStatus?: string | undefined;
}

/** The result of checking one exchange. */
export interface ExchangeResult {
  readonly violations: readonly Violation<InTraffic>[];
  readonly body: BodyOutcome;
  /** Each error in the body, if the whole body was checked. */
  readonly returned: readonly ReturnedError[];
  /** The declared errors that the response contained. These are the same objects that `errorsListedBy` returns. */
  readonly seen: readonly ListedError[];
  /** The error's retry condition in the registry. If the body has several errors, this is the strictest one. */
  readonly retry: Retry | undefined;
}
