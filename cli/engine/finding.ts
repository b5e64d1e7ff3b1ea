import type { Range } from '../../functions/document/lines.ts';
import { type Path, pointerOf } from '../../functions/document/node.ts';
import type { Occurrence } from '../../functions/traffic/exchange.ts';
import type { Patch } from '../files/edit/splice.ts';
import { compare } from '../files/paths.ts';

/** Indexed by Spectral's numbers. */
export const SEVERITIES = ['error', 'warn', 'info', 'hint'] as const;
export type SeverityName = (typeof SEVERITIES)[number];

/** Plain data, so that a worker thread can send it. */
export interface Finding {
  readonly code: string;
  readonly message: string;
  readonly severity: number;
  readonly source: string;
  /** Positions in lists are numbers. */
  readonly path: Path;
  readonly range: Range;
  /** What tells it from another finding of the rule at the same place, whatever the wording. */
  readonly subject: string;
  readonly fix?: Fix | undefined;
  /** The operations and statuses that it concerns, when the run asks for overviews. */
  readonly cells?: readonly Cell[] | undefined;
  /** The names of those operations and statuses, as a baseline stores them. Every lint by our own rules gives them. */
  readonly usages?: readonly string[] | undefined;
  readonly documentationUrl?: string | undefined;
  /** For one that recordings showed, in how many exchanges, and the first of them. */
  readonly seen?: { readonly count: number; readonly first: Occurrence };
  /** It stands for findings past a limit, which are not told apart. */
  readonly isOverflow?: boolean;
}

/** All that it takes to mend one finding. Equal edits of several mends count once. */
export interface Fix {
  /** A few words in the imperative, for a menu. */
  readonly title: string;
  /** It changes what the contract promises, so a person must read the diff. */
  readonly unsafe: boolean;
  readonly edits: readonly Edit[];
  /** It mends a copy of the text at fault, which stays as it is for other contracts. */
  readonly copies?: boolean;
}

export type Edit = Patch & {
  readonly file: string;
  /** The place of the component that it creates. Two edits that differ cannot both have it. */
  readonly creates?: string;
};

export interface Cell {
  readonly contract: string;
  /** The operation's place in its contract's overview. */
  readonly operation: number;
  readonly status?: string | undefined;
}

/** These say that something was not read, or that the set-up is out of date. Nothing may hide or freeze them. */
export const BLOCKING_CODES = ['parser', 'invalid-ref', 'stale-ruleset', 'invalid-settings', 'stale-baseline'];

export function isBlocking({ code, isOverflow = false }: Finding): boolean {
  return isOverflow || BLOCKING_CODES.includes(code);
}

/** Equal for one finding that several contracts report. */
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
