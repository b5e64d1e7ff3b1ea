import { describeMismatch, fieldMismatches, isEnveloped, withArticle } from '../contract/envelope.ts';
import type { Contract, SchemaMismatch } from '../contract/model.ts';
import { mistypedSchemas } from '../contract/optional-fields.ts';
import type { Node } from '../document/node.ts';
import { EACH, errorPath, fieldPath, isRequired } from '../error-paths.ts';
import type { FieldType } from '../preset.ts';
import { remember } from '../remember.ts';
import type { Violation } from '../violation.ts';

/** The schema of an error must require each of the preset's fields, and give no field the wrong type. */
export function* errorFields(contract: Contract): Iterable<Violation> {
  const last = errorPath(contract.preset.body).at(-1);
  const noun = last === undefined ? 'error body' : last === EACH ? 'error item' : 'error object';
  yield* requiredFieldViolations(contract, noun);
  yield* optionalFieldViolations(contract, noun);
}

function* optionalFieldViolations({ errorResponses, preset: { body } }: Contract, noun: string): Iterable<Violation> {
  for (const [name, type] of Object.entries(body.optionalFields ?? {})) {
    if (isRequired(body, name)) continue;
    const message = `The ${noun} lets "${name}" be something other than ${withArticle(type)}. Give it "type: ${type}".`;
    const known = new Map<unknown, Node[]>();
    for (const { bodies, errorUsages: usages } of errorResponses) {
      for (const { schema } of bodies.filter(isEnveloped)) {
        const field = schema.item.at(fieldPath(body, name));
        for (const at of remember(known, field, () => mistypedSchemas(field, type)))
          yield { at, subject: name, message, usages };
      }
    }
  }
}

function* requiredFieldViolations({ errorResponses, preset }: Contract, noun: string): Iterable<Violation> {
  const { fields, statusFields = {} } = preset.body;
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
