import { describeMismatch, fieldMismatches, isEnveloped } from '../contract/envelope.ts';
import type { Contract, SchemaMismatch } from '../contract/model.ts';
import { EACH, errorPath } from '../error-paths.ts';
import type { FieldType } from '../preset.ts';
import { remember } from '../remember.ts';
import type { Violation } from '../violation.ts';

/** The schema of an error must require each of the preset's fields, with the right type. */
export function* errorFields({ errorResponses, preset }: Contract): Iterable<Violation> {
  const { fields, statusFields = {} } = preset.body;
  const last = errorPath(preset.body).at(-1);
  const noun = last === undefined ? 'error body' : last === EACH ? 'error item' : 'error object';
  const known = new Map<unknown, Map<string, SchemaMismatch[]>>();
  for (const { bodies, errorUsages } of errorResponses) {
    const requirements = [{ wanted: fields, owner: `The ${noun}`, usages: errorUsages }];
    for (const [status, wanted] of Object.entries(statusFields)) {
      const usages = errorUsages.filter((usage) => usage.status === status);
      if (usages.length > 0) requirements.push({ wanted, owner: `The ${noun} of a ${status}`, usages });
    }
    for (const { schema, node } of bodies.filter(isEnveloped)) {
      for (const { wanted, owner, usages } of requirements) {
        for (const [name, type] of Object.entries<FieldType>(wanted)) {
          const ofItem = remember(known, schema.item, () => new Map<string, SchemaMismatch[]>());
          for (const mismatch of remember(ofItem, `${name} ${type}`, () =>
            fieldMismatches(schema.item, name, type, node),
          )) {
            // A field that only one status needs gets no fix, because other statuses may share the schema.
            const fixRequest =
              mismatch.kind === 'optional' && wanted === fields ? ({ kind: 'require', name } as const) : undefined;
            yield { at: mismatch.at, subject: name, message: describeMismatch(mismatch, owner), usages, fixRequest };
          }
        }
      }
    }
  }
}
