import type { PathStep } from '../../../functions/error-paths.ts';
import { remember } from '../../../functions/remember.ts';
import type { Alternative, ErrorBodies, Schema } from '../../engine/error-bodies.ts';

/** How many levels of fields we look at to tell which alternatives belong together. */
const DEPTH = 6;

/** The values of the fields that an enum limits, by the field's path. */
type Enums = ReadonlyMap<string, ReadonlySet<string>>;

export interface Pairing {
  readonly pairs: readonly (readonly [old: Alternative, now: Alternative])[];
  /** The old alternatives that are gone, apart from those that went with their code or reason. */
  readonly removed: readonly Alternative[];
}

export function alternativesIn(bodies: ErrorBodies, schema: Schema): Alternative[] {
  return schema.map((index) => bodies.alternatives[index] as Alternative);
}

export function typesOf(alternatives: readonly Alternative[]): number {
  return alternatives.reduce((all, { types }) => all | types, 0);
}

const keyOf = (steps: readonly PathStep[]) => steps.map((step) => `\n${step}`).join('');

/** Finds out which alternative of a new schema stands for which of the old one, whatever their order and names. */
export class AlternativeMatcher {
  private readonly pairings = new Map<Schema, Map<Schema, Pairing>>();
  private readonly distances = new Map<Alternative, Map<Alternative, number[]>>();
  private readonly enums = new Map<Alternative | Schema, Enums[]>();
  private readonly nameKeys: string[];
  private readonly messageKey: string | undefined;

  constructor(
    private readonly before: ErrorBodies,
    private readonly after: ErrorBodies,
  ) {
    this.nameKeys = after.names.map(({ inError }) => keyOf(inError));
    this.messageKey = after.message && keyOf(after.message);
  }

  /**
   * Pairs each alternative with the closest one on the other side that can describe the same value. A new alternative
   * with no partner, such as one for a new error, breaks nothing.
   */
  pair(old: Schema, now: Schema): Pairing {
    return remember(
      remember(this.pairings, old, () => new Map<Schema, Pairing>()),
      now,
      () => this.match(alternativesIn(this.before, old), alternativesIn(this.after, now)),
    );
  }

  private match(olds: Alternative[], nows: Alternative[]): Pairing {
    const overlaps = (old: Alternative, now: Alternative) => (old.types & now.types) !== 0;
    if (olds.length === 1 && nows.length === 1) {
      const [old, now] = [olds[0], nows[0]] as [Alternative, Alternative];
      return { pairs: overlaps(old, now) ? [[old, now]] : [], removed: [] };
    }
    const pairs: [Alternative, Alternative][] = [];
    const removed: Alternative[] = [];
    const candidates = new Map<Alternative, Alternative[]>();
    for (const old of olds) {
      const sameType = nows.filter((now) => overlaps(old, now));
      const conflicts = sameType.map((now) => this.conflict(old, now));
      const possible = sameType.filter((_, index) => !conflicts[index]);
      for (const now of possible) remember(candidates, now, () => []).push(old);
      const partner = closest(possible, (now) => this.rank(old, now));
      if (partner) pairs.push([old, partner]);
      else if (old.fields.size > 0 && !conflicts.includes('name')) removed.push(old);
    }
    for (const [now, possible] of candidates)
      pairs.push([closest(possible, (old) => this.rank(old, now)) as Alternative, now]);
    return { pairs, removed };
  }

  /** Says why no value can match both: they are for different codes or reasons, or another field's enums differ. */
  private conflict(old: Alternative, now: Alternative): 'name' | 'other' | undefined {
    const current = this.enumsOf(now, this.after, DEPTH);
    let differs = false;
    let isSameError = false;
    for (const [key, values] of this.enumsOf(old, this.before, DEPTH)) {
      const others = current.get(key);
      if (!others || (this.messageKey && key.endsWith(this.messageKey))) continue;
      const name = this.nameKeys.findLastIndex((nameKey) => key.endsWith(nameKey));
      if (intersects(values, others))
        isSameError ||= name >= 0 && name === this.nameKeys.length - 1 && values.size + others.size === 2;
      else if (name >= 0) return 'name';
      else differs = true;
    }
    return differs && !isSameError ? 'other' : undefined;
  }

  private enumsOf(alternative: Alternative, bodies: ErrorBodies, depth: number): Enums {
    const known = remember(this.enums, alternative, () => []);
    if (known[depth]) return known[depth];
    const enums = new Map<string, ReadonlySet<string>>(alternative.values ? [['', alternative.values]] : []);
    for (const [step, { schema, requiredAt }] of depth > 0 ? alternative.fields : []) {
      for (const [key, values] of this.commonEnumsOf(schema, bodies, depth - 1)) {
        const path = keyOf([step]) + key;
        // An optional object can be absent from both alternatives, so only a name inside it tells them apart.
        if (key === '' || requiredAt.length > 0 || this.nameKeys.some((name) => path.endsWith(name)))
          enums.set(path, values);
      }
    }
    known[depth] = enums;
    return enums;
  }

  /** Returns the fields that every alternative of a schema limits, with the values that any of them allows. */
  private commonEnumsOf(schema: Schema, bodies: ErrorBodies, depth: number): Enums {
    const known = remember(this.enums, schema, () => []);
    if (known[depth]) return known[depth];
    const branches = alternativesIn(bodies, schema).map((branch) => this.enumsOf(branch, bodies, depth));
    const enums = new Map<string, ReadonlySet<string>>();
    for (const key of branches[0]?.keys() ?? []) {
      const sets = new Set(branches.map((branch) => branch.get(key)));
      if (!sets.has(undefined)) enums.set(key, new Set([...sets].flatMap((values) => [...(values ?? [])])));
    }
    known[depth] = enums;
    return enums;
  }

  /** Of two alternatives that lose as much, the one that is written in the same place is closer. */
  private rank(old: Alternative, now: Alternative): number {
    const hasMoved = [...old.origins.keys()].some((origin) => !now.origins.has(origin));
    return this.distance(old, now, DEPTH) + (hasMoved ? 0.5 : 0);
  }

  /** Counts the guarantees of `old` that `now` lacks, down to `depth` levels. */
  private distance(old: Alternative, now: Alternative, depth: number): number {
    const known = remember(
      remember(this.distances, old, () => new Map<Alternative, number[]>()),
      now,
      () => [],
    );
    if (known[depth] !== undefined) return known[depth];
    let lost = now.types & ~old.types ? 1 : 0;
    for (const [step, field] of depth > 0 ? old.fields : []) {
      const other = now.fields.get(step);
      if (!other || (field.requiredAt.length > 0 && other.requiredAt.length === 0)) lost += other ? 1 : 2;
      if (!other) continue;
      const [olds, nows] = [alternativesIn(this.before, field.schema), alternativesIn(this.after, other.schema)];
      const table = olds.map((left) => nows.map((right) => this.distance(left, right, depth - 1)));
      const fromOld = table.map((row) => Math.min(...row));
      const fromNew = nows.map((_, index) => Math.min(...table.map((row) => row[index] as number)));
      lost += Math.max(...fromOld, ...fromNew);
    }
    known[depth] = lost;
    return lost;
  }
}

function intersects(left: ReadonlySet<string>, right: ReadonlySet<string>): boolean {
  if (left.size > right.size) return intersects(right, left);
  for (const value of left) if (right.has(value)) return true;
  return false;
}

function closest<T>(candidates: readonly T[], rankOf: (candidate: T) => number): T | undefined {
  if (candidates.length < 2) return candidates[0];
  const ranks = candidates.map(rankOf);
  return candidates[ranks.indexOf(Math.min(...ranks))];
}
