import type { Contract, Operation } from '../contract/model.ts';
import { remember } from '../remember.ts';
import type { InTraffic, Violation } from '../violation.ts';
import type { Occurrence } from './exchange.ts';

/** The limit on distinct findings of one rule at one operation, or at the `paths` of one contract. */
const MOST_PER_LOCATION = 1000;
/** The limit on distinct findings in a run. */
export const MOST_FINDINGS = 20_000;

/** Where a finding is reported: at an operation, or at the contract's `paths` if no operation matched. */
export interface TallyLocation {
  readonly contract: Contract;
  readonly operation: Operation | undefined;
}

export interface OccurrenceCount {
  count: number;
  first: Occurrence;
  /** The position of the first occurrence among all exchanges of the run. */
  sequence: number;
}

/** One row of the tally: a violation, and how often it occurred. */
export interface TallyEntry extends TallyLocation, OccurrenceCount {
  violation: Violation<InTraffic>;
  /** Whether this entry counts all the violations of its rule and location that exceeded the limits. */
  readonly isOverflow: boolean;
}

/** How many more findings may be kept. Several tallies can share one capacity. */
export interface Capacity {
  left: number;
}

const OVERFLOW = '';

/** Counts the occurrences of violations, grouped by location, rule, status and subject. */
export class Tally {
  private readonly locations = new Map<Operation | Contract, Map<string, Map<string, TallyEntry>>>();

  constructor(private readonly capacity: Capacity = { left: MOST_FINDINGS }) {}

  add(
    { contract, operation }: TallyLocation,
    violation: Violation<InTraffic>,
    seen: OccurrenceCount,
    isOverflow = false,
  ): void {
    const rules = remember(this.locations, operation ?? contract, () => new Map<string, Map<string, TallyEntry>>());
    const group = remember(rules, violation.waived ? `waived ${violation.rule}` : violation.rule, () => new Map());
    const own = `${violation.status} ${violation.subject}`;
    const fits = !isOverflow && (group.has(own) || (group.size < MOST_PER_LOCATION && this.capacity.left > 0));
    const key = fits ? own : OVERFLOW;
    const known: TallyEntry | undefined = group.get(key);
    if (!known) {
      if (fits) this.capacity.left--;
      group.set(detached(key), { contract, operation, violation: detached(violation), ...seen, isOverflow: !fits });
    } else {
      known.count += seen.count;
      if (seen.sequence < known.sequence)
        Object.assign(known, { violation, first: seen.first, sequence: seen.sequence });
    }
  }

  /** Adds the entries of another tally to this one, and releases the capacity that they used there. */
  absorb(other: Tally): void {
    for (const entry of other.all()) {
      const { violation, count, first, sequence, isOverflow } = entry;
      if (!isOverflow) other.capacity.left++;
      this.add(entry, violation, { count, first, sequence }, isOverflow);
    }
  }

  all(): TallyEntry[] {
    return [...this.locations.values()].flatMap((rules) => [...rules.values()].flatMap((group) => [...group.values()]));
  }
}

/** Copies plain data. V8 keeps a whole string in memory while a slice of it lives, so copy recorded text to keep it. */
export function detached<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}
