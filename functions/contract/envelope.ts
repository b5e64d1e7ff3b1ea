import { child, member, type Node, slot } from '../document/node.ts';
import type { BodyStandard, FieldType } from '../preset.ts';
import type { Body, ErrorSchema, Shortfall } from './model.ts';
import type { Part, Shape } from './shape.ts';
import { ANY, declaredTypes, isNullable, TYPES } from './types.ts';

export function readErrorSchema(root: Shape, written: Node, { list: name }: BodyStandard): ErrorSchema {
  const rootFault = typeShortfall(root, '', 'object', written);
  if (name === undefined) return { root, list: undefined, item: root, envelopeFault: rootFault };
  const list = root.property(name);
  const item = list.items();
  const envelopeFault =
    rootFault ??
    fieldShortfall(root, name, 'array', written) ??
    typeShortfall(
      item,
      `${name}[]`,
      'object',
      blame(
        list,
        (shape) => shape.items().is(TYPES.object),
        () => true,
      ) ?? written,
    );
  return { root, list, item, envelopeFault };
}

/** How `owner` fails to guarantee a required property of this type. */
export function fieldShortfall(owner: Shape, name: string, wanted: FieldType, fallback: Node): Shortfall | undefined {
  const property = owner.property(name);
  if (!owner.declares(name)) {
    const at = blame(
      owner,
      (shape) => shape.declares(name),
      (part) => part.properties !== undefined,
    );
    return { at: at ?? fallback, name, kind: 'absent', wanted };
  }
  const mistyped = typeShortfall(property, name, wanted, fallback);
  if (mistyped || owner.requires(name)) return mistyped;
  const at =
    blame(
      owner,
      (shape) => shape.requires(name),
      (part) => part.property(name) !== undefined,
    ) ?? fallback;
  return { at: child(at, 'required') ? slot(at, 'required') : at, name, kind: 'optional', wanted };
}

function typeShortfall(shape: Shape, name: string, wanted: FieldType, fallback: Node): Shortfall | undefined {
  const types = TYPES[wanted];
  if (shape.is(types)) return undefined;
  const offends = ({ node, values }: Part) => {
    const declared = declaredTypes(
      node.value,
      values?.map(({ value }) => value),
    );
    return isNullable(node.value) || (declared !== ANY && (declared & ~types) !== 0);
  };
  const at = blame(shape, (branch) => branch.is(types), offends) ?? fallback;
  return { at, name, kind: shape.types === (types | TYPES.null) ? 'nullable' : 'type', wanted };
}

/** The schema to change: a branch that fails where others pass, else the first part that the fault concerns. */
function blame(shape: Shape, passes: (shape: Shape) => boolean, concerns: (part: Part) => boolean): Node | undefined {
  const failing = (choice: readonly Shape[] | undefined) => {
    const branch = choice?.find((candidate) => !passes(candidate));
    return branch && blame(branch, passes, concerns);
  };
  const split = shape.choices.find((choice) => choice.some(passes));
  const own = shape.parts.find(concerns)?.node;
  if (split) return failing(split) ?? own;
  const typed = shape.parts.find((part) => member(part.node.value, 'type') !== undefined) ?? shape.parts[0];
  return own ?? failing(shape.choices[0]) ?? typed?.node;
}

/** `an object`, `a string`. */
function withArticle(type: string): string {
  return `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
}

/** The body that a standard wants, in short: `{errors: [{code, reason, message}]}`. */
export function outlineOf({ list, fields }: BodyStandard): string {
  const error = `{${Object.keys(fields).join(', ')}}`;
  return list === undefined ? error : `{${list}: [${error}]}`;
}

/** Whether a body stands in the envelope, so that its fields, examples and listed errors are worth judging. */
export function isEnveloped(body: Body): body is Body & { schema: ErrorSchema } {
  return body.schema !== undefined && body.schema.envelopeFault === undefined;
}

/** What is wrong with a property and what to do, given what to call its owner. */
export function describeShortfall({ name, kind, wanted }: Shortfall, owner: string): string {
  const type = withArticle(wanted);
  if (kind === 'absent') return `${owner} has no "${name}". Add it as a required ${wanted}.`;
  if (kind === 'optional') return `${owner} does not require "${name}". Add it to "required".`;
  if (kind === 'nullable') return `${owner} lets "${name}" be null. Make it ${type} that is not nullable.`;
  return `${owner} does not guarantee that "${name}" is ${type}. Give it "type: ${wanted}".`;
}
