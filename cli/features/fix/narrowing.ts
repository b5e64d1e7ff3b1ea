// Lists errors in a schema, for a response of which no example can be written without inventing a value.
import type { Contract } from '../../../functions/contract/model.ts';
import type { Mapping } from '../../../functions/document/node.ts';
import { EACH, errorPath, fieldPath, fieldValue, type PathStep } from '../../../functions/error-paths.ts';
import { groupBy } from '../../../functions/remember.ts';
import type { KnownError } from './example-errors.ts';

/** Builds a schema that allows only these codes and reasons. It is meant for an `allOf` with the response's own. */
export function narrowingTo(errors: readonly KnownError[], { preset: { body }, version }: Contract): Mapping {
  const enumsOf = (group: readonly KnownError[]) => {
    let schema: Mapping = {};
    for (const role of ['code', 'reason'] as const) {
      const field = body[role];
      const names = [...new Set(group.flatMap((error) => error[role] ?? []))];
      if (field === undefined || names.length === 0) continue;
      schema = withSchemaAt(schema, fieldPath(body, field), {
        enum: names.map((name) => fieldValue(body, field, name)),
      });
    }
    return schema;
  };
  // Each reason stays with its own code, except in Swagger 2.0, which has no `oneOf`.
  const byCode = [...groupBy(errors, ({ code }) => code).values()];
  const isPaired = version !== 2 && byCode.length > 1 && errors.some(({ reason }) => reason !== undefined);
  return withSchemaAt({}, errorPath(body), isPaired ? { oneOf: byCode.map(enumsOf) } : enumsOf(errors));
}

function withSchemaAt(outer: Mapping, [step, ...rest]: readonly PathStep[], inner: Mapping): Mapping {
  if (step === undefined) return inner;
  if (step === EACH) return { type: 'array', items: withSchemaAt((outer.items ?? {}) as Mapping, rest, inner) };
  const properties = (outer.properties ?? {}) as Record<string, Mapping>;
  return { type: 'object', properties: { ...properties, [step]: withSchemaAt(properties[step] ?? {}, rest, inner) } };
}
