import { isDeepStrictEqual } from 'node:util';
import { fieldMismatches, readErrorSchema } from '../../../functions/contract/envelope.ts';
import { exposedBySchema } from '../../../functions/contract/exposed-text.ts';
import type { Contract, ErrorSchema } from '../../../functions/contract/model.ts';
import type { Shape } from '../../../functions/contract/shape.ts';
import { ShapeReader } from '../../../functions/contract/shape-reader.ts';
import {
  child,
  elements,
  keysOf,
  type Mapping,
  member,
  type Node,
  rootOf,
  type Source,
} from '../../../functions/document/node.ts';
import { isNode, refOf } from '../../../functions/document/references.ts';
import { EACH, errorPath, fieldPath, type PathStep, typeOfField } from '../../../functions/error-paths.ts';
import type { FieldType } from '../../../functions/preset.ts';
import { remember } from '../../../functions/remember.ts';
import type { ContractFiles } from '../../engine/files.ts';
import { type MayRefer, refTo } from '../../engine/refs.ts';
import type { Components, Draft } from './components.ts';
import type { ExampleErrors } from './example-errors.ts';
import { sampleOf } from './sample.ts';

/**
 * The schema for a new error body: usually a `$ref` to an envelope such as `{ errors: [{ code, reason, message }] }`.
 */
export interface Envelope extends Draft {
  /** The existing schema that is reused. It is undefined for a new envelope, which has only the standard's fields. */
  readonly schema: ErrorSchema | undefined;
}

interface EnvelopeCandidate {
  readonly node: Node;
  readonly schema: ErrorSchema;
  /** The statuses whose bodies use this schema, directly or through `allOf`. */
  readonly statuses: ReadonlySet<string>;
  /** Whether a body that uses it has no example, so that the schema's examples may be all that lists its errors. */
  readonly standsForExample: boolean;
}

/** Chooses the schema for a new error body: the contract's own envelope if that suits the status, or else a new one. */
export class Envelopes {
  private readonly chosen = new Map<string, Envelope>();
  private readonly schemas = new Map<Shape, ErrorSchema>();
  private candidates: EnvelopeCandidate[] | undefined;
  private shapes: ShapeReader | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly components: Components,
    private readonly exampleErrors: ExampleErrors,
    private readonly mayRefer: MayRefer,
    private readonly files: ContractFiles,
  ) {}

  for(status: string, from: Source): Envelope {
    return remember(this.chosen, `${status} ${from.uri}`, () => {
      this.candidates ??= this.findCandidates();
      const own = this.candidates.find(
        ({ node, schema }) => this.mayRefer(from, node.source) && this.suitsStatus(schema, status),
      );
      const base = own ? { value: { $ref: refTo(own.node, from) }, componentEdits: [] } : this.create(from);
      const more = this.contract.preset.body.statusFields?.[status];
      const value = more ? { allOf: [base.value, this.bodyWith(more)] } : base.value;
      return { value, componentEdits: base.componentEdits, schema: own?.schema };
    });
  }

  read(node: Node): ErrorSchema {
    const { root, references, version, preset } = this.contract;
    this.shapes ??= ShapeReader.of(root, references, version >= 3.1);
    const shape = this.shapes.of(node);
    return remember(this.schemas, shape, () => readErrorSchema(shape, node, preset.body));
  }

  /** Whether a schema has the structure and the fields that the preset requires of an error body. */
  conforms(node: Node): boolean {
    const { root, item, envelopeMismatches } = this.read(node);
    const fields = Object.entries(this.contract.preset.body.fields);
    return (
      !root.hidden &&
      envelopeMismatches.length === 0 &&
      fields.every(([name, type]) => fieldMismatches(item, name, type, node).length === 0)
    );
  }

  /** If the preset does not require the code, any object conforms. Only one that has a code is taken for an error. */
  private declaresCode(node: Node): boolean {
    const { body } = this.contract.preset;
    const roles = [body.code, body.status, body.message].filter((field) => field !== undefined);
    const { item } = this.read(node);
    const declared = roles.filter((field) => !item.at(fieldPath(body, field)).isBlank);
    return declared.length >= Math.min(2, roles.length) && (body.code === undefined || declared.includes(body.code));
  }

  /** Whether the envelope's schema accepts an existing example unchanged. */
  acceptsExample({ schema }: Envelope, example: unknown): boolean {
    return !schema || isDeepStrictEqual(sampleOf(schema.root, example), example);
  }

  /** Whether the schema can describe this status's errors. An enum of only ERR400_… codes cannot describe a 404. */
  private suitsStatus(schema: ErrorSchema, status: string): boolean {
    const isClosed = schema.item.parts.some(({ node }) => member(node.value, 'additionalProperties') === false);
    if (isClosed && this.contract.preset.body.statusFields?.[status]) return false;
    const registered = this.exampleErrors.registered(status);
    if (registered.length > 0) return registered.some((error) => this.exampleErrors.isAllowed(error, schema));
    return !this.fieldsOf(schema).some(({ allParts }) => allParts.some(({ values }) => values));
  }

  private create(from: Source): Draft {
    const { body } = this.contract.preset;
    const entries = [...(this.contract.registry?.codes.values() ?? [])].flatMap((entry) => [
      entry,
      ...Object.values(entry.reasons ?? {}),
    ]);
    const detail = entries.some(({ title }) => title !== undefined) ? body.detail : undefined;
    const optional = [body.docs, body.code, body.reason, body.message, body.status, detail].filter(
      (field) => field !== undefined,
    );
    const draft = { value: this.bodyWith(body.fields, optional), componentEdits: [] };
    const section = this.components.sectionFor('schemas', from);
    return (section && this.components.place(section, ['ErrorResponse', 'ErrorEnvelope'], draft, from)) ?? draft;
  }

  /** Builds the schema of a body whose errors require `fields`, and may have the `optional` ones. */
  private bodyWith(fields: Readonly<Record<string, FieldType>>, optional: readonly string[] = []): Mapping {
    const { body } = this.contract.preset;
    const add = (schema: Mapping | undefined, [step, ...rest]: readonly PathStep[], leaf: Mapping): Mapping => {
      if (step === undefined) return leaf;
      if (step === EACH) return { type: 'array', items: add(schema?.items as Mapping, rest, leaf) };
      const inner = add(member(schema?.properties, step) as Mapping, rest, leaf);
      return { type: 'object', ...schema, properties: { ...(schema?.properties as Mapping), [step]: inner } };
    };
    const required = Object.keys(fields);
    let item: Mapping = { type: 'object', ...(required.length > 0 && { required }) };
    for (const name of new Set([...required, ...optional])) {
      const type = fields[name] ?? typeOfField(body, name);
      item = add(item, fieldPath(body, name), type === 'array' ? { type, items: {} } : { type });
    }
    return errorPath(body).reduceRight<Mapping>(
      (inner, step) =>
        step === EACH
          ? { type: 'array', items: inner }
          : { type: 'object', required: [step], properties: { [step]: inner } },
      item,
    );
  }

  /** Returns the named schemas that can be reused as an envelope, starting with the one that the most statuses use. */
  private findCandidates(): EnvelopeCandidate[] {
    const { errorResponses, references, preset } = this.contract;
    const statuses = new Map<unknown, Set<string>>();
    const withoutOwnExample = new Set<unknown>();
    const nodes = new Map<unknown, Node>();
    const consider = (node: Node) => remember(nodes, references.follow(node).value, () => node);
    const { body } = preset;
    const [key] = [...errorPath(body), ...fieldPath(body, body.message ?? body.code ?? '')];
    const hasKey = (node: Node) => keysOf(child(references.follow(node), 'properties')).includes(key as string);
    for (const named of this.namedSchemas())
      if (hasKey(named) || elements(child(references.follow(named), 'allOf')).some(hasKey)) consider(named);
    for (const { bodies, errorUsages } of errorResponses) {
      for (const { node, schema, examples } of bodies) {
        if (!schema || schema.envelopeMismatches.length > 0) continue;
        const written = child(node, 'schema') as Node;
        for (const holder of [written, ...elements(child(written, 'allOf'))]) {
          const target = refOf(holder) === undefined ? undefined : references.target(holder);
          if (target && isNode(target)) consider(target);
        }
        for (const part of schema.root.parts) {
          for (const { status } of errorUsages) remember(statuses, part.node.value, () => new Set()).add(status);
          if (examples.length === 0) withoutOwnExample.add(part.node.value);
        }
      }
    }
    return [...nodes]
      .filter(([, node]) => this.conforms(node) && this.declaresCode(node))
      .map(([value, node]) => ({
        node,
        schema: this.read(node),
        statuses: statuses.get(value) ?? new Set<string>(),
        standsForExample: withoutOwnExample.has(value),
      }))
      .filter((candidate) => this.isGeneral(candidate))
      .sort((left, right) => right.statuses.size - left.statuses.size);
  }

  /** Returns what may be a named schema in any of the contract's files, starting with the root file. */
  private namedSchemas(): Node[] {
    const { source: main } = this.contract.root;
    const others = [...this.files.parsed.values()].map(({ source }) => source).filter(({ uri }) => uri !== main.uri);
    const membersOf = (map: Node | undefined) => keysOf(map).flatMap((name) => child(map, name) ?? []);
    return [
      ...this.components.named('schemas', main),
      ...others.flatMap((source) => {
        // A file of schemas need not be an OpenAPI document. It may be one schema, or hold them under any of these.
        const root = rootOf(source);
        const maps = [
          child(child(root, 'components'), 'schemas'),
          ...['schemas', 'definitions', '$defs'].map((name) => child(root, name)),
          root,
        ];
        return [root, ...maps.flatMap(membersOf)];
      }),
    ];
  }

  /**
   * Whether a schema can be reused under another status. If several statuses already use it, it can. Otherwise it must
   * have no enum values, require no field that is specific to a status, and expose no internals: those would be wrong
   * under another status, and no rule has checked them if the schema is unused. It may have examples only if they are
   * illustrations: it is used under `default`, or only by bodies that have examples of their own.
   */
  private isGeneral({ schema, statuses, standsForExample }: EnvelopeCandidate): boolean {
    if ([...statuses].filter((status) => status !== 'default').length > 1) return true;
    const parts = [...schema.containers, schema.item, ...this.fieldsOf(schema)].flatMap(({ allParts }) => allParts);
    const onlyIllustrates =
      statuses.size > 0 && (!standsForExample || (statuses.size === 1 && statuses.has('default')));
    const showsValues = parts.some(
      ({ values, openValues, examples }) =>
        values || openValues.length > 0 || (examples.length > 0 && !onlyIllustrates),
    );
    const asksForMore = Object.values(this.contract.preset.body.statusFields ?? {})
      .flatMap(Object.keys)
      .some((name) => schema.item.requires(name));
    return !showsValues && !asksForMore && exposedBySchema(({ text }) => text === undefined)(schema.root).length === 0;
  }

  private fieldsOf({ item }: ErrorSchema): Shape[] {
    const { body } = this.contract.preset;
    const names = new Set([...Object.keys(body.fields), body.code, body.reason, body.status]);
    return [...names].flatMap((name) =>
      name === undefined || name === body.message ? [] : item.at(fieldPath(body, name)),
    );
  }
}
