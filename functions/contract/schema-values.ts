import { keysOf } from '../document/node.ts';
import { errorPath, fieldPath, fieldText } from '../error-paths.ts';
import { remember } from '../remember.ts';
import type { ContentId, Enum, FieldValueReader, Sample } from './field-values.ts';
import type { ErrorSchema } from './model.ts';
import { type Choice, fieldOfPart, intersect, type Keywords, type Shape } from './shape.ts';

/**
 * The values that an error schema, or one of its branches, declares in enums and examples, with `$ref` and `allOf`
 * flattened.
 */
export interface SchemaValues {
  readonly content: ContentId;
  readonly context: ValueContext;
  readonly enums: readonly Enum[];
  readonly samples: readonly Sample[];
  readonly unions: readonly Union[];
}

/** The branches of a `oneOf`, an `anyOf` or an `if`, each reduced to its values. */
export interface Union {
  readonly content: ContentId;
  readonly branches: readonly SchemaValues[];
  /** Set for a union inside one field, such as `reason: {oneOf: […]}`. It is absent for a union of whole errors. */
  readonly field?: string | undefined;
  /** For `then` and `else` branches, the values that the `if` tests for. */
  readonly condition?: SchemaValues | undefined;
}

/** The constraints on a schema's values, from the schema itself and from those that enclose it. */
export interface ValueContext {
  readonly content: ContentId;
  /** For each field that has enums, the values that all of them allow. */
  readonly admitted: ReadonlyMap<string, ReadonlySet<unknown>>;
  /** The codes that the `code` enums allow. */
  readonly codes: readonly string[];
  readonly codeEnums: readonly Enum[];
  readonly codeSamples: readonly Sample[];
}

/** A field's name, its schema, and the schema that has it as a property. */
type FieldSchema = readonly [field: string, shape: Shape, owner: Keywords | undefined];

/**
 * Reduces error schemas to their values. It caches by schema and context, since thousands of responses may share a
 * union.
 */
export class SchemaValuesReader {
  private readonly built = new Map<ErrorSchema | Shape | Choice, Map<string, unknown>>();
  private readonly contexts = new Map<ContentId, ValueContext>();
  private readonly setContents = new Map<ReadonlySet<unknown>, ContentId>();
  private readonly top: ValueContext = { content: -1, admitted: new Map(), codes: [], codeEnums: [], codeSamples: [] };

  constructor(private readonly values: FieldValueReader) {}

  /** Returns the values of a single error, and those that the schemas of the whole body and of its list declare. */
  of(schema: ErrorSchema): SchemaValues[] {
    return this.cached(schema, '', () => {
      const { values, top } = this;
      const { root, containers, item } = schema;
      if (containers.length === 0) return [this.valuesOf(item, top)];
      const samples = containers.flatMap(({ allParts }, depth) =>
        allParts.flatMap((part) => values.wholeSamplesOf(part, depth)),
      );
      const { message } = values.body;
      return [
        { content: -1, context: top, enums: [], samples, unions: [] },
        ...(message === undefined ? [] : [this.valuesOf(root.property(message), top, message)]),
        this.valuesOf(item, top),
      ];
    });
  }

  /** Reads the schema of one error or, if `field` is given, the schema of that field. */
  private valuesOf(shape: Shape, outer: ValueContext, field?: string): SchemaValues {
    return this.cached(shape, `${field} ${outer.content}`, () => {
      const { values } = this;
      const fieldSchemas = this.fieldSchemasOf(shape, field);
      const enums = [
        ...new Set(fieldSchemas.flatMap(([name, { parts }]) => parts.flatMap((part) => values.enumsOf(part, name)))),
      ];
      const samples = [
        ...fieldSchemas.flatMap(([name, { parts }, owner]) =>
          parts.flatMap((part) => values.samplesOf(part, name, owner)),
        ),
        ...(field === undefined
          ? shape.parts.flatMap((part) => values.wholeSamplesOf(part, errorPath(values.body).length))
          : []),
      ];
      const context = this.narrowed(outer, this.boundsOf(shape, field), enums, samples);
      const unions = [
        ...fieldSchemas.flatMap(([name, { choices }]) => choices.map((choice) => this.union(choice, context, name))),
        ...(field === undefined ? shape.choices.map((choice) => this.union(choice, context)) : []),
      ];
      const content = values.contentOf('model', [
        ...enums.filter((list) => list.field !== values.body.message).map((list) => list.content),
        ...unions.map((union) => union.content),
      ]);
      return { content, context, enums, samples, unions };
    });
  }

  private union(choice: Choice, outer: ValueContext, field?: string): Union {
    return this.cached(choice, `${field} ${outer.content}`, () => {
      if (choice.condition) return this.conditional(choice.condition, choice.branches, outer, field);
      const branches = choice.branches.map((branch) => this.valuesOf(branch, outer, field));
      // Drop the branches that an enclosing enum rules out. If it rules out all of them, keep them all to be checked.
      const possible = branches.filter(({ context }) => isPossible(context));
      return { ...unionOf(possible.length > 0 ? possible : branches, this.values), field };
    });
  }

  /** Reads `if`, `then` and `else`. If the `if` only tests `code`, the `else` branch gets the remaining codes. */
  private conditional(test: Shape, [then, otherwise]: readonly Shape[], outer: ValueContext, field?: string): Union {
    const condition = this.valuesOf(test, outer, field);
    const { code = '' } = this.values.body;
    const asksForCodeAlone = test.parts.flatMap((part) => keysOf(part.properties)).join() === code;
    const asked = asksForCodeAlone ? test.property(code).values : undefined;
    const others = asked && [...(outer.admitted.get(code) ?? [])].filter((value) => !asked.has(value));
    const rest = others?.length ? this.narrowed(outer, [[code, new Set(others)]], [], []) : outer;
    const branches = [
      this.valuesOf(then as Shape, this.narrowed(outer, this.boundsOf(test, field), [], []), field),
      this.valuesOf(otherwise as Shape, rest, field),
    ].filter(({ context }) => isPossible(context));
    return { ...unionOf(branches, this.values), condition };
  }

  private fieldSchemasOf(shape: Shape, field: string | undefined): FieldSchema[] {
    if (field !== undefined) return [[field, shape, undefined]];
    return shape.parts.flatMap((owner) =>
      this.values.fields.flatMap((name): FieldSchema[] => {
        const property = fieldOfPart(owner, fieldPath(this.values.body, name));
        return property ? [[name, property, owner]] : [];
      }),
    );
  }

  private boundsOf(shape: Shape, field: string | undefined): [string, ReadonlySet<unknown> | undefined][] {
    if (field !== undefined) return [[field, shape.values]];
    return this.values.fields.map((name) => [name, shape.at(fieldPath(this.values.body, name)).values]);
  }

  /** Returns the outer context with a schema's own enums and samples added. */
  private narrowed(
    outer: ValueContext,
    bounds: readonly [string, ReadonlySet<unknown> | undefined][],
    enums: readonly Enum[],
    samples: readonly Sample[],
  ): ValueContext {
    const { values } = this;
    const { code } = values.body;
    const admitted = new Map(outer.admitted);
    for (const [field, bound] of bounds)
      if (bound) admitted.set(field, intersect([admitted.get(field), bound]) ?? bound);
    const ownEnums = enums.filter(({ field }) => field === code);
    const ownSamples = samples.filter(({ declaredValues }) => declaredValues.every(({ field }) => field === code));
    const codeEnums = [...outer.codeEnums, ...ownEnums];
    const codeSamples = ownSamples.length > 0 ? ownSamples : outer.codeSamples;
    const content = values.contentOf('context', [
      ...[...admitted].map(
        ([field, set]) => `${field} ${remember(this.setContents, set, () => values.contentOf('set', set))}`,
      ),
      ...[...codeEnums, ...codeSamples].map((list) => list.content),
    ]);
    return remember(this.contexts, content, () => {
      const left = [...(admitted.get(code ?? '') ?? [])].flatMap(
        (value) => fieldText(values.body, code ?? '', value) ?? [],
      );
      const codes = left.length > 0 ? left : [...new Set(codeEnums.flatMap(({ texts }) => texts))];
      return { content, admitted, codes, codeEnums, codeSamples };
    });
  }

  private cached<T>(subject: ErrorSchema | Shape | Choice, cacheKey: string, compute: () => T): T {
    return remember(
      remember(this.built, subject, () => new Map<string, unknown>()),
      cacheKey,
      compute,
    ) as T;
  }
}

export function unionOf(branches: readonly SchemaValues[], values: FieldValueReader): Union {
  const contents = branches.map(({ content }) => content);
  return { branches, content: values.contentOf('union', contents) };
}

function isPossible({ admitted }: ValueContext): boolean {
  return [...admitted.values()].every(({ size }) => size > 0);
}
