import { describeMismatch, outlineOf, withArticle } from '../contract/envelope.ts';
import type { Contract, SchemaMismatch } from '../contract/model.ts';
import { describesBody } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** The schema of an error body must guarantee the preset's envelope, such as an object with an `errors` array. */
export function* errorEnvelope({ errorResponses, preset }: Contract): Iterable<Violation> {
  for (const { bodies, errorUsages: usages } of errorResponses) {
    if (!describesBody(preset.body) || !bodies.some((body) => body.schema)) continue;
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
  const { name, kind, wanted } = mismatch;
  const problem = kind === 'nullable' ? 'may be null' : `is not guaranteed to be ${withArticle(wanted)}`;
  if (name === '') return `The error body ${problem}. ${advice}`;
  if (name.endsWith('[]'))
    return `An item of ${name === '[]' ? 'the body' : `"${name.slice(0, -2)}"`} ${problem}. ${advice}`;
  return kind === 'absent'
    ? `The error body has no "${name}" ${wanted}. ${advice}`
    : describeMismatch(mismatch, 'The error body');
}
