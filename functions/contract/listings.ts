import type { Node } from '../document/node.ts';
import type { BodyStandard } from '../preset.ts';
import { remember } from '../remember.ts';
import { identityOf, type Level, mentionsIn, readExample, valueFields } from './examples.ts';
import type { ErrorSchema, Example, Listing, Mention, Response } from './model.ts';
import { intersect, type Part, type Shape } from './shape.ts';

/** Works out which values each error response lists, and which are catalogue values. */
export function readListings(responses: readonly Response[], body: BodyStandard): Listing[] {
  const reader = new ListingReader(body);
  const statuses = new Map<ErrorSchema, Set<string>>();
  for (const response of responses) {
    for (const { schema } of response.bodies) {
      if (schema)
        for (const { status } of response.errorAnswers) remember(statuses, schema, () => new Set()).add(status);
    }
  }
  for (const [schema, used] of statuses) reader.markCatalogues(schema, used);

  const all = new Set<Listing>();
  for (const response of responses) {
    const reached = new Set<Listing>();
    for (const { schema, examples } of response.bodies) {
      for (const example of examples) reached.add(reader.ofExample(example));
      if (!schema) continue;
      for (const listing of reader.ofSchema(schema)) reached.add(listing);
      response.hasHiddenListing ||= reader.isPartlyHidden(schema);
    }
    for (const listing of reached) {
      if (listing.mentions.length === 0) continue;
      all.add(listing);
      for (const answer of response.errorAnswers) listing.answers.push(answer);
      if (!listing.catalogue) response.listings.push(listing);
    }
  }
  reader.pairCatalogues();
  return [...all];
}

const SEVERAL = '';
/** Up to so many values are cheaper to copy and compare than to share. */
const FEW = 8;

const valuesOf = ({ values = [], examples }: Part) => [...values, ...examples];
const strings = (nodes: readonly Node[]) => nodes.filter((node) => typeof node.value === 'string');
const texts = (nodes: readonly Node[]) => [...new Set(strings(nodes).map((node) => node.value as string))];

class ListingReader {
  private readonly fields: string[];
  /** The one status whose responses use each part, or `SEVERAL`. */
  private readonly statusOf = new Map<Part, string>();
  private readonly byExample = new Map<unknown, Listing>();
  private readonly bySchema = new Map<ErrorSchema, Listing[]>();
  private readonly byItem = new Map<Shape, Listing[]>();
  private readonly byPart = new Map<Part, Map<string, Listing>>();
  /** For a catalogue of reasons, the catalogues of codes that it stands beside. `undefined` is "beside none". */
  private readonly besides = new Map<Listing, Set<Part | undefined>>();

  private readonly codeLists = new Map<ReadonlySet<unknown>, string[]>();
  private readonly ids = new Map<unknown, number>();

  constructor(private readonly body: BodyStandard) {
    this.fields = valueFields(body);
  }

  markCatalogues(schema: ErrorSchema, statuses: ReadonlySet<string>): void {
    const [status = SEVERAL] = statuses.size > 1 ? [] : statuses;
    for (const shape of [...this.levels(schema).map(([, level]) => level), ...this.fieldShapes(schema)]) {
      for (const part of shape.allParts)
        this.statusOf.set(part, (this.statusOf.get(part) ?? status) === status ? status : SEVERAL);
    }
  }

  isPartlyHidden({ item }: ErrorSchema): boolean {
    return [this.body.code, this.body.reason].some(
      (field) => field !== undefined && item.property(field).isPartlyHidden,
    );
  }

  ofExample(example: Example): Listing {
    return remember(this.byExample, identityOf(example), () =>
      listing(mentionsIn(example, 'root', this.body, this.fields), false),
    );
  }

  ofSchema(schema: ErrorSchema): Listing[] {
    return remember(this.bySchema, schema, () => {
      const { root, item } = schema;
      const code = this.body.code === undefined ? undefined : item.property(this.body.code);
      if (code?.allParts.some((part) => part.values && this.isCatalogue(part))) schema.catalogueCodes = code.values;
      const outerMessages = root === item ? [] : root.property(this.body.message).allParts;
      return [
        ...this.levels(schema).flatMap(([level, shape]) => shape.allParts.map((part) => this.aboveFields(part, level))),
        ...outerMessages.map((part) => this.wholeField(part, this.body.message)),
        ...remember(this.byItem, item, () => this.ofFields(item)),
      ].filter(({ mentions }) => mentions.length > 0);
    });
  }

  /** A catalogue reason belongs to no one response, so only catalogue codes count as written with it. */
  pairCatalogues(): void {
    for (const [{ mentions }, parts] of this.besides) {
      if (parts.has(undefined)) continue;
      const enums = texts([...parts].flatMap((part) => part?.values ?? []));
      const examples = texts([...parts].flatMap((part) => part?.examples ?? []));
      for (const mention of mentions) {
        // One example of a code says nothing about a whole enum of reasons.
        const isExample = mention.at.key === 'example' || mention.at.parent?.key === 'examples';
        Object.assign(mention, { codes: enums.length > 0 || !isExample ? enums : examples });
      }
    }
  }

  private levels({ root, list, item }: ErrorSchema): [Level, Shape][] {
    return list
      ? [
          ['root', root],
          ['list', list],
          ['item', item],
        ]
      : [['item', item]];
  }

  private fieldShapes({ root, item }: ErrorSchema): Shape[] {
    return [root.property(this.body.message), ...this.fields.map((field) => item.property(field))];
  }

  private isCatalogue(part: Part): boolean {
    return this.statusOf.get(part) === SEVERAL;
  }

  private ofPart(part: Part, role: string, read: () => Mention[]): Listing {
    const roles = remember(this.byPart, part, () => new Map<string, Listing>());
    return remember(roles, role, () => listing(read(), this.isCatalogue(part)));
  }

  private aboveFields(part: Part, level: Level): Listing {
    return this.ofPart(part, level, () =>
      valuesOf(part).flatMap((value) => mentionsIn(readExample(value), level, this.body, this.fields)),
    );
  }

  private wholeField(part: Part, field: string): Listing {
    return this.ofPart(part, `.${field}`, () => mentionsOf(valuesOf(part), field, []));
  }

  /** Goes branch by branch, so that the reasons of a `oneOf` branch pair with that branch's codes. */
  private ofFields(item: Shape): Listing[] {
    const listings = new Set<Listing | undefined>();
    const seen = new Set<Shape>();
    const visit = (shape: Shape, outer: readonly Shape[], isPossible: boolean): void => {
      if (seen.has(shape)) return;
      seen.add(shape);
      const context = [shape, ...outer];
      for (const field of this.fields) {
        for (const part of new Set(shape.parts.flatMap((owner) => owner.property(field)?.allParts ?? []))) {
          if (this.isCatalogue(part)) listings.add(this.catalogue(part, field, context));
          else if (isPossible) listings.add(this.listedIn(part, field, context));
        }
      }
      for (const choice of shape.choices) {
        // A branch whose codes an outer enum rules out lists nothing, unless that is so of them all.
        const excluded = choice.map((branch) => this.admittedCodes([branch, ...context])?.size === 0);
        const someRemain = excluded.includes(false);
        for (const [index, branch] of choice.entries())
          visit(branch, context, isPossible && !(someRemain && excluded[index]));
      }
    };
    visit(item, [], true);
    // Each response holds every listing of its item, so the short ones of many branches become one.
    const all = [...listings].filter((found) => found !== undefined);
    const isShort = ({ catalogue, mentions }: Listing) => !catalogue && mentions.length <= FEW;
    return [
      listing(
        all.filter(isShort).flatMap(({ mentions }) => mentions),
        false,
      ),
      ...all.filter((found) => !isShort(found)),
    ];
  }

  private catalogue(part: Part, field: string, context: readonly Shape[]): Listing {
    const catalogue = this.wholeField(part, field);
    if (field === this.body.reason) {
      const besides = remember(this.besides, catalogue, () => new Set());
      const codes = this.codeParts(context, (code) => this.isCatalogue(code));
      for (const code of codes.length > 0 ? codes : [undefined]) besides.add(code);
    }
    return catalogue;
  }

  /** Items that use a part in the same way share its listing. */
  private listedIn(part: Part, field: string, context: readonly Shape[]): Listing | undefined {
    const { examples, values = [] } = part;
    if (values.length + examples.length === 0) return undefined;
    const admitted = admittedValues(context, field);
    const codes = field === this.body.reason ? this.codesIn(context) : [];
    const way = `${field} ${remember(this.ids, admitted, () => this.ids.size)} ${codes.length > FEW ? remember(this.ids, codes, () => this.ids.size) : JSON.stringify(codes)}`;
    return this.ofPart(part, way, () => {
      // Enums with nothing in common are a fault to report on their values, not a reason to overlook them.
      const possible = admitted?.size ? values.filter((node) => admitted.has(node.value)) : values;
      return mentionsOf([...possible, ...examples], field, codes);
    });
  }

  private admittedCodes(context: readonly Shape[]): ReadonlySet<unknown> | undefined {
    return this.body.code === undefined ? undefined : admittedValues(context, this.body.code);
  }

  private codesIn(context: readonly Shape[]): string[] {
    const admitted = this.admittedCodes(context);
    if (admitted?.size)
      return remember(this.codeLists, admitted, () => [...admitted].filter((code) => typeof code === 'string'));
    const own = this.codeParts(context, (part) => !this.isCatalogue(part));
    return texts(own.flatMap(valuesOf));
  }

  /** The schemas that give the code a value, in the innermost branch that has any. */
  private codeParts(context: readonly Shape[], counts: (part: Part) => boolean): Part[] {
    const { code } = this.body;
    for (const shape of code === undefined ? [] : context) {
      const parts = shape
        .property(code as string)
        .allParts.filter((part) => counts(part) && (part.values || part.examples.length > 0));
      if (parts.length > 0) return parts;
    }
    return [];
  }
}

function admittedValues(context: readonly Shape[], field: string): ReadonlySet<unknown> | undefined {
  return intersect(context.map((shape) => shape.property(field).values));
}

function mentionsOf(values: readonly Node[], field: string, codes: readonly string[]): Mention[] {
  return strings(values).map((at) => ({ field, text: at.value as string, at, codes }));
}

function listing(mentions: Mention[], catalogue: boolean): Listing {
  const byField = new Map<string, Set<string>>();
  for (const { field, text } of mentions) remember(byField, field, () => new Set()).add(text);
  return { mentions, texts: byField, catalogue, answers: [] };
}
