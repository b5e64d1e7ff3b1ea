import { describeMismatch, outlineOf } from '../contract/envelope.ts';
import type { Contract, SchemaMismatch } from '../contract/model.ts';
import type { BodyStandard } from '../preset.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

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
      for (const violation of schema?.envelopeMismatches ?? []) {
        const fixRequest =
          violation.kind === 'optional' ? ({ kind: 'require', name: violation.name } as const) : undefined;
        yield { at: violation.at, subject: '', message: describe(violation, preset.body), usages, fixRequest };
      }
    }
  }
}

function describe(violation: SchemaMismatch, body: BodyStandard): string {
  const fixRequest = `Answer ${outlineOf(body)}.`;
  const problem = violation.kind === 'nullable' ? 'may be null' : 'is not guaranteed to be an object';
  if (violation.name === '') return `The error body ${problem}. ${fixRequest}`;
  if (violation.name !== body.list) return `An item of "${body.list}" ${problem}. ${fixRequest}`;
  return violation.kind === 'absent'
    ? `The error body has no "${body.list}" array. ${fixRequest}`
    : describeMismatch(violation, 'The error body');
}
