import { member, type Node } from '../document/node.ts';
import { EACH, type PathStep } from '../error-paths.ts';
import { remember } from '../remember.ts';
import { ANY, declaredTypes, impliedTypes, isNullable, TYPES } from './json-types.ts';

/** The keywords of one Schema Object, without those that it gets through `$ref` or composition. */
export interface Keywords {
  readonly node: Node;
  /** The values of its `enum` or `const`. */
  readonly values: Node[] | undefined;
  readonly hasHiddenValues: boolean;
  /** The values of its `x-extensible-enum`, which, unlike `enum`, allows other values too. */
  readonly openValues: Node[];
  /** Its examples and its default. */
  readonly examples: Node[];
  readonly properties: Node | undefined;
  requires(name: string): boolean;
  property(name: string): Shape | undefined;
  items(): Shape | undefined;
  below(keyword: string): Shape | undefined;
}

/**
 * Alternatives of which one applies: a `oneOf`, an `anyOf`, a base's subtypes, a tuple's positions, or `then` and
 * `else`.
 */
export interface Choice {
  readonly branches: readonly Shape[];
  /** The `if` that picks the first branch. */
  readonly condition?: Shape | undefined;
}

/**
 * A schema with its `$ref`s and composition resolved, which can say what it guarantees about a value. A value must
 * match all `parts` (joined by `$ref` and `allOf`) and one branch of each of the `choices`. For example,
 * `requires('code')` is true if any part requires `code`, or if every branch of a `oneOf` does.
 *
 * Results are cached, because nested unions would otherwise take exponential time.
 */
export class Shape {
  /**
   * True if a broken `$ref` hides a part. That part could guarantee anything, so `is`, `requires` and `declares` are
   * true.
   */
  readonly hidden: boolean;
  /** How deeply its choices are nested. */
  readonly height: number;
  private readonly cache = new Map<string, unknown>();

  constructor(
    readonly parts: readonly Keywords[],
    readonly choices: readonly Choice[],
    hidden = false,
  ) {
    this.hidden = hidden || choices.some(({ branches }) => branches.every((branch) => branch.hidden));
    this.height = 1 + this.branches.reduce((most, branch) => Math.max(most, branch.height), 0);
  }

  get branches(): Shape[] {
    return this.choices.flatMap(({ branches }) => branches);
  }

  /** Whether it has no parts and no choices, and so allows any value. */
  get isBlank(): boolean {
    return !this.hidden && this.parts.length + this.choices.length === 0;
  }

  /** Returns this shape with `choice` replaced by one of its branches. The branch's parts come first. */
  taking(choice: Choice, branch: Shape): Shape {
    return new Shape(
      [...new Set([...branch.parts, ...this.parts])],
      [...new Set([...branch.choices, ...this.choices.filter((other) => other !== choice)])],
      this.hidden || branch.hidden,
    );
  }

  /** The types that a value can have, as a bit set of `TYPES`. */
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

  /** The values that its enums allow, or undefined if no enum limits them. */
  get values(): ReadonlySet<unknown> | undefined {
    return this.cached('values', () => {
      const own = this.parts.map((part) => part.values && new Set(part.values.map((node) => node.value)));
      const chosen = this.choices.map(({ branches }) =>
        branches.every((branch) => branch.values)
          ? new Set(branches.flatMap((branch) => [...(branch.values ?? [])]))
          : undefined,
      );
      return { values: intersect([...own, ...chosen]) };
    }).values;
  }

  /** Its parts and those of every branch. */
  get allParts(): readonly Keywords[] {
    if (this.choices.length === 0) return this.parts;
    return this.cached('allParts', () => [
      ...new Set([...this.parts, ...this.branches.flatMap((branch) => branch.allParts)]),
    ]);
  }

  get isPartlyHidden(): boolean {
    return this.cached(
      'hidden',
      () =>
        this.hidden ||
        this.parts.some((part) => part.hasHiddenValues) ||
        this.branches.some((branch) => branch.isPartlyHidden),
    );
  }

  /** Whether every value that it allows has one of these types. */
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

  /** Returns the schema of the values at a path inside a value. */
  at(steps: readonly PathStep[]): Shape {
    return steps.reduce<Shape>((shape, step) => (step === EACH ? shape.items() : shape.property(step)), this);
  }

  private guarantees(cacheKey: string, holds: (part: Keywords) => boolean): boolean {
    return this.cached(
      cacheKey,
      () =>
        this.hidden ||
        this.parts.some(holds) ||
        this.choices.some(({ branches }) => branches.every((branch) => branch.guarantees(cacheKey, holds))),
    );
  }

  private descend(cacheKey: string, step: (part: Keywords) => Shape | undefined): Shape {
    return this.cached(cacheKey, () => {
      const shapes = this.parts.flatMap((part) => step(part) ?? []);
      const choices = this.choices
        .map(({ branches, condition }) => ({
          branches: branches.map((branch) => branch.descend(cacheKey, step)),
          condition: condition?.descend(cacheKey, step),
        }))
        .filter(({ branches }) => !branches.every((branch) => branch.isBlank));
      if (shapes.length === 1 && choices.length === 0 && !this.hidden) return shapes[0] as Shape;
      return new Shape(
        [...new Set(shapes.flatMap((shape) => shape.parts))],
        [...new Set([...shapes.flatMap((shape) => shape.choices), ...choices])],
        this.hidden || shapes.some((shape) => shape.hidden),
      );
    });
  }

  /**
   * Keeps declared and implied types apart. `properties` implies an object, but must not override `type: [object,
   * "null"]`.
   */
  private typeBounds(): { declared: number; implied: number } {
    return this.cached('types', () => {
      let declared = ANY;
      let implied = ANY;
      for (const { node, values } of this.parts) {
        declared &= declaredTypes(
          node.value,
          values?.map(({ value }) => value),
        );
        implied &= impliedTypes(node.value);
      }
      for (const { branches } of this.choices) {
        const visible = branches.filter((branch) => !branch.hidden);
        declared &= visible.reduce(
          (all, branch) => all | (branch.typeBounds().declared === ANY ? ANY : branch.types),
          0,
        );
        implied &= visible.reduce((all, branch) => all | branch.types, 0);
      }
      return { declared, implied };
    });
  }

  private cached<T>(cacheKey: string, compute: () => T): T {
    return remember(this.cache, cacheKey, compute) as T;
  }
}

/** Returns the schema that one Schema Object gives to a field of an error, if it has the field's first key. */
export function fieldOfPart(part: Keywords | undefined, steps: readonly PathStep[]): Shape | undefined {
  const property = part?.property(steps[0] as string);
  return steps.length === 1 ? property : property?.at(steps.slice(1));
}

/** Intersects the sets. An undefined set means "any value", and so does an undefined result. */
export function intersect(sets: readonly (ReadonlySet<unknown> | undefined)[]): ReadonlySet<unknown> | undefined {
  const [smallest, ...others] = sets.filter((set) => set !== undefined).sort((a, b) => a.size - b.size);
  return smallest && others.length > 0
    ? new Set([...smallest].filter((value) => others.every((set) => set.has(value))))
    : smallest;
}
