// What the registry's entries ask of an error, and where the preset puts it.
import { isMapping, member } from '../document/node.ts';
import { EACH, fieldPath, formatPath, type PathStep, parsePath } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import type { CodeSource, EntryName, Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';

/** What an error must hold to agree with its entry. */
export interface Expectation {
  /** The reason or, for a code's own entry, the code. */
  readonly name: string;
  /** The JSON Schema of the object that holds the entry's fields. */
  readonly fields: object;
  /** The names of the entry's fields, including nested ones. */
  readonly fieldNames: ReadonlySet<string>;
  /** The texts that the error may have as its title and as its link. */
  readonly texts: readonly ExpectedText[];
}

export interface ExpectedText {
  readonly noun: 'title' | 'link';
  readonly field: string;
  readonly allowed: readonly string[];
}

/** The entries that ask something of an error, by code and then by reason. */
export class Expectations {
  private readonly byCode = new Map<string, Map<string | undefined, Expectation>>();
  readonly all: (EntryName & Expectation)[] = [];
  /** The steps from an error to the object that holds its fields. */
  readonly fieldsAt: readonly PathStep[];
  /** If reasons are in a list, the steps from an error to each element of it, such as `details[]`. */
  readonly reasonList: readonly PathStep[];
  /** Whether the fields are in the same element of that list as their reason. */
  readonly areBesideReason: boolean;

  constructor(
    private readonly registry: Registry | undefined,
    private readonly body: BodyStandard,
  ) {
    const toReason = body.reason === undefined ? [] : fieldPath(body, body.reason);
    this.fieldsAt = parsePath(body.fieldsAt ?? '') ?? [];
    this.reasonList = toReason.slice(0, toReason.lastIndexOf(EACH) + 1);
    this.areBesideReason =
      this.reasonList.length > 0 && this.reasonList.every((step, index) => this.fieldsAt[index] === step);
    if (!registry) return;
    for (const code of registry.codes.keys())
      for (const reason of [undefined, ...registry.reasonsOf(code)]) this.add(registry, code, reason);
  }

  /** If the reason is not registered, the error must still have its code's fields, but its title and link are unknown. */
  of(code: string, reason: string | undefined): Expectation | undefined {
    const byReason = this.byCode.get(code);
    if (!byReason || reason === undefined || this.registry?.has(code, reason)) return byReason?.get(reason);
    const ofCode = byReason.get(undefined);
    return ofCode && { ...ofCode, texts: [] };
  }

  /** Names a field as messages show it, such as `details[].metadata.balance`. */
  nameOf(steps: readonly PathStep[]): string {
    return formatPath([...this.fieldsAt, ...steps]);
  }

  private add(registry: Registry, code: string, reason: string | undefined): void {
    const { body } = this;
    const values = registry.valuesOf(code, reason).filter(({ isField }) => isField);
    const titles = [...new Set(Object.values(registry.titlesOf(code, reason) ?? {}))];
    const link = registry.docsOf(code, reason);
    const texts: ExpectedText[] = [];
    // Without `detail`, the title shares its place with the message, which is free text.
    if (titles.length > 0 && body.message !== undefined && body.detail !== undefined)
      texts.push({ noun: 'title', field: body.message, allowed: titles });
    if (link !== undefined && body.docs !== undefined && body.docs !== body.code)
      texts.push({ noun: 'link', field: body.docs, allowed: [link] });
    if (values.length + texts.length === 0) return;
    const fields = {
      type: 'object',
      properties: Object.fromEntries(values.map(({ name, schema }) => [name, schema])),
      required: values.flatMap(({ name, isOptional }) => (isOptional ? [] : name)),
    };
    const expectation = { name: reason ?? code, fields, fieldNames: new Set(namesIn(fields)), texts };
    remember(this.byCode, code, () => new Map()).set(reason, expectation);
    this.all.push({ code, reason, ...expectation });
  }
}

const known = new WeakMap<CodeSource, Expectations>();

export function expectationsOf(source: CodeSource): Expectations {
  return remember(known, source, () => new Expectations(source.registry, source.preset.body));
}

function namesIn(schema: unknown): string[] {
  if (!isMapping(schema)) return [];
  const properties = propertiesOf(schema);
  const inner = [...properties.map(([, property]) => property), schema.items, schema.additionalProperties];
  return [...properties.map(([name]) => name), ...inner.flatMap(namesIn)];
}

export function propertiesOf(schema: unknown): [name: string, schema: unknown][] {
  const properties = member(schema, 'properties');
  return isMapping(properties) ? Object.entries(properties) : [];
}

export function requiredOf(schema: unknown): readonly string[] {
  const required = member(schema, 'required');
  return Array.isArray(required) ? required : [];
}
