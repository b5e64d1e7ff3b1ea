// `review` compares fields, types, codes and reasons. This finds what else a written schema says and its replacement
// does not, such as a `maxLength` or a description.
import { isDeepStrictEqual } from 'node:util';
import type { Contract } from '../../../../functions/contract/model.ts';
import type { Shape } from '../../../../functions/contract/shape.ts';
import { isMapping, keysOf, member, type Node, textOf } from '../../../../functions/document/node.ts';
import {
  EACH,
  errorPath,
  fieldPath,
  fieldsPath,
  formatPath,
  type PathStep,
} from '../../../../functions/error-paths.ts';
import { suitsStatus } from '../../../../functions/registry/registry.ts';
import { quote, series } from '../../../../functions/text/wording.ts';

/** Keywords that `review` or another check compares, and those that say nothing about the body. */
const NOT_COMPARED = new Set([
  ...['$ref', 'allOf', 'anyOf', 'oneOf', 'discriminator', 'properties', 'required', 'items', 'type', 'nullable'],
  ...['enum', 'const', 'example', 'examples', 'title', 'readOnly', '$schema'],
]);

/** Keywords that add nothing once an enum lists the values. */
const IMPLIED_BY_AN_ENUM = new Set(['format', 'pattern', 'minLength', 'maxLength', 'minimum', 'maximum', 'default']);

export interface SchemaReplacement {
  readonly contract: Contract;
  readonly status: string;
  /** The names of the fields that the response's entries declare. */
  readonly entryFields: ReadonlySet<string>;
  /** Whether the conversion deletes this node from its file. A schema under `components` stays. */
  readonly isDeleted: (node: Node) => boolean;
  /** The values that the registry's examples have at a path in the body. */
  readonly exampleValuesAt: (path: readonly PathStep[]) => readonly unknown[];
}

/** Returns the reason why `now` cannot replace `old`, or undefined if it can. */
export function schemaLoss(
  old: Shape,
  now: Shape,
  replacement: SchemaReplacement,
  path: readonly PathStep[] = [],
): string | undefined {
  const loss = keywordLoss(old, now, replacement, path) ?? enumLoss(old, now, replacement, path);
  // The registry's schemas are not recursive, so this ends the walk.
  if (loss || now.isBlank) return loss;
  const names = new Set(old.allParts.flatMap(({ properties }) => keysOf(properties)));
  for (const step of [...names, EACH] as const) {
    const inner = schemaLoss(old.at([step]), now.at([step]), replacement, [...path, step]);
    if (inner) return inner;
  }
  return undefined;
}

function schemaAt(path: readonly PathStep[]): string {
  return path.length === 0 ? 'Its schema' : `The schema of ${quote(formatPath(path))}`;
}

function keywordLoss(old: Shape, now: Shape, replacement: SchemaReplacement, path: readonly PathStep[]) {
  const { body } = replacement.contract.preset;
  const holder = [...errorPath(body), ...fieldsPath(body)];
  const isInEntryField =
    holder.every((step, index) => path[index] === step) && replacement.entryFields.has(path[holder.length] as string);
  for (const { node } of old.allParts) {
    for (const keyword of keysOf(node)) {
      const value = member(node.value, keyword);
      if (NOT_COMPARED.has(keyword) || saysNothing(keyword, value)) continue;
      if (now.values && IMPLIED_BY_AN_ENUM.has(keyword)) continue;
      const isAnnotation = keyword === 'description' || (keyword.startsWith('x-') && keyword !== 'x-extensible-enum');
      // A named schema stays in its file, and what it says of the members of every error is not about this response.
      if (isAnnotation && !isInEntryField && !replacement.isDeleted(node)) continue;
      if (now.allParts.some((part) => isDeepStrictEqual(member(part.node.value, keyword), value))) continue;
      return `${schemaAt(path)} has ${quote(keyword)}, which the registry's schema lacks or gives another value.`;
    }
  }
  return undefined;
}

function saysNothing(keyword: string, value: unknown): boolean {
  if (keyword === 'additionalProperties')
    return value === true || (isMapping(value) && isDeepStrictEqual({ ...value }, {}));
  return (keyword === 'description' && value === '') || (keyword === 'deprecated' && value === false);
}

function enumLoss(old: Shape, now: Shape, replacement: SchemaReplacement, path: readonly PathStep[]) {
  if (!old.values || old.values.size === 0) return undefined;
  const { contract, status } = replacement;
  const { body } = contract.preset;
  const isAt = (field: string | undefined) =>
    field !== undefined && isDeepStrictEqual(path, [...errorPath(body), ...fieldPath(body, field)]);
  const kept = now.values ?? new Set(replacement.exampleValuesAt(path));
  // A catalogue lists the errors of other statuses too. This response never returned those.
  const isPossible = (value: string) => {
    if (isAt(body.code)) return suitsStatus(value, status, contract);
    if (isAt(body.status)) return false;
    const owners = isAt(body.reason) ? contract.registry?.owners.get(value) : undefined;
    return owners?.some((code) => suitsStatus(code, status, contract)) ?? true;
  };
  const dropped = [...old.values].filter((value) => value !== null && !kept.has(value) && isPossible(textOf(value)));
  const isFromRegistry = isAt(body.message) || isAt(body.docs) || isAt(body.status);
  if (!now.values && !isFromRegistry) return `${schemaAt(path)} has an enum, which the registry's schema lacks.`;
  if (dropped.length > 0) {
    const values = dropped.map((value) => quote(textOf(value)));
    return `${schemaAt(path)} also allows ${series(values, 'and', 3)}, which the registry's schema for these errors does not.`;
  }
  const isWidened = !isFromRegistry && [...kept].some((value) => !old.values?.has(value));
  return isWidened ? `${schemaAt(path)} allows fewer values than the registry's schema.` : undefined;
}
