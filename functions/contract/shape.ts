import { child, elements, member, type Node } from '../document/node.ts';
import { HIDDEN } from '../document/references.ts';
import { remember } from '../remember.ts';
import type { Shapes } from './shapes.ts';
import { ANY, declaredTypes, impliedTypes, isNullable, TYPES } from './types.ts';

/** One schema object, without its `$ref` and its composition. */
export class Part {
  /** The values of its `enum` or `const`. */
  readonly values: Node[] | undefined;
  readonly hasHiddenValues: boolean;

  constructor(
    readonly node: Node,
    private readonly shapes: Shapes,
  ) {
    const constant = child(node, 'const');
    const listed = shapes.references.get(node, 'enum');
    this.hasHiddenValues = listed === HIDDEN;
    this.values = constant ? [constant] : Array.isArray(listed?.value) ? elements(listed) : undefined;
  }

  get examples(): Node[] {
    const example = child(this.node, 'example');
    return [...(example ? [example] : []), ...elements(child(this.node, 'examples'))];
  }

  get properties(): Node | undefined {
    return this.shapes.references.get(this.node, 'properties');
  }

  requires(name: string): boolean {
    const required = this.shapes.references.get(this.node, 'required');
    return required === HIDDEN || (Array.isArray(required?.value) && required.value.includes(name));
  }

  property(name: string): Shape | undefined {
    const { properties } = this;
    const schema = properties === HIDDEN ? HIDDEN : child(properties, name);
    return schema && this.shapes.of(schema);
  }

  items(): Shape | undefined {
    return this.below('items');
  }

  below(keyword: string): Shape | undefined {
    const schema = child(this.node, keyword);
    return schema && this.shapes.of(schema);
  }
}

/**
 * What a schema guarantees: all of its parts hold, and one branch of each choice.
 * Every answer is kept, so composition that doubles at each level costs one visit a schema.
 */
export class Shape {
  /** A broken `$ref` may hide the guarantee that seems to be missing. */
  readonly hidden: boolean;
  readonly height: number;
  private readonly answers = new Map<string, unknown>();

  constructor(
    readonly parts: readonly Part[],
    readonly choices: readonly (readonly Shape[])[],
    hidden = false,
  ) {
    this.hidden = hidden || choices.some((choice) => choice.every((branch) => branch.hidden));
    this.height = 1 + choices.flat().reduce((most, branch) => Math.max(most, branch.height), 0);
  }

  /** The types that a value can have. */
  get types(): number {
    const { declared, implied } = this.typeBounds();
    const types = declared === ANY ? implied : declared;
    // `nullable` beside an `allOf` is how OpenAPI 3.0 writes a nullable reference, so it widens the result.
    const widened = this.parts.some(
      ({ node: { value } }) =>
        isNullable(value) && (member(value, 'type') === undefined || member(value, 'allOf') !== undefined),
    );
    return widened ? types | TYPES.null : types;
  }

  /** The only values that it admits, if enums bound them. */
  get values(): ReadonlySet<unknown> | undefined {
    return this.keep('values', () => {
      const own = this.parts.map((part) => part.values && new Set(part.values.map((node) => node.value)));
      const chosen = this.choices.map((choice) =>
        choice.every((branch) => branch.values)
          ? new Set(choice.flatMap((branch) => [...(branch.values ?? [])]))
          : undefined,
      );
      return { values: intersect([...own, ...chosen]) };
    }).values;
  }

  /** Its parts and those of every branch. */
  get allParts(): readonly Part[] {
    if (this.choices.length === 0) return this.parts;
    return this.keep('allParts', () => [
      ...new Set([...this.parts, ...this.choices.flat().flatMap((branch) => branch.allParts)]),
    ]);
  }

  get isPartlyHidden(): boolean {
    return this.keep(
      'hidden',
      () =>
        this.hidden ||
        this.parts.some((part) => part.hasHiddenValues) ||
        this.choices.flat().some((branch) => branch.isPartlyHidden),
    );
  }

  is(types: number): boolean {
    return this.hidden || (this.types !== 0 && (this.types & ~types) === 0);
  }

  requires(name: string): boolean {
    return this.guarantees(`required ${name}`, (part) => part.requires(name));
  }

  declares(name: string): boolean {
    return this.guarantees(`declared ${name}`, (part) => part.property(name) !== undefined);
  }

  property(name: string): Shape {
    return this.descend(`property ${name}`, (part) => part.property(name));
  }

  items(): Shape {
    return this.descend('items', (part) => part.items());
  }

  private guarantees(question: string, holds: (part: Part) => boolean): boolean {
    return this.keep(
      question,
      () =>
        this.hidden ||
        this.parts.some(holds) ||
        this.choices.some((choice) => choice.every((branch) => branch.guarantees(question, holds))),
    );
  }

  private descend(question: string, step: (part: Part) => Shape | undefined): Shape {
    return this.keep(question, () => {
      const shapes = this.parts.flatMap((part) => step(part) ?? []);
      const choices = this.choices
        .map((choice) => choice.map((branch) => branch.descend(question, step)))
        .filter((choice) => choice.some((branch) => branch.hidden || branch.parts.length + branch.choices.length > 0));
      if (shapes.length === 1 && choices.length === 0 && !this.hidden) return shapes[0] as Shape;
      return new Shape(
        [...new Set(shapes.flatMap((shape) => shape.parts))],
        [...new Set([...shapes.flatMap((shape) => shape.choices), ...choices])],
        this.hidden || shapes.some((shape) => shape.hidden),
      );
    });
  }

  /** An implied type counts only where no type is declared, so that `properties` never cancels a declared null. */
  private typeBounds(): { declared: number; implied: number } {
    return this.keep('types', () => {
      let declared = ANY;
      let implied = ANY;
      for (const { node, values } of this.parts) {
        declared &= declaredTypes(
          node.value,
          values?.map(({ value }) => value),
        );
        implied &= impliedTypes(node.value);
      }
      for (const choice of this.choices) {
        const visible = choice.filter((branch) => !branch.hidden);
        declared &= visible.reduce(
          (all, branch) => all | (branch.typeBounds().declared === ANY ? ANY : branch.types),
          0,
        );
        implied &= visible.reduce((all, branch) => all | branch.types, 0);
      }
      return { declared, implied };
    });
  }

  private keep<T>(question: string, answer: () => T): T {
    return remember(this.answers, question, answer) as T;
  }
}

export function intersect(sets: readonly (ReadonlySet<unknown> | undefined)[]): ReadonlySet<unknown> | undefined {
  const [smallest, ...others] = sets.filter((set) => set !== undefined).sort((a, b) => a.size - b.size);
  return smallest && others.length > 0
    ? new Set([...smallest].filter((value) => others.every((set) => set.has(value))))
    : smallest;
}
