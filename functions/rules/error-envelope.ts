import { describeMismatch, outlineOf } from '../contract/envelope.ts';
import type { Contract, SchemaMismatch } from '../contract/model.ts';
import type { BodyStandard } from '../preset.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** The schema of an error body must guarantee the preset's envelope, such as an object with an `errors` array. */
export function* errorEnvelope({ errorResponses, preset }: Contract): Iterable<Violation> {
  for (const { bodies, errorUsages: usages } of errorResponses) {
    if (!bodies.some((body) => body.schema)) continue;
    for (const { schema, node, mediaType } of bodies) {
      if (!schema) {
        yield {
          at: node,
          subject: '',
          message: `The ${quote(mediaType)} body has no schema. Give it one of ${outlineOf(preset.body)}.`,
          usages,
        };
      }
      for (const mismatch of schema?.envelopeMismatches ?? []) {
        const fixRequest =
          mismatch.kind === 'optional' ? ({ kind: 'require', name: mismatch.name } as const) : undefined;
        yield { at: mismatch.at, subject: '', message: describe(mismatch, preset.body), usages, fixRequest };
      }
    }
  }
}

function describe(mismatch: SchemaMismatch, body: BodyStandard): string {
  const advice = `Return ${outlineOf(body)}.`;
  const problem = mismatch.kind === 'nullable' ? 'may be null' : 'is not guaranteed to be an object';
  if (mismatch.name === '') return `The error body ${problem}. ${advice}`;
  if (mismatch.name !== body.list) return `An item of "${body.list}" ${problem}. ${advice}`;
  return mismatch.kind === 'absent'
    ? `The error body has no "${body.list}" array. ${advice}`
    : describeMismatch(mismatch, 'The error body');
}
