import { describeShortfall, fieldShortfalls, isEnveloped } from '../contract/envelope.ts';
import type { Contract, Shortfall } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import type { FieldType } from '../preset.ts';
import { remember } from '../remember.ts';

export function* errorFields({ errorResponses, preset }: Contract): Iterable<Fault> {
  const { list, fields, statusFields = {} } = preset.body;
  const noun = list === undefined ? 'error body' : 'error item';
  const known = new Map<unknown, Map<string, Shortfall[]>>();
  for (const { bodies, errorAnswers } of errorResponses) {
    const demands = [{ wanted: fields, owner: `The ${noun}`, uses: errorAnswers }];
    for (const [status, wanted] of Object.entries(statusFields)) {
      const uses = errorAnswers.filter((answer) => answer.status === status);
      if (uses.length > 0) demands.push({ wanted, owner: `The ${noun} of a ${status}`, uses });
    }
    for (const { schema, node } of bodies.filter(isEnveloped)) {
      for (const { wanted, owner, uses } of demands) {
        for (const [name, type] of Object.entries<FieldType>(wanted)) {
          const ofItem = remember(known, schema.item, () => new Map<string, Shortfall[]>());
          for (const fault of remember(ofItem, `${name} ${type}`, () =>
            fieldShortfalls(schema.item, name, type, node),
          )) {
            // Requiring one status's field in a schema that others may share has no one right answer.
            const remedy =
              fault.kind === 'optional' && wanted === fields ? ({ kind: 'require', name } as const) : undefined;
            yield { at: fault.at, subject: name, message: describeShortfall(fault, owner), uses, remedy };
          }
        }
      }
    }
  }
}
