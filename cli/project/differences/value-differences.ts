// Changes to the fields and parameters of the entries that both versions of a registry have.
import { isDeepStrictEqual } from 'node:util';
import { nameOf, type RegistryDifference } from '../../../functions/registry/differences.ts';
import type { Registry } from '../../../functions/registry/registry.ts';
import { shorten } from '../../../functions/text/wording.ts';
import type { PropertyModel, ValueType } from '../generated-code/value-type.ts';
import { type ValueModel, valueModelsOf } from '../generated-code/value-type.ts';

/** A change to a value or to one of its members. */
interface ValueChange {
  /** Such as `errors[].pointer`. */
  readonly path: string;
  readonly words: string;
  readonly breaking: boolean;
}

export function* valueDifferences(old: Registry, now: Registry): Iterable<RegistryDifference> {
  for (const code of now.codes.keys()) {
    if (!old.codes.has(code)) continue;
    const changesOf = (reason?: string) =>
      entryChanges(valueModelsOf(old, code, reason), valueModelsOf(now, code, reason));
    const ofCode = changesOf();
    const reasons = now.reasonsOf(code).filter((reason) => old.has(code, reason));
    const ofReasons = reasons.map((reason) => ({ reason, changes: changesOf(reason) }));
    const has = (changes: readonly ValueChange[], change: ValueChange) =>
      changes.some((other) => isDeepStrictEqual(other, change));
    const differenceOf = ({ noun, path, words, breaking }: (typeof ofCode)[number], reason?: string) =>
      ({
        kind: 'registry',
        action: 'changed',
        breaking,
        subject: reason ?? code,
        message: `${noun} ${path} of ${nameOf(code, reason)} ${words}`,
        entry: { code, reason },
        field: noun === 'Field' ? path : undefined,
      }) as const;

    // A reason that only inherits a change is covered by the change to its code.
    for (const change of ofCode) {
      const unaffected = ofReasons.flatMap(({ reason, changes }) => (has(changes, change) ? [] : reason));
      yield { ...differenceOf(change), unaffected: new Set(unaffected) };
    }
    for (const { reason, changes } of ofReasons)
      yield* changes.filter((change) => !has(ofCode, change)).map((change) => differenceOf(change, reason));
  }
}

function entryChanges(before: readonly ValueModel[], after: readonly ValueModel[]) {
  return pairsOf(before, after).flatMap(([path, old, now]) => {
    const noun = (old ?? now)?.isField ? 'Field' : 'Parameter';
    return valueChanges(path, old, now).map((change) => ({ ...change, noun }));
  });
}

function valueChanges(path: string, old: ValueModel | undefined, now: ValueModel | undefined): ValueChange[] {
  // The generator fills in a constant, so no server has to pass it.
  if (!old && now?.type.kind === 'const') return [{ path, words: `added as ${describe(now.type)}`, breaking: false }];
  const changes = propertyChanges(path, old, now);
  if (!old || !now) return changes;
  if (old.isField !== now.isField) {
    const words = old.isField ? 'became a parameter, and is no longer sent' : 'became a field';
    return [{ path, words, breaking: old.isField }, ...changes];
  }
  if (changes.length > 0 || isDeepStrictEqual(old.schema, now.schema)) return changes;
  return [{ path, words: 'changed, but keeps its type', breaking: false }];
}

function propertyChanges(path: string, old: PropertyModel | undefined, now: PropertyModel | undefined): ValueChange[] {
  if (!now) return [{ path, words: 'removed', breaking: true }];
  const presence = now.isOptional ? 'optional' : 'required';
  if (!old) return [{ path, words: `added as ${presence}`, breaking: !now.isOptional }];
  return [
    ...(old.isOptional === now.isOptional ? [] : [{ path, words: `became ${presence}`, breaking: true }]),
    ...typeChanges(path, old.type, now.type),
  ];
}

function typeChanges(path: string, old: ValueType, now: ValueType): ValueChange[] {
  if (old.kind === 'nullable' && now.kind === 'nullable') return typeChanges(path, old.type, now.type);
  if (old.kind === 'array' && now.kind === 'array') return typeChanges(`${path}[]`, old.items, now.items);
  if (old.kind === 'map' && now.kind === 'map') return typeChanges(`${path}.*`, old.values, now.values);
  if (old.kind === 'object' && now.kind === 'object')
    return pairsOf(old.properties, now.properties).flatMap(([name, from, to]) =>
      propertyChanges(`${path}.${name}`, from, to),
    );
  if (old.kind === 'enum' && now.kind === 'enum' && old.base === now.base) {
    const onlyIn = (one: typeof old, other: typeof old, verb: string) => {
      const values = one.values.filter((value) => !other.values.includes(value));
      return values.length === 0 ? [] : { path, words: `${verb} ${values.map(json).join(', ')}`, breaking: true };
    };
    return [onlyIn(old, now, 'no longer allows'), onlyIn(now, old, 'now also allows')].flat();
  }
  const isSame = old.kind === 'const' && now.kind === 'const' && isDeepStrictEqual(old.value, now.value);
  if (isSame || isDeepStrictEqual(old, now)) return [];
  return [{ path, words: `changed from ${describe(old)} to ${describe(now)}`, breaking: true }];
}

function pairsOf<T extends PropertyModel>(before: readonly T[], after: readonly T[]) {
  const find = (properties: readonly T[], name: string) => properties.find((one) => one.name === name);
  const names = new Set([...before, ...after].map(({ name }) => name));
  return [...names].map((name) => [name, find(before, name), find(after, name)] as const);
}

const json = (value: unknown) => shorten(JSON.stringify(value));

function describe(type: ValueType): string {
  switch (type.kind) {
    case 'any':
      return 'any type';
    case 'const':
      return `the constant ${json(type.value)}`;
    case 'enum':
      return `${type.base} enum ${json(type.values)}`;
    case 'array':
      return `array of ${describe(type.items)}`;
    case 'map':
      return `map of ${describe(type.values)}`;
    case 'nullable':
      return `nullable ${describe(type.type)}`;
    default:
      return type.kind;
  }
}
