import { outlineOf } from '../contract/envelope.ts';
import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** An error response must have a JSON body with a schema. */
export function* errorBody({ errorResponses, preset, version }: Contract): Iterable<Violation> {
  for (const { node, content, bodies, hasHiddenBody, errorUsages } of errorResponses) {
    if (hasHiddenBody || bodies.some((body) => body.schema)) continue;
    const shape = outlineOf(preset.body);
    let message = `This error response has no JSON body. Add application/json content with a schema of ${shape}.`;
    if (version === 2 && content) message = 'This error response is not JSON. Add application/json to "produces".';
    else if (version === 2 || bodies.length > 0)
      message = `This error response has no schema for its body. Add one of ${shape}.`;
    yield { at: node, subject: '', message, usages: errorUsages, fixRequest: { kind: 'add-body' } };
  }
}
