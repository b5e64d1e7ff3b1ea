import type { Range } from '../../functions/document/lines.ts';
import { type Path, pointerOf } from '../../functions/document/node.ts';
import type { Occurrence } from '../../functions/traffic/exchange.ts';
import type { Patch } from '../files/edit/splice.ts';
import { compare } from '../files/paths.ts';

/** The severity names. A name's index is Spectral's number for it. */
export const SEVERITIES = ['error', 'warn', 'info', 'hint'] as const;
export type SeverityName = (typeof SEVERITIES)[number];

/** A violation with its location and severity. It is plain data, so that a worker thread can send it. */
export interface Finding {
  readonly code: string;
  readonly message: string;
  readonly severity: number;
  readonly source: string;
  /** The keys from the root of the file to the value. Array indexes are numbers. */
  readonly path: Path;
  readonly range: Range;
  /** For `invalid-ref`, the reference that could not be followed. */
  readonly reference?: string;
  /** For `invalid-ref`, whether the reference is outside the error responses and the registry, and so hides no error. */
  readonly hidesNoError?: boolean;
  /** Distinguishes findings of one rule at one location. It does not change when the message is reworded. */
  readonly subject: string;
  /** The subject that earlier releases stored in baselines, if that was a different one. */
  readonly formerSubject?: string;
  readonly fix?: Fix | undefined;
  /** The operations and statuses that it affects. This is only set when `Settings.overviews` is on. */
  readonly cells?: readonly Cell[] | undefined;
  /** The names of those operations and statuses, as a baseline stores them. See `Settings.omitsUsages`. */
  readonly usages?: readonly string[] | undefined;
  readonly documentationUrl?: string | undefined;
  /** For a finding in recorded traffic, the number of exchanges that showed it, and the first of them. */
  readonly seen?: { readonly count: number; readonly first: Occurrence };
  /** True for a summary that replaces the findings beyond a limit. */
  readonly isOverflow?: boolean;
}

/** The edits that fix one finding. If several fixes have the same edit, it is applied once. */
export interface Fix {
  /** A short imperative title, which the editor shows for the code action. */
  readonly title: string;
  /** It changes what the contract promises, so a person must read the diff. */
  readonly unsafe: boolean;
  readonly edits: readonly Edit[];
  /** True if it edits a copy of the faulty text, and leaves the original unchanged for other contracts. */
  readonly copies?: boolean;
  /** True if it refers to the generated components, which must then be up to date. */
  readonly attaches?: boolean;
  /** The responses that it removes, such as "the 409 response of GET /books". */
  readonly removedResponses?: readonly string[];
}

export type Edit = Patch & {
  readonly file: string;
  /** The address of the component that this edit creates. Two different edits conflict if they create the same one. */
  readonly creates?: string;
};

/** One operation or status that a finding affects, which is a cell in the report's table of operations by status. */
export interface Cell {
  readonly contract: string;
  /** The operation's index in its contract's overview. */
  readonly operation: number;
  readonly status?: string | undefined;
}

/**
 * These findings say that something could not be read, or that the set-up is out of date. They cannot be waived or
 * baselined.
 */
export const BLOCKING_CODES = ['parser', 'invalid-ref', 'stale-ruleset', 'invalid-settings', 'stale-baseline'];

export function isBlocking({ code, isOverflow = false }: Finding): boolean {
  return isOverflow || BLOCKING_CODES.includes(code);
}

/** Returns a key that is the same when several contracts report one finding in a shared file. */
export function identityOf({
  code,
  source,
  path,
  subject,
}: Pick<Finding, 'code' | 'source' | 'path' | 'subject'>): string {
  return `${code} ${source}#${pointerOf(path)}\n${subject}`;
}

export function byPosition(left: Finding, right: Finding): number {
  return (
    left.range.start.line - right.range.start.line ||
    left.range.start.character - right.range.start.character ||
    compare(left.code, right.code) ||
    compare(left.subject, right.subject) ||
    compare(left.message, right.message)
  );
}
