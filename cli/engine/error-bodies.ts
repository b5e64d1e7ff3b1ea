// Copies what the error schemas guarantee out of their `Shape`s into plain data. Unlike the contract model, that data
// can leave a worker thread, and be kept until another version of the contract has been read.
import { declaredValuesOf } from '../../functions/contract/declared-errors.ts';
import { declaredTypes, TYPES } from '../../functions/contract/json-types.ts';
import type { Contract, Response, ResponseUsage } from '../../functions/contract/model.ts';
import { swaggerProduces } from '../../functions/contract/responses.ts';
import { type Choice, type Keywords, Shape } from '../../functions/contract/shape.ts';
import { ShapeReader } from '../../functions/contract/shape-reader.ts';
import { essenceOf } from '../../functions/document/media-type.ts';
import { addressOf, child, keysOf, member, type Node } from '../../functions/document/node.ts';
import { HIDDEN } from '../../functions/document/references.ts';
import { EACH, errorPath, fieldPath, type PathStep } from '../../functions/error-paths.ts';
import { remember } from '../../functions/remember.ts';

/** The bodies of a contract's error responses. */
export interface ErrorBodies {
  /** For each operation, in the overview's order, the bodies of its errors by status. Hidden ones are left out. */
  readonly operations: readonly ReadonlyMap<string, ResponseBodies>[];
  /** Schemas refer to each other by their index in this list, because they may be recursive. */
  readonly alternatives: readonly Alternative[];
  readonly names: readonly NameField[];
  /** The path of the message inside an error. */
  readonly message: readonly PathStep[] | undefined;
}

/** The preset's field for the code or the reason. */
export interface NameField {
  readonly kind: 'code' | 'reason';
  readonly inBody: readonly PathStep[];
  readonly inError: readonly PathStep[];
  /** Every value that the contract declares for it. */
  readonly declared: ReadonlySet<string>;
}

export interface ResponseBodies {
  readonly origin: string;
  /** By media type, in lower case and without parameters. A media type may have no schema. */
  readonly schemas: ReadonlyMap<string, Schema | undefined>;
}

/** A schema, as the indexes of its alternatives. A schema without a union has one. */
export type Schema = readonly number[];

/** A schema with one branch of each of its unions chosen. */
export interface Alternative {
  /** Where each of its Schema Objects is written, and the types that this object allows. */
  readonly origins: ReadonlyMap<string, number>;
  readonly hidden: boolean;
  readonly types: number;
  /** The values that it allows, as text. Absent if no enum limits them. */
  readonly values: ReadonlySet<string> | undefined;
  /** The values of each `enum`, `const` and `x-extensible-enum`, by where its Schema Object is written. */
  readonly enums: ReadonlyMap<string, ReadonlySet<string>>;
  /** Its properties, the items of an array under `EACH`, and the values of a map under `OTHER_KEYS`. */
  readonly fields: ReadonlyMap<PathStep, Field>;
}

export interface Field {
  readonly schema: Schema;
  /** Where the Schema Objects that declare it are written. */
  readonly declaredAt: readonly string[];
  /** Where those that require it are written. Empty if it is optional. */
  readonly requiredAt: readonly string[];
}

export const OTHER_KEYS = '*';

/** Unions side by side multiply. Past this many combinations, we take the branches of each union on their own. */
const MOST_COMBINATIONS = 256;

export function errorBodiesOf(contract: Contract): ErrorBodies {
  const { root, references, version, preset, allOperations, errorResponses } = contract;
  const { body } = preset;
  const shapes = ShapeReader.of(root, references, version >= 3.1);
  const table = new AlternativeTable();
  const schemaOf = (holder: Node | undefined) => {
    const schema = holder === HIDDEN ? HIDDEN : child(holder, 'schema');
    return schema && schema.value !== null ? table.add(shapes.of(schema)) : undefined;
  };
  const read = ({ node, content: declared }: Response, produces: readonly string[]): ResponseBodies | undefined => {
    const content = references.get(node, 'content');
    if (content === HIDDEN) return undefined;
    const swaggerTypes = !declared ? [] : produces.length > 0 ? produces : ['application/json'];
    const schemas = new Map<string, Schema | undefined>();
    for (const type of version === 2 ? swaggerTypes : keysOf(content)) {
      const schema = schemaOf(version === 2 ? node : references.get(content, type));
      const sameType = schemas.get(essenceOf(type));
      schemas.set(essenceOf(type), sameType ? [...new Set([...sameType, ...(schema ?? [])])] : schema);
    }
    return { origin: addressOf(node), schemas };
  };

  const byUsage = new Map<ResponseUsage, ResponseBodies | undefined>();
  for (const response of errorResponses) {
    const known = new Map<string, ResponseBodies | undefined>();
    for (const usage of response.errorUsages) {
      const produces = version === 2 ? swaggerProduces(usage.operation, root) : [];
      const bodies = remember(known, produces.join(), () => read(response, produces));
      byUsage.set(usage, bodies);
    }
  }
  return {
    operations: allOperations.map(({ responses }) => {
      const byStatus = new Map<string, ResponseBodies>();
      for (const usage of responses) {
        const bodies = byUsage.get(usage);
        if (bodies) byStatus.set(usage.status, bodies);
      }
      return byStatus;
    }),
    alternatives: table.complete(),
    names: (['code', 'reason'] as const).flatMap((kind) => {
      const field = body[kind];
      if (field === undefined) return [];
      const inError = fieldPath(body, field);
      const declared = new Set([...declaredValuesOf(contract, field)].map(([{ text }]) => text));
      return { kind, inError, inBody: [...errorPath(body), ...inError], declared };
    }),
    message: body.message === undefined ? undefined : fieldPath(body, body.message),
  };
}

/** Numbers each distinct combination of Schema Objects, so that a recursive schema comes to an end. */
class AlternativeTable {
  private readonly shapes: Shape[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly partNumbers = new Map<unknown, number>();
  private readonly schemas = new Map<Shape, Schema>();

  add(shape: Shape): Schema {
    return remember(this.schemas, shape, () => {
      const possible = alternativesOf(shape).filter(({ hidden, types }) => hidden || types !== 0);
      return [...new Set(possible.map((alternative) => this.indexOf(alternative)))];
    });
  }

  complete(): Alternative[] {
    const alternatives: Alternative[] = [];
    // Describing a shape adds the shapes of its fields to the list.
    for (const shape of this.shapes) alternatives.push(this.describe(shape));
    return alternatives;
  }

  private indexOf(shape: Shape): number {
    const numberOf = (part: Keywords) =>
      remember(
        this.partNumbers,
        typeof part.node.value === 'object' ? part : part.node.value,
        () => this.partNumbers.size,
      );
    const key = `${shape.hidden} ${shape.parts.map(numberOf).sort().join()}`;
    return remember(this.indexes, key, () => this.shapes.push(shape) - 1);
  }

  private describe(shape: Shape): Alternative {
    const { parts, types, values } = shape;
    const where = (holds: (part: Keywords) => unknown) => parts.filter(holds).map(({ node }) => addressOf(node));
    const fields = new Map<PathStep, Field>();
    const addField = (step: PathStep, inner: Shape, declaredAt: string[], requiredAt: string[] = []) => {
      const schema = this.add(inner);
      const isWriteOnly = inner.parts.some(({ node }) => member(node.value, 'writeOnly') === true);
      if (schema.length > 0 && !isWriteOnly) fields.set(step, { schema, declaredAt, requiredAt });
    };
    if (types & TYPES.object) {
      for (const name of new Set(parts.flatMap(namesIn))) {
        const [declaredAt, requiredAt] = [where((part) => part.property(name)), where((part) => part.requires(name))];
        addField(name, shape.property(name), declaredAt.length > 0 ? declaredAt : requiredAt, requiredAt);
      }
      const map = parts.findLast(({ node }) => keysOf(child(node, 'additionalProperties')).length > 0);
      if (map) addField(OTHER_KEYS, map.below('additionalProperties') as Shape, [addressOf(map.node)]);
    }
    const lists = types & TYPES.array ? where((part) => part.items()) : [];
    if (lists.length > 0) addField(EACH, shape.items(), lists);
    const enums = new Map<string, Set<string>>();
    for (const { node, values: closed = [], openValues } of parts) {
      const listed = [...closed, ...openValues].map(({ value }) => value);
      if (listed.length > 0) enums.set(addressOf(node), textsOf(listed));
    }
    return {
      origins: new Map(parts.map(({ node }) => [addressOf(node), declaredTypes(node.value, undefined)])),
      hidden: shape.isPartlyHidden || parts.some(({ properties }) => properties === HIDDEN),
      types,
      values: values && textsOf([...values]),
      enums,
      fields,
    };
  }
}

function namesIn({ node, properties }: Keywords): string[] {
  const required = member(node.value, 'required');
  return [
    ...keysOf(properties),
    ...(Array.isArray(required) ? required.filter((name) => typeof name === 'string') : []),
  ];
}

function textsOf(values: readonly unknown[]): Set<string> {
  return new Set(values.filter((value) => typeof value !== 'object').map(String));
}

/** Returns a shape without choices for each way to take the branches of `shape`. */
function alternativesOf(shape: Shape): Shape[] {
  const joined = (left: Shape, right: Shape) =>
    new Shape([...new Set([...right.parts, ...left.parts])], [], left.hidden || right.hidden);
  const known = new Map<Shape, Shape[]>();
  const branchesOf = ({ branches }: Choice) => [...new Set(branches.flatMap(expand))];
  const expand = (whole: Shape): Shape[] =>
    remember(known, whole, () => {
      if (whole.choices.length === 0) return [whole];
      const unions = whole.choices.map(branchesOf);
      const own = new Shape(whole.parts, [], whole.hidden);
      if (unions.reduce((product, { length }) => product * length, 1) <= MOST_COMBINATIONS)
        return unions.reduce((all, union) => all.flatMap((left) => union.map((right) => joined(left, right))), [own]);
      const branches = [...new Set(unions.flat())];
      return own.isBlank ? branches : branches.map((branch) => joined(own, branch));
    });
  return expand(shape);
}
