import { declaredValuesOf } from '../../../../functions/contract/declared-errors.ts';
import { BULLET, ENUM_NOTE_EXTENSIONS } from '../../../../functions/contract/enum-notes.ts';
import { declaredValuesIn } from '../../../../functions/contract/examples.ts';
import type { Contract, DeclaredValue } from '../../../../functions/contract/model.ts';
import { Subtypes } from '../../../../functions/contract/subtypes.ts';
import { parseJson } from '../../../../functions/document/json.ts';
import {
  child,
  elements,
  isMapping,
  keysOf,
  member,
  type Node,
  pathOf,
  slot,
  textOf,
} from '../../../../functions/document/node.ts';
import { isNode, refOf } from '../../../../functions/document/references.ts';
import { EACH, errorPath, fieldPath, valuesOfField } from '../../../../functions/error-paths.ts';
import { jsonErrorIn } from '../../../files/json-error.ts';

/** A code or reason to find or rename. */
export interface Subject {
  readonly kind: 'code' | 'reason';
  readonly name: string;
  /** For a reason that several codes have, the only one to look under. */
  readonly under?: string | undefined;
}

/** A location where a contract writes a code or reason. */
export interface Use {
  readonly at: Node;
  /** Whether the name is the value at `at`, its key, or the part of its string that starts at this offset. */
  readonly part: 'value' | 'key' | number;
  /** True for a name that only labels a use, as an example's key does. It is left if it cannot be changed. */
  readonly isLabel?: boolean;
  /** Why it cannot be renamed, as a sentence. */
  readonly obstacle?: string | undefined;
}

export function fieldOf({ preset }: Contract, { kind }: Subject): string | undefined {
  return preset.body[kind];
}

/** Finds where a contract uses a code or reason as an error. One location may be returned more than once. */
export function usesIn(contract: Contract, subject: Subject): Use[] {
  const { body } = contract.preset;
  const { name, under } = subject;
  const field = fieldOf(contract, subject);
  if (field === undefined) return [];
  const declared = [...declaredValuesOf(contract, field)].map(([value]) => value);
  for (const { otherExamples, otherSchemas } of contract.errorResponses) {
    for (const example of otherExamples) declared.push(...declaredValuesIn(example, body, [field]));
    for (const part of otherSchemas.flatMap(
      (shape) => shape.at([...errorPath(body), ...fieldPath(body, field)]).allParts,
    ))
      for (const at of [...(part.values ?? []), ...part.examples])
        declared.push({ field, text: textOf(at.value), at, codes: [] });
  }
  const own = declared.filter((value) => value.field === field && value.text === name);
  const others = (contract.registry?.owners.get(name) ?? []).filter((code) => under !== undefined && code !== under);
  const isUnder = ({ codes }: DeclaredValue, code: string) => codes.length === 0 || codes.includes(code);
  const chosen = own.filter((value) => under === undefined || isUnder(value, under));
  const foreign = own.filter((value) => others.some((code) => isUnder(value, code)));
  const isShared = ({ at, error }: DeclaredValue) =>
    foreign.some(
      (other) =>
        other.at.parent?.value === at.parent?.value && other.at.key === at.key && other.error?.value === error?.value,
    );
  const shared = 'It also stands for the reason of another code. Leave out --code to rename it under all of them.';
  const uses = [
    ...chosen.flatMap((value) =>
      usesOf(value, contract).map((use) => (isShared(value) ? { ...use, obstacle: shared } : use)),
    ),
    ...(chosen.length > 0 || own.length === 0 ? constraintsIn(contract, field, name) : []).map((use) =>
      foreign.length > 0 ? { ...use, obstacle: shared } : use,
    ),
  ];
  return uses.flatMap((use) => [use, ...notesOn(use, name), ...labelOf(use, name)]);
}

function usesOf({ at, text, field, error }: DeclaredValue, { preset }: Contract): Use[] {
  if (at.key === text && at.parent?.key === 'mapping') return [{ at: slot(at.parent, text), part: 'key' }];
  if (textOf(at.value) === text) return [{ at, part: 'value' }];
  // What remains is a string of JSON, or an error that leaves out the preset's default code.
  if (typeof at.value !== 'string' || !error) return [];
  const json = at.value;
  const { outline } = parseJson(json, '', { errorIn: jsonErrorIn });
  return valuesOfField(error, preset.body, field).flatMap((value): Use | [] => {
    if (value.text !== text) return [];
    const { start } = outline.closest(pathOf(value.at));
    return { at, part: json[start] === '"' ? start + 1 : start };
  });
}

/** Finds the uses that declare no error but must agree with those that do: discriminators, and values under `not`. */
function constraintsIn(contract: Contract, field: string, name: string): Use[] {
  const { root, references, preset } = contract;
  const key = fieldPath(preset.body, field).findLast((step) => step !== EACH);
  const schemas = references.get(references.get(root, 'components'), 'schemas') ?? child(root, 'definitions');
  return partsOfErrors(contract).flatMap((node): Use[] => {
    if (node.key === 'discriminator' && (member(node.value, 'propertyName') ?? node.value) === key) {
      const mapped = child(child(node, 'mapping'), name);
      if (mapped) return [{ at: mapped, part: 'key' }];
      const named = child(schemas, name);
      const obstacle =
        "A discriminator takes its value from this schema's name. Give the discriminator a mapping first.";
      return named ? [{ at: named, part: 'key', obstacle }] : [];
    }
    const values = [child(node, 'const') ?? [], elements(child(node, 'enum'))]
      .flat()
      .filter(({ value }) => textOf(value) === name);
    const path = values.length > 0 ? pathOf(node) : [];
    const isExclusion = path.includes('not') && path[path.lastIndexOf('properties') + 1] === key;
    return isExclusion ? values.map((at) => ({ at, part: 'value' })) : [];
  });
}

/** Returns each collection that can be reached from an error response, and each discriminator among them. */
export function partsOfErrors({ root, references, errorResponses }: Contract, responses = errorResponses): Node[] {
  const subtypes = new Subtypes(root, references);
  const found = new Map<unknown, Node>();
  const reach = (node: Node | undefined) => {
    if (node && (typeof node.value === 'object' || node.key === 'discriminator') && !found.has(node.value))
      found.set(node.value, node);
  };
  for (const { content } of responses) reach(content);
  for (const node of found.values()) {
    const target = refOf(node) === undefined ? undefined : references.target(node);
    if (target && isNode(target)) reach(target);
    if (member(node.value, 'discriminator') !== undefined) subtypes.of(node).forEach(reach);
    for (const key of keysOf(node)) reach(child(node, key));
    elements(node).forEach(reach);
  }
  return [...found.values()];
}

/** Returns the schema whose `enum` or `const` has this value. */
export function schemaListing({ key, parent }: Node): Node | undefined {
  if (key === 'const') return parent;
  return parent?.key === 'enum' || parent?.key === 'x-extensible-enum' ? parent.parent : undefined;
}

/** Finds the descriptions of an enum value that repeat the value. */
function notesOn({ at, part }: Use, name: string): Use[] {
  const schema = part === 'value' ? schemaListing(at) : undefined;
  if (!schema) return [];
  const maps = [...ENUM_NOTE_EXTENSIONS, 'x-enum-varnames'].map((key) => child(schema, key));
  const values = elements(child(child(schema, 'x-ms-enum'), 'values')).flatMap((entry) => child(entry, 'value') ?? []);
  const description = child(schema, 'description');
  return [
    ...maps.flatMap((map): Use | [] =>
      map && isMapping(map.value) && child(map, name) ? { at: slot(map, name), part: 'key' } : [],
    ),
    ...values.filter(({ value }) => textOf(value) === name).map((value): Use => ({ at: value, part: 'value' })),
    ...[...textOf(description?.value).matchAll(BULLET)]
      .filter(([, value]) => value === name)
      .map((match): Use => ({ at: description as Node, part: match.index + match[0].indexOf(name), isLabel: true })),
  ];
}

/** Finds the key of a media type's example that is named after the error in it. */
function labelOf({ at }: Use, name: string): Use[] {
  for (let node = at.parent; node?.parent; node = node.parent) {
    if (node.key === name && node.parent.key === 'examples' && node.parent.parent?.parent?.key === 'content')
      return [{ at: node, part: 'key', isLabel: true }];
  }
  return [];
}
