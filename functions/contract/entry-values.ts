// Compares one error, from an example or from traffic, with its registry entry.
import { isMapping, type Node } from '../document/node.ts';
import { refOf } from '../document/references.ts';
import { EACH, fieldPath, nodesAt, valuesOfField } from '../error-paths.ts';
import type { CodeSource } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { quote, series } from '../text/wording.ts';
import { type Expectation, type ExpectedText, expectationsOf } from './entry-expectations.ts';
import { errorsIn, ignoresNull } from './examples.ts';
import {
  absentFields,
  describeField,
  type FieldMismatch,
  type FieldSchema,
  readFieldSchema,
  valueMismatches,
} from './field-schema.ts';
import type { Example } from './model.ts';

/** One way in which an error differs from its entry. Only `at` holds anything of the error itself. */
export interface EntryMismatch {
  readonly at: Node;
  /** The code or reason of the entry. */
  readonly entry: string;
  /** The path from the error to the field. */
  readonly field: string;
  readonly kind: FieldMismatch['kind'] | ExpectedText['noun'];
  /** What the entry asks for, such as `an integer`. */
  readonly wanted: string;
}

/** An entry that an error names. `reason` is where it does so, unless it has only a code. */
interface Named {
  readonly expected: Expectation;
  readonly reason: Node | undefined;
}

function entriesNamedBy(error: Node, source: CodeSource): Named[] {
  const expectations = expectationsOf(source);
  if (expectations.all.length === 0 || !isMapping(error.value) || refOf(error) !== undefined) return [];
  const { body } = source.preset;
  const code = valuesOfField(error, body, body.code)[0]?.text ?? body.defaultCode;
  if (code === undefined) return [];
  const reasons = valuesOfField(error, body, body.reason);
  // In a list of details, a reason that is not registered may be one of another domain.
  const registered = reasons.filter(({ text }) => source.registry?.has(code, text));
  const named: Named[] = [];
  for (const reason of registered.length > 0 ? registered : [reasons[0]]) {
    const expected = expectations.of(code, reason?.text);
    if (expected) named.push({ expected, reason: reason?.at });
  }
  return named;
}

/** Returns a test for whether a member of an example is a field that the entry of the error around it declares. */
export function declaredFieldTest(example: Example, source: CodeSource): (field: Node) => boolean {
  let declared: Map<unknown, Set<string>> | undefined;
  const collect = () => {
    const byObject = new Map<unknown, Set<string>>();
    const visit = (value: unknown, schema: FieldSchema | undefined): void => {
      if (!schema) return;
      if (Array.isArray(value)) for (const item of value) visit(item, schema.items);
      if (!isMapping(value)) return;
      for (const [key, inner] of Object.entries(value)) {
        if (schema.properties.has(key)) remember(byObject, value, () => new Set()).add(key);
        visit(inner, schema.properties.get(key) ?? schema.additional);
      }
    };
    for (const error of errorsIn(example, source.preset.body)) {
      for (const { expected } of entriesNamedBy(error, source))
        for (const { value } of nodesAt(error, expectationsOf(source).fieldsAt))
          visit(value, readFieldSchema(expected.fields));
    }
    return byObject;
  };
  return ({ parent, key }) => {
    declared ??= collect();
    return declared.get(parent?.value)?.has(String(key)) ?? false;
  };
}

export function errorMismatches(error: Node, source: CodeSource): EntryMismatch[] {
  const named = entriesNamedBy(error, source);
  const found: EntryMismatch[] = [];
  const { body } = source.preset;
  for (const { expected, reason } of named) {
    for (const mismatch of fieldMismatches(error, expected, reason, source))
      found.push(ofField(mismatch, expected, source));
    for (const text of expected.texts) {
      // An error with several reasons has only one title and one link.
      const isAllowed = (value: string) =>
        named.some((other) =>
          other.expected.texts.some(({ noun, allowed }) => noun === text.noun && allowed.includes(value)),
        );
      const values = nodesAt(error, fieldPath(body, text.field)).filter(({ value }) => value !== null);
      if (values[0] && !values.some(({ value }) => typeof value === 'string' && isAllowed(value)))
        found.push(ofText(values[0], text, expected));
    }
  }
  return found;
}

function fieldMismatches(
  error: Node,
  expected: Expectation,
  reason: Node | undefined,
  source: CodeSource,
): FieldMismatch[] {
  if (expected.fieldNames.size === 0) return [];
  const { fieldsAt, reasonList, areBesideReason } = expectationsOf(source);
  const { body } = source.preset;
  const schema = readFieldSchema(expected.fields);
  const toReason = reason && areBesideReason ? fieldPath(body, body.reason as string).slice(reasonList.length) : [];
  const element =
    toReason.length > 0
      ? nodesAt(error, reasonList).find((one) => nodesAt(one, toReason)[0]?.value === reason?.value)
      : undefined;
  const holders = element ? nodesAt(element, fieldsAt.slice(reasonList.length)) : nodesAt(error, fieldsAt);
  const isAbsentMember = ({ at, steps: [name, ...rest] }: FieldMismatch) =>
    at.value === null && rest.length === 0 && name !== EACH && !schema.required.includes(name ?? '');
  let fewest: FieldMismatch[] | undefined;
  // If a list has several objects that could hold the fields, one of them must.
  for (const holder of holders) {
    if (holder.value === null) continue;
    let found = valueMismatches(holder, schema);
    if (found.length > 0 && ignoresNull(body)) found = found.filter((mismatch) => !isAbsentMember(mismatch));
    if (!fewest || found.length < fewest.length) fewest = found;
  }
  return fewest ?? absentFields(element ?? error, schema);
}

export function ofField(mismatch: FieldMismatch, { name }: Expectation, source: CodeSource): EntryMismatch {
  const { at, steps, kind, wanted } = mismatch;
  return { at, entry: name, field: expectationsOf(source).nameOf(steps), kind, wanted: describeField(wanted) };
}

export function ofText(at: Node, { noun, field, allowed }: ExpectedText, { name }: Expectation): EntryMismatch {
  return { at, entry: name, field, kind: noun, wanted: series(allowed.map(quote), 'or', 4) };
}
