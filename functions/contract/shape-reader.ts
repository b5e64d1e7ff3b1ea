import { LIMITS, LimitError } from '../document/limits.ts';
import { child, elements, keysOf, member, type Node } from '../document/node.ts';
import { HIDDEN, isNode, type References, refOf } from '../document/references.ts';
import { remember } from '../remember.ts';
import { TYPES } from './json-types.ts';
import { SchemaPart } from './schema-part.ts';
import { type Choice, Shape } from './shape.ts';
import { keysAsSchema, Subtypes } from './subtypes.ts';

/**
 * The keywords that the rules read. In OpenAPI 3.1, a `$ref` with none of these next to it is the same as its target.
 */
const KEYWORDS = new Set(
  (
    'type nullable writeOnly properties required items prefixItems enum const x-extensible-enum default example ' +
    'examples allOf oneOf anyOf if discriminator $id $dynamicRef'
  ).split(' '),
);

/**
 * A schema with more parts than this counts towards `LIMITS.wideParts`. Every schema that extends it copies all of its
 * parts, so many extensions could exhaust the memory.
 */
const WIDE = 20;

const ANYTHING = new Shape([], []);
const UNKNOWN = new Shape([], [], true);
/** Marks a branch that only refers back to its own union, and so adds nothing to it. */
const CIRCULAR = new Shape([], []);

/** The state that all readers of one contract share. There is one reader for each `$dynamicRef` scope. */
interface Shared {
  readonly references: References;
  readonly subtypes: Subtypes;
  /** Whether keywords beside a `$ref` apply. */
  readonly siblings: boolean;
  wideParts: number;
}

/** The schema objects that `$ref` and `allOf` join into one, each with the reader of its dynamic scope. */
interface Gathered {
  readonly parts: Map<SchemaPart, ShapeReader>;
  readonly seen: Set<unknown>;
  hidden: boolean;
}

/**
 * Turns schemas into `Shape`s. It reads each schema once, or once for each scope in which a `$dynamicRef` resolves
 * differently.
 */
export class ShapeReader {
  private readonly shapes = new Map<unknown, Shape>();
  private readonly parts = new Map<unknown, SchemaPart>();
  private readonly choices = new Map<unknown, Choice | null>();
  private readonly inner = new Map<unknown, ShapeReader>();

  private constructor(
    private readonly shared: Shared,
    /** For each `$dynamicAnchor` name, the outermost schema that declared it on the way to this scope. */
    private readonly anchors: ReadonlyMap<string, Node>,
  ) {}

  static of(root: Node, references: References, siblings: boolean): ShapeReader {
    return new ShapeReader({ references, subtypes: new Subtypes(root, references), siblings, wideParts: 0 }, new Map());
  }

  get references(): References {
    return this.shared.references;
  }

  of(written: Node, depth = 0): Shape {
    const node = this.skipReferences(written);
    if (node === HIDDEN) return UNKNOWN;
    if (typeof node.value !== 'object' || node.value === null) return new Shape([new SchemaPart(node, this)], []);
    const scope = this.entering(written).entering(node);
    let shape = scope.shapes.get(node.value);
    if (!shape) {
      scope.shapes.set(node.value, CIRCULAR);
      shape = scope.compose(node, depth);
      if (shape === CIRCULAR) scope.shapes.delete(node.value);
      else scope.shapes.set(node.value, shape);
    }
    checkDepth(shape.height, node);
    return shape;
  }

  /**
   * Returns the reader for the dynamic scope inside `node`. That is this reader, unless `node` adds a `$dynamicAnchor`.
   */
  private entering(node: Node): ShapeReader {
    const anchors = this.references.dynamicAnchors(node);
    if (anchors.size === 0) return this;
    return remember(this.inner, anchors, () =>
      [...anchors.keys()].every((name) => this.anchors.has(name))
        ? this
        : new ShapeReader(this.shared, new Map([...anchors, ...this.anchors])),
    );
  }

  private skipReferences(node: Node): Node {
    if (!this.shared.siblings || refOf(node) === undefined) return this.references.follow(node);
    return this.references
      .layers(node)
      .find((layer) => refOf(layer) === undefined || keysOf(layer).some((key) => KEYWORDS.has(key))) as Node;
  }

  private compose(start: Node, depth: number): Shape {
    const whole = this.gather(start, depth);
    if (whole.parts.size > WIDE) this.shared.wideParts += whole.parts.size;
    if (this.shared.wideParts > LIMITS.wideParts) {
      throw new LimitError(
        start.source.uri,
        `its wide allOf schemas add up past the limit of ${LIMITS.wideParts} members`,
      );
    }
    const choices = [...whole.parts].flatMap(([part, scope]) => scope.choicesOf(part, whole, depth + 1));
    if (depth > 0 && choices.some(({ branches }) => branches.length === 0)) return CIRCULAR;
    return new Shape(
      [...whole.parts.keys()],
      choices.filter(({ branches }) => branches.length > 0),
      whole.hidden,
    );
  }

  /**
   * Collects the parts that `$ref` and `allOf` join. Referenced schemas come first, because a mismatch is reported at
   * the first part that it concerns, and one finding in a shared base is better than one in each schema that extends
   * it.
   */
  private gather(written: Node, depth: number, into?: Gathered): Gathered {
    const whole = into ?? { parts: new Map(), seen: new Set(), hidden: false };
    const node = this.skipReferences(written);
    whole.hidden ||= node === HIDDEN;
    if (node === HIDDEN || node.value === true || whole.seen.has(node.value)) return whole;
    whole.seen.add(node.value);
    checkDepth(depth, node);
    const scope = this.entering(node);
    const members = this.members(node, 'allOf');
    const isReference = (schema: Node) => refOf(schema) !== undefined;
    for (const schema of [
      ...scope.targetsOf(node),
      ...members.filter(isReference),
      ...members.filter((schema) => !isReference(schema)),
    ])
      scope.gather(schema, depth + 1, whole);
    whole.parts.set(
      remember(scope.parts, node.value, () => new SchemaPart(node, scope)),
      scope,
    );
    return whole;
  }

  /** Returns the targets of a schema's `$ref` and `$dynamicRef`. */
  private targetsOf(node: Node): Node[] {
    const { references } = this;
    const targets: Node[] = [];
    if (refOf(node) !== undefined) {
      const target = references.target(node);
      targets.push(isNode(target) && references.follow(node) !== HIDDEN ? target : HIDDEN);
    }
    const dynamic = member(node.value, '$dynamicRef');
    if (typeof dynamic === 'string' && this.shared.siblings) {
      const first = references.resolve(node, dynamic);
      const name = dynamic.slice(dynamic.indexOf('#') + 1);
      if (!isNode(first)) targets.push(HIDDEN);
      else targets.push((member(first.value, '$dynamicAnchor') === name && this.anchors.get(name)) || first);
    }
    return targets;
  }

  private choicesOf(part: SchemaPart, whole: Gathered, depth: number): Choice[] {
    const { node } = part;
    const unions = ['oneOf', 'anyOf'].map((keyword) => this.members(node, keyword)).filter(({ length }) => length > 0);
    if (unions.length === 0 && this.standsForSubtypes(part, whole)) unions.push(this.shared.subtypes.of(node));
    const choices = unions.flatMap((members, index) => {
      const others = members.filter(
        (schema) => schema.value !== false && this.skipReferences(schema).value !== node.value,
      );
      // If we came here from a subtype that extends this union, the branch is already chosen.
      const isChosen = (schema: Node) =>
        whole.seen.has(this.skipReferences(schema).value) && this.gather(schema, depth).seen.has(node.value);
      if (others.length === 0 || others.some(isChosen)) return [];
      return (
        remember(this.choices, index === 0 ? node.value : member(node.value, 'anyOf'), () => {
          const branches = others.map((schema) => this.withMappingKeys(this.of(schema, depth), schema, node));
          const left = branches.filter((branch) => branch !== CIRCULAR);
          return left.length > 0 ? { branches: left } : null;
        }) ?? { branches: [] }
      );
    });
    const condition = child(node, 'if');
    if (!condition) return choices;
    const outcomes = ['then', 'else'].map((keyword) => child(node, keyword));
    const branches = outcomes.map((schema) => (schema && schema.value !== false ? this.of(schema, depth) : ANYTHING));
    return [...choices, { branches, condition: this.of(condition, depth) }];
  }

  /**
   * Whether a base with a `discriminator` means "any of its subtypes" here. It does not if another part adds
   * properties, because the combined schema is then a subtype itself.
   */
  private standsForSubtypes(base: SchemaPart, whole: Gathered): boolean {
    if (child(base.node, 'discriminator') === undefined) return false;
    const own = this.gather(base.node, 0).seen;
    return [...whole.parts.keys()].every(({ node, properties }) => !properties || own.has(node.value));
  }

  /**
   * If a subtype allows several values for the discriminator property, narrows them to its keys in the base's
   * `mapping`.
   */
  private withMappingKeys(branch: Shape, schema: Node, base: Node): Shape {
    const discriminator = child(base, 'discriminator');
    const name = member(discriminator?.value, 'propertyName');
    const names = keysOf(child(discriminator, 'mapping'));
    if (!discriminator || typeof name !== 'string' || names.length === 0 || !branch.declares(name)) return branch;
    const property = branch.property(name);
    if (!property.is(TYPES.string) || property.values?.size === 1) return branch;
    const { references } = this;
    const targets = references.mapped(discriminator).map((target) => references.follow(target).value);
    const keys = names.filter(
      (key, index) => targets[index] === references.follow(schema).value && (property.values?.has(key) ?? true),
    );
    if (keys.length === 0 || keys.length === property.values?.size) return branch;
    return new Shape(
      [...branch.parts, new SchemaPart(keysAsSchema(discriminator, keys), this)],
      branch.choices,
      branch.hidden,
    );
  }

  private members(node: Node, keyword: string): Node[] {
    const list = this.references.get(node, keyword);
    return list === HIDDEN ? [HIDDEN] : elements(list);
  }
}

function checkDepth(depth: number, node: Node): void {
  if (depth > LIMITS.composition) {
    throw new LimitError(
      node.source.uri,
      `its schemas are composed deeper than the limit of ${LIMITS.composition} levels`,
    );
  }
}
