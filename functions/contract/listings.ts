import { refOf } from '../document/references.ts';
import type { BodyStandard } from '../preset.ts';
import { statusOfCode } from '../registry/names.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { Catalogues } from './catalogue.ts';
import { identityOf, mentionsIn } from './examples.ts';
import type { Listing, Mention, Response } from './model.ts';
import { type Context, type Model, Models, type Union } from './models.ts';
import { covers } from './status.ts';
import { type Enum, type Sample, Values } from './values.ts';

/** Works out what each error response lists under each of its statuses: its examples, and its schema's own values. */
export function readListings(
  responses: readonly Response[],
  body: BodyStandard,
  registry: Registry | undefined,
): Listing[] {
  const values = new Values(body);
  const models = new Models(values);
  const uses = responses.flatMap((response) => {
    const own = response.bodies.flatMap(({ schema }) => (schema ? models.of(schema) : []));
    return [...new Set(response.errorAnswers.map(({ status }) => status))].map(
      (status) => [status, own, response] as const,
    );
  });
  const schemas = new SchemaListings(body, new Catalogues(uses, values, registry));

  const all = new Set<Listing>();
  const byExample = new Map<unknown, Listing>();
  for (const [status, own, response] of uses) {
    const examples = response.bodies
      .flatMap((media) => media.examples)
      .map((example) =>
        remember(byExample, identityOf(example), () =>
          listingOf(mentionsIn(example, 'root', body, values.fields), false, false),
        ),
      );
    const reached = [...new Set([...examples, ...own.flatMap((model) => schemas.of(model, status, false))])];
    const answers = response.errorAnswers.filter((answer) => answer.status === status);
    for (const listing of reached.filter(({ mentions }) => mentions.length > 0)) {
      all.add(listing);
      for (const answer of answers) listing.answers.push(answer);
    }
    response.listings.set(
      status,
      reached.filter(({ catalogue }) => !catalogue),
    );
  }
  for (const response of responses) noteUnread(response, body);
  return [...all];
}

function noteUnread(response: Response, { code, reason }: BodyStandard): void {
  for (const { schema, examples } of response.bodies) {
    const shown = [schema?.root, schema?.list, schema?.item]
      .flatMap((shape) => shape?.parts ?? [])
      .flatMap((part) => part.examples);
    if ([...examples.map(({ data }) => data), ...shown].some(refOf)) response.unread.add('a $ref in an example');
    response.hasHiddenListing ||= [code, reason].some((field) => field && schema?.item.property(field).isPartlyHidden);
  }
}

/** Up to so many values are cheaper to copy than to share. */
const FEW = 8;

/** Sorts the values of a model into the response's own and catalogue values, and pairs each with its codes. */
class SchemaListings {
  private readonly known = new Map<Union | Enum | Sample, Map<string, Listing[]>>();

  constructor(
    private readonly body: BodyStandard,
    private readonly catalogues: Catalogues,
  ) {}

  /** `inCatalogue` says that the model is a branch of one. */
  of({ context, enums, samples, unions }: Model, status: string, inCatalogue: boolean): Listing[] {
    return [
      ...enums.flatMap((list) => this.ofEnum(list, context, status, inCatalogue)),
      ...samples.flatMap((sample) => this.ofSample(sample, context, status, inCatalogue)),
      ...unions.flatMap((union) => this.ofUnion(union, context, status, inCatalogue)),
    ];
  }

  private ofEnum(list: Enum, context: Context, status: string, inCatalogue: boolean): Listing[] {
    const { catalogues, body } = this;
    const { field, content, texts, nodes } = list;
    return this.once(list, `${context.content} ${status} ${inCatalogue}`, () => {
      const isCatalogue =
        field === body.code
          ? catalogues.isCatalogueOfCodes(list)
          : field === body.reason
            ? catalogues.isCatalogueOfReasons(content, texts, context, status)
            : catalogues.isCatalogueOfTexts(list);
      const codes =
        field === body.code ? [] : isCatalogue ? this.catalogueCodes(context) : this.codesBeside(context, status);
      const admitted = isCatalogue ? undefined : context.admitted.get(field);
      // Enums with nothing in common are a fault to report on their values, not a reason to overlook them.
      const possible = admitted?.size ? nodes.filter((node) => admitted.has(node.value)) : nodes;
      const read = () => [
        listingOf(
          possible.map((at) => ({ field, text: at.value as string, at, codes })),
          isCatalogue || inCatalogue,
        ),
      ];
      // One long catalogue stands in many contexts, and is the same in most.
      return isCatalogue ? this.once(list, codes.join('\n'), read) : read();
    });
  }

  private ofSample(sample: Sample, context: Context, status: string, inCatalogue: boolean): Listing[] {
    const isCatalogue = this.catalogues.isCatalogueValue(sample, context, status);
    if (isCatalogue) return this.once(sample, '', () => [listingOf(sample.mentions, true)]);
    return this.once(sample, `${context.content} ${status} ${inCatalogue}`, () => {
      const codes = this.codesBeside(context, status);
      const paired = sample.mentions.map((mention) => (mention.codes.length > 0 ? mention : { ...mention, codes }));
      return [listingOf(paired, inCatalogue)];
    });
  }

  private ofUnion(union: Union, context: Context, status: string, inCatalogue: boolean): Listing[] {
    return this.once(union, `${status} ${inCatalogue}`, () => {
      const { catalogues } = this;
      const { branches, condition } = union;
      if (union.field !== undefined && union.field === this.body.reason) {
        const reasons = [...new Set(branches.flatMap(enumsIn))];
        const texts = reasons.flatMap((list) => list.texts);
        if (catalogues.isCatalogueOfReasons(union.content, texts, context, status)) {
          const codes = this.catalogueCodes(context);
          const mentions = branches
            .flatMap((branch) => this.of(branch, status, true))
            .flatMap((found) => found.mentions);
          return [
            listingOf(
              mentions.map((mention) => ({ ...mention, codes })),
              true,
            ),
          ];
        }
      }
      const catalogue = condition ? this.foreignOutcomes(union, context, status) : catalogues.catalogueBranches(union);
      return merged([
        ...(condition ? this.of(condition, status, true) : []),
        ...branches.flatMap((branch) => this.of(branch, status, inCatalogue || catalogue.has(branch))),
      ]);
    });
  }

  /** What `then` says of a catalogue's codes, or of another status's, this response does not list. */
  private foreignOutcomes({ branches, condition }: Union, outer: Context, status: string): Set<Model> {
    if (this.catalogues.hasCatalogueOfCodes(outer)) return new Set(branches);
    const asksForCodes = condition?.enums.some(({ field }) => field === this.body.code);
    const isForeign = ({ context: { codes } }: Model) =>
      asksForCodes && codes.length > 0 && !codes.some((code) => covers(status, statusOfCode(code)));
    return new Set(branches.filter(isForeign));
  }

  /** The codes of its enums, or else the response's own examples of a code. */
  private codesBeside(context: Context, status: string): readonly string[] {
    if (context.codes.length > 0) return context.codes;
    return context.codeSamples
      .filter((sample) => !this.catalogues.isCatalogueValue(sample, context, status))
      .flatMap(({ mentions }) => mentions.map(({ text }) => text));
  }

  /** A catalogue reason belongs to no one response, so only catalogue codes count as written with it. */
  private catalogueCodes({ codeEnums }: Context): readonly string[] {
    return [
      ...new Set(codeEnums.flatMap((list) => (this.catalogues.isCatalogueOfCodes(list) ? list.texts : []))),
    ].sort();
  }

  private once(subject: Union | Enum | Sample, question: string, answer: () => Listing[]): Listing[] {
    return remember(
      remember(this.known, subject, () => new Map<string, Listing[]>()),
      question,
      answer,
    );
  }
}

const allEnums = new WeakMap<Model, Enum[]>();

function enumsIn(model: Model): Enum[] {
  return remember(allEnums, model, () => [
    ...new Set([...model.enums, ...model.unions.flatMap(({ branches }) => branches.flatMap(enumsIn))]),
  ]);
}

/** Each response holds every listing of its union, so the short ones of many branches become one. */
function merged(listings: readonly Listing[]): Listing[] {
  const unique = [...new Set(listings)];
  const short = unique.filter(({ mentions }) => mentions.length <= FEW);
  const joined = (catalogue: boolean) =>
    listingOf(
      [...new Set(short.flatMap((listing) => (listing.catalogue === catalogue ? listing.mentions : [])))],
      catalogue,
    );
  return [joined(false), joined(true), ...unique.filter(({ mentions }) => mentions.length > FEW)];
}

export function listingOf(mentions: readonly Mention[], catalogue: boolean, inSchema = true): Listing {
  const texts = new Map<string, Set<string>>();
  for (const { field, text } of mentions) remember(texts, field, () => new Set()).add(text);
  return { mentions, texts, catalogue, inSchema, answers: [] };
}
