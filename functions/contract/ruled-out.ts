import { child, keysOf, type Node, textOf } from '../document/node.ts';
import { isCode, statusOfCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import { errorsIn } from './examples.ts';
import type { Contract, Example, ResponseUsage } from './model.ts';
import type { Shape } from './shape.ts';
import { covers } from './status.ts';

type FieldValues = Readonly<Record<string, string>>;

/**
 * Yields the codes and reasons in an example that the enums of its schema do not allow. It skips values that another
 * rule reports, such as a malformed or unregistered code.
 */
export function* ruledOut(
  example: Example,
  item: Shape,
  allUsages: readonly ResponseUsage[],
  { preset: { body }, registry }: Contract,
): Iterable<{ at: Node; field: string; text: string; usages: ResponseUsage[] }> {
  if (body.code === undefined) return;
  for (const error of errorsIn(example, 'root', body)) {
    const at = child(error, body.code);
    const code = at?.value;
    if (!at || typeof code !== 'string' || !isCode(code) || registry?.codes.has(code) === false) continue;
    const status = statusOfCode(code);
    const usages = allUsages.filter((usage) => covers(usage.status, status));
    if (usages.length === 0) continue;
    if (!admits(item, { [body.code]: code })) {
      // If the schema allows no code at all for this status, guardia-error-code-status reports that instead.
      const admitted = [...(item.property(body.code).values ?? [code])].map(textOf);
      const left = usages.filter((usage) =>
        admitted.some((other) => isCode(other) && covers(usage.status, statusOfCode(other))),
      );
      if (left.length > 0) yield { at, field: body.code, text: code, usages: left };
      continue;
    }
    const reason = body.reason === undefined ? undefined : child(error, body.reason);
    const text = reason?.value;
    if (!reason || typeof text !== 'string' || registry?.has(code, text) === false) continue;
    if (!admits(item, { [body.code]: code, [reason.key]: text }))
      yield { at: reason, field: String(reason.key), text, usages };
  }
}

/** Whether some branch of the schema has enums that allow all of these values together. */
export function admits(item: Shape, values: FieldValues): boolean {
  const known = new Map<Shape, boolean>();
  const entries = Object.entries(values);
  const holds = (shape: Shape): boolean =>
    remember(
      known,
      shape,
      () =>
        shape.parts.every((part) => entries.every(([name, text]) => part.property(name)?.values?.has(text) ?? true)) &&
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
