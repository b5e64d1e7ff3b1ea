import { refOf } from '../document/references.ts';
import { fieldPath } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import type { CodeSource, Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';
import { Catalogues } from './catalogue.ts';
import { declaredValuesIn, identityOf } from './examples.ts';
import { type Enum, FieldValueReader, type Sample } from './field-values.ts';
import type { DeclaredErrors, DeclaredValue, Response } from './model.ts';
import { type SchemaValues, SchemaValuesReader, type Union, type ValueContext } from './schema-values.ts';

/**
 * Collects the errors that each response declares in its examples and schemas. It fills in `declarations` on each
 * response, and returns all declarations of the contract.
 */
export function readDeclaredErrors(responses: readonly Response[], source: CodeSource): DeclaredErrors[] {
  const { body } = source.preset;
  const values = new FieldValueReader(body);
  const reader = new SchemaValuesReader(values);
  const usages = responses.flatMap((response) => {
    const own = response.bodies.flatMap(({ schema }) => (schema ? reader.of(schema) : []));
    return [...new Set(response.errorUsages.map(({ status }) => status))].map(
      (status) => [status, own, response] as const,
    );
  });
  const schemas = new SchemaDeclarations(body, source.registry, new Catalogues(usages, values, source));

  const all = new Set<DeclaredErrors>();
  const byExample = new Map<unknown, DeclaredErrors>();
  for (const [status, own, response] of usages) {
    const examples = response.bodies
      .flatMap((media) => media.examples)
      .map((example) =>
        remember(byExample, identityOf(example), () =>
          declarationOf(declaredValuesIn(example, body, values.fields), false, false),
        ),
      );
    const reached = [
      ...new Set([...examples, ...own.flatMap((schemaValues) => schemas.of(schemaValues, status, false))]),
    ];
    const usages = response.errorUsages.filter((usage) => usage.status === status);
    for (const declaration of reached.filter(({ values }) => values.length > 0)) {
      all.add(declaration);
      for (const usage of usages) declaration.usages.push(usage);
    }
    response.declarations.set(
      status,
      reached.filter(({ catalogue }) => !catalogue),
    );
  }
  for (const response of responses) noteUnread(response, body);
  return [...all];
}

/** Records on the response where it might declare errors that we cannot see. */
function noteUnread(response: Response, body: BodyStandard): void {
  for (const { schema, examples } of response.bodies) {
    const shown = [...(schema?.containers ?? []), schema?.item]
      .flatMap((shape) => shape?.parts ?? [])
      .flatMap((part) => part.examples);
    if ([...examples.map(({ data }) => data), ...shown].some(refOf)) response.unread.add('a $ref in an example');
    response.hasHiddenDeclaration ||= [body.code, body.reason].some(
      (field) => field && schema?.item.at(fieldPath(body, field)).isPartlyHidden,
    );
  }
}

/** A declaration with at most this many values is cheaper to copy than to share. */
const MAX_VALUES_TO_COPY = 8;

/**
 * Turns a schema's values into declarations. It separates catalogue values from the response's own, and pairs each with
 * its codes.
 */
class SchemaDeclarations {
  private readonly nearestByField = new Map<string, ReturnType<typeof nearestAmong>>();
  private readonly known = new Map<Union | Enum | Sample, Map<string, DeclaredErrors[]>>();

  constructor(
    private readonly body: BodyStandard,
    private readonly registry: Registry | undefined,
    private readonly catalogues: Catalogues,
  ) {}

  /** `inCatalogue` is true if the schema is a branch of a union that is a catalogue. */
  of({ context, enums, samples, unions }: SchemaValues, status: string, inCatalogue: boolean): DeclaredErrors[] {
    return [
      ...enums.flatMap((list) => this.ofEnum(list, context, status, inCatalogue)),
      ...samples.flatMap((sample) => this.ofSample(sample, context, status, inCatalogue)),
      ...unions.flatMap((union) => this.ofUnion(union, context, status, inCatalogue)),
    ];
  }

  private ofEnum(list: Enum, context: ValueContext, status: string, inCatalogue: boolean): DeclaredErrors[] {
    const { catalogues, body } = this;
    const { field, content, texts, nodes } = list;
    return this.cached(list, `${context.content} ${status} ${inCatalogue}`, () => {
      const isCatalogue =
        field === body.code
          ? catalogues.isCatalogueOfCodes(list)
          : field === body.reason
            ? catalogues.isCatalogueOfReasons(content, texts, context, status)
            : catalogues.isCatalogueOfTexts(list);
      const codes =
        field === body.code ? [] : isCatalogue ? this.catalogueCodes(context) : this.codesBeside(context, status);
      const admitted = isCatalogue ? undefined : context.admitted.get(field);
      // If two enums have no value in common, we keep all values, so that the rules still check them.
      const possible = admitted?.size ? nodes.filter((node) => admitted.has(node.value)) : nodes;
      const read = () => [
        declarationOf(
          possible.map((at) => ({ field, text: String(at.value), at, codes })),
          isCatalogue || inCatalogue,
        ),
      ];
      // A long catalogue appears in many contexts, mostly with the same codes, so we cache it by those codes.
      return isCatalogue ? this.cached(list, codes.join('\n'), read) : read();
    });
  }

  private ofSample(sample: Sample, context: ValueContext, status: string, inCatalogue: boolean): DeclaredErrors[] {
    // An illustration declares no error. We keep one that shows a registered name, so that a rename still finds it,
    // and one that misspells such a name, so that the rules report it.
    const isIllustration = !inCatalogue && this.catalogues.isIllustration(sample, context);
    const unregistered = isIllustration ? sample.declaredValues.filter((one) => this.isUnregisteredName(one)) : [];
    if (unregistered.length > 0 && !unregistered.some((one) => this.isMisspelt(one))) return [];
    const isCatalogue = this.catalogues.isCatalogueValue(sample, context, status);
    if (isCatalogue) return this.cached(sample, '', () => [declarationOf(sample.declaredValues, true)]);
    return this.cached(sample, `${context.content} ${status} ${inCatalogue}`, () => {
      const codes = this.codesBeside(context, status);
      const paired = sample.declaredValues.map((declared) =>
        declared.codes.length > 0 ? declared : { ...declared, codes },
      );
      return [declarationOf(paired, inCatalogue)];
    });
  }

  private isUnregisteredName({ field, text, codes }: DeclaredValue): boolean {
    if (field === this.body.code) return !this.registry?.codes.has(text);
    const owners = this.registry?.owners.get(text) ?? [];
    return field === this.body.reason && !owners.some((owner) => codes.length === 0 || codes.includes(owner));
  }

  /** Whether a name is a typo of a registered one. A name without a word is not: 1000 is no typo of 1001. */
  private isMisspelt({ field, text }: DeclaredValue): boolean {
    const names = field === this.body.code ? this.registry?.codes : this.registry?.owners;
    if (!names || names.has(text) || !/\p{L}{4}/u.test(text)) return false;
    return remember(this.nearestByField, field, () => nearestAmong([...names.keys()]))(text) !== undefined;
  }

  private ofUnion(union: Union, context: ValueContext, status: string, inCatalogue: boolean): DeclaredErrors[] {
    return this.cached(union, `${status} ${inCatalogue}`, () => {
      const { catalogues } = this;
      const { branches, condition } = union;
      if (union.field !== undefined && union.field === this.body.reason) {
        const reasons = [...new Set(branches.flatMap(enumsIn))];
        const texts = reasons.flatMap((list) => list.texts);
        if (catalogues.isCatalogueOfReasons(union.content, texts, context, status)) {
          const codes = this.catalogueCodes(context);
          const declaredValues = branches
            .flatMap((branch) => this.of(branch, status, true))
            .flatMap((found) => found.values);
          return [
            declarationOf(
              declaredValues.map((declared) => ({ ...declared, codes })),
              true,
            ),
          ];
        }
      }
      const catalogue = condition
        ? this.branchesOfOtherStatuses(union, context, status)
        : catalogues.catalogueBranches(union);
      return merged([
        ...(condition ? this.of(condition, status, true) : []),
        ...branches.flatMap((branch) => this.of(branch, status, inCatalogue || catalogue.has(branch))),
      ]);
    });
  }

  /**
   * Returns the if/then branches that do not count as this response's errors: those whose `if` tests another status's
   * code (ERR409_… under a 404), or all of them when `code` is a shared enum.
   */
  private branchesOfOtherStatuses(
    { branches, condition }: Union,
    outer: ValueContext,
    status: string,
  ): Set<SchemaValues> {
    if (this.catalogues.hasCatalogueOfCodes(outer)) return new Set(branches);
    const asksForCodes = condition?.enums.some(({ field }) => field === this.body.code);
    const isForeign = ({ context: { codes } }: SchemaValues) =>
      asksForCodes && codes.length > 0 && !codes.some((code) => this.catalogues.mayBelongTo(code, status));
    return new Set(branches.filter(isForeign));
  }

  /** Returns the codes that the `code` enums allow or, if there are none, the response's own examples of `code`. */
  private codesBeside(context: ValueContext, status: string): readonly string[] {
    if (context.codes.length > 0) return context.codes;
    return context.codeSamples
      .filter((sample) => !this.catalogues.isCatalogueValue(sample, context, status))
      .flatMap(({ declaredValues }) => declaredValues.map(({ text }) => text));
  }

  /**
   * Returns the codes to pair with a catalogue reason. It belongs to no single response, so only catalogue codes count.
   */
  private catalogueCodes({ codeEnums }: ValueContext): readonly string[] {
    return [
      ...new Set(codeEnums.flatMap((list) => (this.catalogues.isCatalogueOfCodes(list) ? list.texts : []))),
    ].sort();
  }

  private cached(subject: Union | Enum | Sample, cacheKey: string, compute: () => DeclaredErrors[]): DeclaredErrors[] {
    return remember(
      remember(this.known, subject, () => new Map<string, DeclaredErrors[]>()),
      cacheKey,
      compute,
    );
  }
}

const allEnums = new WeakMap<SchemaValues, Enum[]>();

function enumsIn(schemaValues: SchemaValues): Enum[] {
  return remember(allEnums, schemaValues, () => [
    ...new Set([...schemaValues.enums, ...schemaValues.unions.flatMap(({ branches }) => branches.flatMap(enumsIn))]),
  ]);
}

/**
 * Joins the short declarations of a union's branches. Otherwise each response would hold one declaration for every
 * branch.
 */
function merged(declarations: readonly DeclaredErrors[]): DeclaredErrors[] {
  const unique = [...new Set(declarations)];
  const short = unique.filter(({ values }) => values.length <= MAX_VALUES_TO_COPY);
  const joined = (catalogue: boolean) =>
    declarationOf(
      [...new Set(short.flatMap((declaration) => (declaration.catalogue === catalogue ? declaration.values : [])))],
      catalogue,
    );
  return [joined(false), joined(true), ...unique.filter(({ values }) => values.length > MAX_VALUES_TO_COPY)];
}

export function declarationOf(
  declaredValues: readonly DeclaredValue[],
  catalogue: boolean,
  inSchema = true,
): DeclaredErrors {
  const texts = new Map<string, Set<string>>();
  for (const { field, text } of declaredValues) remember(texts, field, () => new Set()).add(text);
  return { values: declaredValues, texts, catalogue, inSchema, usages: [] };
}
