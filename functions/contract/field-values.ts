import { type Node, textOf } from '../document/node.ts';
import { fieldPath, fieldText } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import { remember } from '../remember.ts';
import { declaredValuesIn, readExample, valueFields } from './examples.ts';
import type { DeclaredValue } from './model.ts';
import { fieldOfPart, type Keywords } from './shape.ts';

/** An id that is the same for two enums, samples or schemas with equal content, wherever they are written. */
export type ContentId = number;

/** The values of one `enum`, `const` or `x-extensible-enum`. */
export interface Enum {
  readonly field: string;
  readonly content: ContentId;
  readonly nodes: readonly Node[];
  readonly texts: readonly string[];
}

/** An example or a default in a schema. */
export interface Sample {
  readonly content: ContentId;
  readonly declaredValues: readonly DeclaredValue[];
  /** True for an example of one property, and false for a default or an example of a whole error. */
  readonly isPropertyExample: boolean;
}

const textsOf = (nodes: readonly Node[]) => [...new Set(nodes.map(({ value }) => String(value)))];

/** Reads the values that one Schema Object declares for the fields of an error, and assigns content ids. */
export class FieldValueReader {
  readonly fields: readonly string[];
  private readonly contents = new Map<string, ContentId>();
  private readonly read = new Map<Keywords, Map<string, unknown>>();

  constructor(readonly body: BodyStandard) {
    this.fields = valueFields(body);
  }

  /** Returns the content id of a set of members. Order and duplicates make no difference. */
  contentOf(kind: string, members: Iterable<unknown>): ContentId {
    const text = JSON.stringify([kind, ...[...new Set(members)].map(textOf).sort()]);
    return remember(this.contents, text, () => this.contents.size);
  }

  enumsOf(part: Keywords, field: string): Enum[] {
    return this.cached(part, `enums ${field}`, () =>
      [part.values ?? [], part.openValues]
        .map((nodes) => this.readable(nodes, field))
        .filter((nodes) => nodes.length > 0)
        .map((nodes) => ({ field, nodes, texts: textsOf(nodes), content: this.contentOf(field, textsOf(nodes)) })),
    );
  }

  /**
   * Reads a field's examples. Each is paired with the examples of the `code` property next to it, or else with its
   * enum.
   */
  samplesOf(part: Keywords, field: string, owner: Keywords | undefined): Sample[] {
    const { code } = this.body;
    const examples = this.readable(part.examples, field);
    if (examples.length === 0) return [];
    const beside =
      code === undefined || field === code ? [] : (fieldOfPart(owner, fieldPath(this.body, code))?.allParts ?? []);
    const codesIn = (nodes: readonly Node[]) => textsOf(this.readable(nodes, code as string));
    const shown = codesIn(beside.flatMap((other) => other.examples));
    const codes = shown.length > 0 ? shown : codesIn(beside.flatMap((other) => other.values ?? []));
    return this.cached(part, `samples ${field} ${this.contentOf('codes', codes)}`, () =>
      examples.map((at) => this.sample([{ field, text: String(at.value), at, codes }], at.key !== 'default')),
    );
  }

  /** Reads the examples of a whole body, of its list of errors, or of one error. */
  wholeSamplesOf(part: Keywords, depth: number): Sample[] {
    return this.cached(part, `whole ${depth}`, () =>
      [...(part.values ?? []), ...part.examples]
        .map((value) => this.sample(declaredValuesIn(readExample(value), this.body, this.fields, depth), false))
        .filter(({ declaredValues }) => declaredValues.length > 0),
    );
  }

  /** Keeps the values that are text, or numbers in a field that may have one. */
  private readable(nodes: readonly Node[], field: string): Node[] {
    return nodes.filter(({ value }) => fieldText(this.body, field, value) !== undefined);
  }

  private sample(declaredValues: DeclaredValue[], isPropertyExample: boolean): Sample {
    const said = declaredValues.map(
      ({ field, text, codes }) => `${field}\n${text}\n${field === this.body.code ? '' : [...codes].sort()}`,
    );
    return { declaredValues, isPropertyExample, content: this.contentOf('sample', said) };
  }

  private cached<T>(part: Keywords, cacheKey: string, compute: () => T): T {
    return remember(
      remember(this.read, part, () => new Map<string, unknown>()),
      cacheKey,
      compute,
    ) as T;
  }
}
