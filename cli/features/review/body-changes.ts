import { remember } from '../../../functions/remember.ts';
import { capitalised, shorten } from '../../../functions/text/wording.ts';
import type { Alternative, ErrorBodies, NameField, ResponseBodies, Schema } from '../../engine/error-bodies.ts';
import { alternativesIn } from './alternatives.ts';
import type { Difference } from './change.ts';
import { FieldComparison } from './field-changes.ts';
import type { ResponseChange } from './response-changes.ts';

/**
 * Compares the bodies of error responses from two versions of a contract. It needs neither git nor a review: a response
 * keeps its meaning if none of its `changes` is breaking.
 */
export class BodyComparison {
  private readonly fields: FieldComparison;
  private readonly enumValues: Record<'before' | 'after', ReadonlySet<string>>;
  private readonly known = new Map<ResponseBodies, Map<ResponseBodies, ResponseChange[]>>();

  constructor(
    private readonly before: ErrorBodies,
    private readonly after: ErrorBodies,
  ) {
    this.fields = new FieldComparison(before, after);
    this.enumValues = { before: enumValuesOf(before), after: enumValuesOf(after) };
  }

  changes(old: ResponseBodies, now: ResponseBodies): readonly ResponseChange[] {
    const known = remember(this.known, old, () => new Map<ResponseBodies, ResponseChange[]>());
    return remember(known, now, () => [...this.compare(old, now)]);
  }

  private *compare(old: ResponseBodies, now: ResponseBodies): Iterable<ResponseChange> {
    const ofResponse = (kind: Difference['kind'], action: Difference['action'], subject: string, message: string) => ({
      difference: { kind, action, breaking: action !== 'added', subject, message },
      before: [],
      after: [],
    });
    if (old.schemas.size === 0 || now.schemas.size === 0) {
      const action = old.schemas.size === 0 ? 'added' : 'removed';
      if (old.schemas.size !== now.schemas.size) yield ofResponse('body', action, 'body', `Body ${action}`);
      return;
    }
    const added = [...now.schemas.keys()].filter((type) => !old.schemas.has(type));
    const gone = [...old.schemas.keys()].filter((type) => !now.schemas.has(type));
    const replacement = gone.length === 1 && added.length === 1 ? added[0] : undefined;
    for (const [type, schema] of old.schemas) {
      let successors = now.schemas.has(type) ? [type] : [...now.schemas.keys()].filter((other) => covers(type, other));
      if (successors.length === 0 && replacement) {
        successors = [replacement];
        const message = `Media type changed from ${shorten(type)} to ${shorten(replacement)}`;
        yield ofResponse('media-type', 'changed', type, message);
      } else if (successors.length === 0)
        yield ofResponse('media-type', 'removed', type, `Media type ${shorten(type)} removed`);
      if (!schema) continue;
      for (const current of successors.map((successor) => now.schemas.get(successor))) {
        if (current) yield* [...this.fields.changes(schema, current), ...this.nameChanges(schema, current)];
        else yield ofResponse('body', 'removed', type, `Schema of the ${shorten(type)} body removed`);
      }
    }
    if (added.length > 0 && (!replacement || covers(gone[0] as string, replacement)))
      for (const type of added) yield ofResponse('media-type', 'added', type, `Media type ${shorten(type)} added`);
  }

  private *nameChanges(old: Schema, now: Schema): Iterable<ResponseChange> {
    for (const field of this.after.names) {
      const earlier = this.before.names.find(({ kind }) => kind === field.kind);
      const before = earlier && namesOf(this.before, old, earlier);
      const after = namesOf(this.after, now, field);
      if (!before || !after) continue;
      yield* missingNames(before, after, this.enumValues.after, 'removed');
      yield* missingNames(after, before, this.enumValues.before, 'added');
    }
  }
}

/** Whether a range such as `application/*` includes a media type. Naming the type then only promises more. */
function covers(range: string, type: string): boolean {
  return range === '*/*' || (range.endsWith('/*') && type.startsWith(range.slice(0, -1)));
}

/** The codes or reasons that the enums of a body allow. */
interface Names {
  readonly field: NameField;
  /** Where each is written, followed by the schemas on the way to it. */
  readonly allowed: ReadonlyMap<string, readonly string[]>;
  /** The values of each enum, by where it is written. */
  readonly enums: ReadonlyMap<string, ReadonlySet<string>>;
  /** Where the enums and all schemas on the way to them are written. */
  readonly origins: readonly string[];
}

/** Returns undefined if a broken `$ref` hides some names, or if the body has no such field. */
function namesOf(bodies: ErrorBodies, schema: Schema, field: NameField): Names | undefined {
  // Each alternative at the current depth, with the schemas on the way to it.
  let reached = new Map(alternativesIn(bodies, schema).map((alternative) => [alternative, [] as string[]]));
  const passed: Alternative[] = [];
  for (const step of field.inBody) {
    const next = new Map<Alternative, string[]>();
    for (const [alternative, outer] of reached) {
      passed.push(alternative);
      const way = [...[...alternative.origins.keys()].reverse(), ...outer];
      for (const inner of alternativesIn(bodies, alternative.fields.get(step)?.schema ?? [])) next.set(inner, way);
    }
    reached = next;
  }
  const all = [...reached.keys(), ...passed];
  if (reached.size === 0 || all.some(({ hidden }) => hidden)) return undefined;
  const allowed = new Map<string, string[]>();
  for (const [{ enums, values }, outer] of reached) {
    for (const [origin, names] of enums) {
      const written = [origin, ...outer];
      for (const name of names) if (values?.has(name) ?? true) allowed.set(name, written);
    }
  }
  const enums = new Map([...reached.keys()].flatMap((alternative) => [...alternative.enums]));
  return { field, allowed, enums, origins: [...new Set(all.flatMap(({ origins }) => [...origins.keys()]))] };
}

/** Every value that some enum in the contract's error bodies allows. */
function enumValuesOf({ alternatives }: ErrorBodies): Set<string> {
  return new Set(
    alternatives.flatMap(({ values, enums }) =>
      (values ? [values] : [...enums.values()]).flatMap((names) => [...names]),
    ),
  );
}

/**
 * Finds the names that only `from` allows. A name that the other contract still declares only counts if the enum itself
 * was edited, because narrowing a catalogue to each response's own errors removes none of them.
 */
function* missingNames(
  from: Names,
  other: Names,
  inOtherEnums: ReadonlySet<string>,
  action: 'added' | 'removed',
): Iterable<ResponseChange> {
  const { kind, declared } = other.field;
  // Where an enum limits the names, an example that was left behind does not keep one alive.
  const elsewhere = other.allowed.size > 0 ? inOtherEnums : declared;
  for (const [name, written] of from.allowed) {
    if (other.allowed.has(name)) continue;
    if (elsewhere.has(name) && other.enums.get(written[0] as string)?.has(name) !== false) continue;
    const message = `${capitalised(kind)} ${shorten(name)} ${action}`;
    const [before, after] = action === 'removed' ? [written, other.origins] : [other.origins, written];
    yield { difference: { kind, action, breaking: action === 'removed', subject: name, message }, before, after };
  }
}
