import { declaredValuesOf } from '../contract/declared-errors.ts';
import { expectationsOf } from '../contract/entry-expectations.ts';
import { schemaMismatches } from '../contract/entry-schemas.ts';
import { type EntryMismatch, errorMismatches } from '../contract/entry-values.ts';
import type { Contract } from '../contract/model.ts';
import type { Shape } from '../contract/shape.ts';
import { remember } from '../remember.ts';
import { quote, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error must have the fields, the title and the link that its registry entry gives it. */
export function* errorEntry(contract: Contract): Iterable<Violation> {
  if (expectationsOf(contract).all.length === 0) return;
  for (const [{ error, at }, { usages }] of declaredValuesOf(contract, contract.preset.body.code)) {
    for (const mismatch of error ? errorMismatches(error, contract) : []) {
      // The parts of an example that is written as a string have no location of their own.
      const place = error?.source === at.source ? mismatch.at : at;
      yield { at: place, subject: subjectOf(mismatch), message: aboutExample(mismatch), usages };
    }
  }
  const bySchema = new Map<Shape, EntryMismatch[]>();
  for (const { bodies, errorUsages: usages } of contract.errorResponses) {
    for (const item of bodies.flatMap(({ schema }) => schema?.item ?? [])) {
      for (const mismatch of remember(bySchema, item, () => schemaMismatches(item, contract)))
        yield { at: mismatch.at, subject: subjectOf(mismatch), message: aboutSchema(mismatch), usages };
    }
  }
}

export function subjectOf({ entry, field }: EntryMismatch): string {
  return `${entry} ${field}`;
}

function aboutExample({ entry, field, kind, wanted }: EntryMismatch): string {
  const example = `The example of ${shorten(entry)}`;
  if (kind === 'absent')
    return `${example} lacks ${quote(field)}, which its registry entry requires. Add it as ${wanted}.`;
  if (kind === 'title' || kind === 'link')
    return `${example} has another ${kind} in ${quote(field)} than its registry entry. Use ${wanted}.`;
  return `${example} has another ${kind} for ${quote(field)} than its registry entry. Make it ${wanted}.`;
}

function aboutSchema({ entry, field, kind, wanted }: EntryMismatch): string {
  const schema = `The schema of ${shorten(entry)}`;
  const name = quote(field);
  switch (kind) {
    case 'absent':
      return `${schema} has no ${name}, which its registry entry requires. Declare it as ${wanted}, and require it.`;
    case 'optional':
      return `${schema} does not require ${name}, but its registry entry does. Add it, and any object that holds it, to "required".`;
    case 'write-only':
      return `${schema} marks ${name} as writeOnly, but its registry entry requires it. Remove "writeOnly".`;
    case 'title':
    case 'link':
      return `${schema} has another ${kind} in ${name} than its registry entry. Use ${wanted}.`;
    default:
      return `${schema} allows another ${kind} for ${name} than its registry entry. Make it ${wanted}.`;
  }
}
