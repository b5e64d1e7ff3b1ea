import { keysOf, type Node, textOf } from '../document/node.ts';
import { fieldPath, valuesOfField } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import { namingOf } from '../registry/names.ts';
import { suitsStatus } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { errorsIn } from './examples.ts';
import type { Contract, Example, ResponseUsage } from './model.ts';
import { fieldOfPart, type Shape } from './shape.ts';

type FieldValues = Readonly<Record<string, unknown>>;

/**
 * Yields the codes and reasons in an example that the enums of its schema do not allow. It skips values that another
 * rule reports, such as a malformed or unregistered code.
 */
export function* ruledOut(
  example: Example,
  item: Shape,
  allUsages: readonly ResponseUsage[],
  contract: Contract,
): Iterable<{ at: Node; field: string; text: string; usages: ResponseUsage[] }> {
  const { preset, registry } = contract;
  const { body } = preset;
  const { code: codeField, reason: reasonField } = body;
  if (codeField === undefined) return;
  const isCode = (text: string) => namingOf(preset).code.accepts(text);
  const suits = (code: string, status: string) => body.mixedStatuses || suitsStatus(code, status, contract);
  for (const error of errorsIn(example, body)) {
    const [{ at, text: code } = { text: '' }] = valuesOfField(error, body, codeField);
    if (!at || !isCode(code) || registry?.codes.has(code) === false) continue;
    const usages = allUsages.filter(({ status }) => suits(code, status));
    if (usages.length === 0) continue;
    if (!admits(item, { [codeField]: at.value }, body)) {
      // If the schema allows no code at all for this status, guardia-error-code-status reports that instead.
      const admitted = [...(item.at(fieldPath(body, codeField)).values ?? [code])].map(textOf);
      const left = usages.filter(({ status }) => admitted.some((other) => isCode(other) && suits(other, status)));
      if (left.length > 0) yield { at, field: codeField, text: code, usages: left };
      continue;
    }
    for (const reason of valuesOfField(error, body, reasonField)) {
      const field = reasonField as string;
      if (registry?.has(code, reason.text) === false) continue;
      if (!admits(item, { [codeField]: at.value, [field]: reason.at.value }, body)) yield { ...reason, field, usages };
    }
  }
}

/** Whether some branch of the schema has enums that allow all of these values together. */
export function admits(item: Shape, values: FieldValues, body: BodyStandard): boolean {
  const known = new Map<Shape, boolean>();
  const entries = Object.entries(values);
  const holds = (shape: Shape): boolean =>
    remember(
      known,
      shape,
      () =>
        shape.parts.every((part) =>
          entries.every(([name, value]) => fieldOfPart(part, fieldPath(body, name))?.values?.has(value) ?? true),
        ) &&
        shape.choices.every(({ branches, condition }) => {
          if (condition && !holds(condition)) return holds(branches[1] as Shape);
          return condition && isDecidedBy(condition, values) ? holds(branches[0] as Shape) : branches.some(holds);
        }),
    );
  return holds(item);
}

/** Whether an `if` only tests these fields against enums, so that `values` is enough to evaluate it. */
function isDecidedBy({ parts, choices }: Shape, values: FieldValues): boolean {
  const names = parts.flatMap((part) => keysOf(part.properties).map((name) => [name, part.property(name)] as const));
  return (
    choices.length === 0 &&
    names.length > 0 &&
    names.every(([name, shape]) => Object.hasOwn(values, name) && shape?.values)
  );
}
