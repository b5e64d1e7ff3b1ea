import { LIMITS, LimitError } from '../document/limits.ts';
import { elements, keysOf, member, type Node } from '../document/node.ts';
import { HIDDEN, isNode, type References, refOf } from '../document/references.ts';
import { remember } from '../remember.ts';

import { Part, Shape } from './shape.ts';

/** The keywords that the rules read. A 3.1 `$ref` with none of them beside it is just its target. */
const KEYWORDS = new Set(
  'type nullable properties required items enum const example examples allOf oneOf anyOf'.split(' '),
);

/** Each schema that extends another holds all of its parts, so many extensions of a wide one cost their product. */
const WIDE = 20;

/** Reads each schema of a contract once. */
export class Shapes {
  private readonly shapes = new Map<unknown, Shape>();
  private readonly parts = new Map<unknown, Part>();
  private readonly choices = new Map<unknown, readonly Shape[]>();
  private readonly anything = new Shape([], []);
  private readonly unknown = new Shape([], [], true);
  private wideParts = 0;

  constructor(
    readonly references: References,
    /** Whether keywords beside a `$ref` apply. */
    private readonly siblings: boolean,
  ) {}

  of(written: Node, depth = 0): Shape {
    const node = this.skipReferences(written);
    if (node === HIDDEN) return this.unknown;
    if (typeof node.value !== 'object' || node.value === null) return new Shape([new Part(node, this)], []);
    let shape = this.shapes.get(node.value);
    if (!shape) {
      // A schema that is a branch of itself adds nothing at that point.
      this.shapes.set(node.value, this.anything);
      shape = this.compose(node, depth);
      this.shapes.set(node.value, shape);
    }
    checkDepth(shape.height, node);
    return shape;
  }

  private skipReferences(node: Node): Node {
    if (!this.siblings || refOf(node) === undefined) return this.references.follow(node);
    return this.references
      .layers(node)
      .find((layer) => refOf(layer) === undefined || keysOf(layer).some((key) => KEYWORDS.has(key))) as Node;
  }

  private compose(start: Node, depth: number): Shape {
    const parts: Part[] = [];
    const seen = new Set<unknown>();
    let hidden = false;
    // Shared schemas come first: a fault is laid on the first part that it concerns, and should land once.
    const gather = (written: Node, level: number): void => {
      const node = this.skipReferences(written);
      hidden ||= node === HIDDEN;
      if (node === HIDDEN || node.value === true || seen.has(node.value)) return;
      seen.add(node.value);
      checkDepth(level, node);
      if (refOf(node) !== undefined) {
        const target = this.references.target(node);
        gather(isNode(target) && this.references.follow(node) !== HIDDEN ? target : HIDDEN, level + 1);
      }
      const members = this.members(node, 'allOf');
      for (const schema of members) if (refOf(schema) !== undefined) gather(schema, level + 1);
      for (const schema of members) if (refOf(schema) === undefined) gather(schema, level + 1);
      parts.push(remember(this.parts, node.value, () => new Part(node, this)));
    };
    gather(start, depth);
    if (parts.length > WIDE) this.wideParts += parts.length;
    if (this.wideParts > LIMITS.wideParts) {
      throw new LimitError(
        start.source.uri,
        `its wide allOf schemas add up past the limit of ${LIMITS.wideParts} members`,
      );
    }

    const choices: (readonly Shape[])[] = [];
    for (const { node } of parts) {
      for (const keyword of ['oneOf', 'anyOf']) {
        const branches = this.members(node, keyword).filter(({ value }) => value !== false);
        // A subtype that extends its parent has already made the parent's choice.
        if (branches.length === 0 || branches.some((branch) => seen.has(this.skipReferences(branch).value))) continue;
        choices.push(
          remember(this.choices, member(node.value, keyword), () =>
            branches.map((branch) => this.of(branch, depth + 1)),
          ),
        );
      }
    }
    return new Shape(parts, choices, hidden);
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
