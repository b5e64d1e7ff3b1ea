import type { Contract, Operation } from '../contract/model.ts';
import { remember } from '../remember.ts';
import type { InTraffic, Violation } from '../violation.ts';
import type { Occurrence } from './exchange.ts';

/** The most findings of one rule that are told apart at one operation, or at the paths of a contract. */
export const MOST_PER_LOCATION = 1000;
/** The most findings that are told apart in a run. */
export const MOST_FINDINGS = 20_000;

/** Where a finding lands. */
export interface TallyLocation {
  readonly contract: Contract;
  readonly operation: Operation | undefined;
}

export interface OccurrenceCount {
  count: number;
  first: Occurrence;
  /** The place of the first among all exchanges of the run. */
  sequence: number;
}

/** A fault, however many exchanges had it. */
export interface TallyEntry extends TallyLocation, OccurrenceCount {
  violation: Violation<InTraffic>;
  /** It stands for all of its rule at its place that came past the limits. */
  readonly isOverflow: boolean;
}

/** How many more findings may be kept. Tallies may share it. */
export interface Capacity {
  left: number;
}

const OVERFLOW = '';

/** Counts each fault once for its rule, place, status and subject. */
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

  /** Takes over what another holds, which gets its room back. */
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

/** A copy of plain data. A slice of a recording's text would keep the whole of that text in memory. */
export function detached<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}
