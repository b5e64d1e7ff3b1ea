import { describeShortfall, outlineOf } from '../contract/envelope.ts';
import type { Contract, Shortfall } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import type { BodyStandard } from '../preset.ts';
import { quote } from '../text/wording.ts';

export function* errorEnvelope({ errorResponses, preset }: Contract): Iterable<Fault> {
  for (const { bodies, errorAnswers: uses } of errorResponses) {
    if (!bodies.some((body) => body.schema)) continue;
    for (const { schema, node, mediaType } of bodies) {
      if (!schema) {
        yield {
          at: node,
          subject: '',
          message: `The ${quote(mediaType)} body has no schema. Give it one of ${outlineOf(preset.body)}.`,
          uses,
        };
      }
      for (const fault of schema?.envelopeFaults ?? []) {
        const remedy = fault.kind === 'optional' ? ({ kind: 'require', name: fault.name } as const) : undefined;
        yield { at: fault.at, subject: '', message: describe(fault, preset.body), uses, remedy };
      }
    }
  }
}

function describe(fault: Shortfall, body: BodyStandard): string {
  const remedy = `Answer ${outlineOf(body)}.`;
  const problem = fault.kind === 'nullable' ? 'may be null' : 'is not guaranteed to be an object';
  if (fault.name === '') return `The error body ${problem}. ${remedy}`;
  if (fault.name !== body.list) return `An item of "${body.list}" ${problem}. ${remedy}`;
  return fault.kind === 'absent'
    ? `The error body has no "${body.list}" array. ${remedy}`
    : describeShortfall(fault, 'The error body');
}
