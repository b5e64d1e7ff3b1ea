import { TYPES } from '../../../functions/contract/json-types.ts';
import { EACH, formatPath, type PathStep } from '../../../functions/error-paths.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import { shorten } from '../../../functions/text/wording.ts';
import { type Alternative, type ErrorBodies, OTHER_KEYS, type Schema } from '../../engine/error-bodies.ts';
import { AlternativeMatcher, alternativesIn, typesOf } from './alternatives.ts';
import type { Difference } from './change.ts';
import { type ResponseChange, typeName } from './response-changes.ts';

/** A place in the body that both versions have. */
interface Place {
  readonly path: readonly PathStep[];
  readonly old: Schema;
  readonly now: Schema;
  /** All new alternatives here that the old schema was split into, including those in other branches further out. */
  readonly splitInto: () => readonly Alternative[];
  /** Where the fields on the way here are declared, innermost first. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

const originsOf = (alternatives: readonly Alternative[]) => alternatives.flatMap(({ origins }) => [...origins.keys()]);

/** Compares the fields of body schemas from two versions of a contract. */
export class FieldComparison {
  private readonly matcher: AlternativeMatcher;
  private readonly known = new Map<Schema, Map<Schema, ResponseChange[]>>();

  constructor(
    private readonly before: ErrorBodies,
    private readonly after: ErrorBodies,
  ) {
    this.matcher = new AlternativeMatcher(before, after);
  }

  changes(old: Schema, now: Schema): ResponseChange[] {
    return remember(
      remember(this.known, old, () => new Map<Schema, ResponseChange[]>()),
      now,
      () => distinct(this.walk(old, now)),
    );
  }

  /** Goes breadth first and visits each pair once, so a change in a recursive schema has its shortest path. */
  private *walk(old: Schema, now: Schema): Iterable<ResponseChange> {
    const visited = new Map<Alternative, Set<Alternative>>();
    const places: Place[] = [{ path: [], old, now, splitInto: () => [], before: [], after: [] }];
    const compared = new Map<Schema, Set<Schema>>();
    for (const place of places) {
      const seen = remember(compared, place.old, () => new Set());
      if (seen.has(place.now)) continue;
      const [olds, nows] = [alternativesIn(this.before, place.old), alternativesIn(this.after, place.now)];
      if ([...olds, ...nows].some(({ hidden }) => hidden)) continue;
      const typeChange = typeChangeAt(place, olds, nows);
      // A change of type is reported for each field that has the schema, and anything inside it only once.
      if (typeChange) yield typeChange;
      else seen.add(place.now);
      const { pairs, removed } = this.matcher.pair(place.old, place.now);
      if (removed.length > 0 && !typeChange?.difference.breaking)
        yield changeAt(place, 'changed', true, 'lost an alternative', originsOf(removed), originsOf(nows));
      const pairsByOld = groupBy(pairs, ([left]) => left);
      const here = new Set(nows);
      const inOtherBranches = () => place.splitInto().filter((alternative) => !here.has(alternative));
      for (const [left, right] of pairs) {
        const partners = remember(visited, left, () => new Set());
        if (partners.has(right)) continue;
        partners.add(right);
        const others = () => [...(pairsByOld.get(left) ?? []).map(([, partner]) => partner), ...inOtherBranches()];
        yield* this.fieldsOf(place, left, right, others, places);
      }
    }
  }

  /** Compares the fields of two alternatives, and adds those that both have to `places`. */
  private *fieldsOf(
    place: Place,
    old: Alternative,
    now: Alternative,
    splitInto: Place['splitInto'],
    places: Place[],
  ): Iterable<ResponseChange> {
    const at = (step: PathStep) => ({ ...place, path: [...place.path, step] });
    for (const [step, field] of old.fields) {
      if (!(now.types & (step === EACH ? TYPES.array : TYPES.object))) continue;
      const other = now.fields.get(step);
      const wasRequired = field.requiredAt.length > 0;
      const kept = () => splitInto().flatMap(({ fields }) => fields.get(step)?.schema ?? []);
      if (!other) {
        // When a schema is split into one for each error, an optional field only has to stay in one of them.
        if (!wasRequired && kept().length > 0 && step !== EACH) continue;
        const isProperty = step !== EACH && step !== OTHER_KEYS;
        const [action, what] = isProperty
          ? (['removed', 'removed'] as const)
          : (['changed', 'lost its schema'] as const);
        const isBlank = alternativesIn(this.before, field.schema).every(({ types }) => typeNameOf(types) === 'any');
        if (isProperty || !isBlank) yield changeAt(at(step), action, true, what, field.declaredAt, originsOf([now]));
        continue;
      }
      if (wasRequired && other.requiredAt.length === 0)
        yield changeAt(at(step), 'changed', true, 'became optional', field.requiredAt, originsOf([now]));
      else if (!wasRequired && other.requiredAt.length > 0)
        yield changeAt(at(step), 'changed', false, 'became required', originsOf([old]), other.requiredAt);
      places.push({
        ...at(step),
        old: field.schema,
        now: other.schema,
        splitInto: () => alternativesIn(this.after, [...new Set(kept())]),
        before: [...field.declaredAt, ...place.before],
        after: [...other.declaredAt, ...place.after],
      });
    }
    for (const [step, { declaredAt }] of now.fields) {
      if (step !== EACH && step !== OTHER_KEYS && !old.fields.has(step) && old.types & TYPES.object)
        yield changeAt(at(step), 'added', false, 'added', originsOf([old]), declaredAt);
    }
  }
}

/** Alternatives that extend one base all show an edit to it. */
function distinct(changes: Iterable<ResponseChange>): ResponseChange[] {
  const firsts = new Map<string, ResponseChange>();
  for (const change of changes) remember(firsts, `${change.difference.message}\n${change.identity}`, () => change);
  return [...firsts.values()];
}

function typeChangeAt(place: Place, olds: Alternative[], nows: Alternative[]): ResponseChange | undefined {
  const [old, now] = [typesOf(olds), typesOf(nows)];
  if (old === now) return undefined;
  const breaking = (now & ~old) !== 0;
  const what =
    (old ^ now) !== TYPES.null
      ? `changed type from ${typeNameOf(old)} to ${typeNameOf(now)}`
      : breaking
        ? 'became nullable'
        : 'is no longer nullable';
  // A Schema Object that allows the same types in both versions is not where the edit was made.
  const edited = (side: Alternative[], other: Alternative[]) =>
    side.flatMap(({ origins }) =>
      [...origins].flatMap(([origin, types]) => (other.some((one) => one.origins.get(origin) === types) ? [] : origin)),
    );
  return changeAt(place, 'changed', breaking, what, edited(olds, nows), edited(nows, olds));
}

function typeNameOf(types: number): string {
  return typeName({ value: types, items: 0 });
}

function changeAt(
  place: Place,
  action: Difference['action'],
  breaking: boolean,
  what: string,
  before: readonly string[],
  after: readonly string[],
): ResponseChange {
  const subject = formatPath(place.path);
  const isBody = place.path.length === 0;
  const message = `${isBody ? 'Body' : `Field ${shorten(subject, 120)}`} ${what}`;
  const written = [...before, ...place.before];
  return {
    difference: { kind: isBody ? 'body' : 'field', action, breaking, subject: isBody ? 'body' : subject, message },
    before: written,
    after: [...after, ...place.after],
    identity: `${place.path.at(-1)} ${what} ${(action === 'added' || what === 'became required' ? after : written)[0]}`,
  };
}
