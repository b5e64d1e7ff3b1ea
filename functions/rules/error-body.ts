import { outlineOf } from '../contract/envelope.ts';
import type { Contract, Response, ResponseUsage } from '../contract/model.ts';
import { swaggerProduces } from '../contract/responses.ts';
import { isGeneratedComponents } from '../document/components-marker.ts';
import { essenceOf } from '../document/media-type.ts';
import { describesBody } from '../error-paths.ts';
import type { Violation } from '../violation.ts';

/** An error response must have a JSON body with a schema, in the preset's media type if it names one. */
export function* errorBody(contract: Contract): Iterable<Violation> {
  const { errorResponses, preset, version } = contract;
  if (!describesBody(preset.body)) return;
  const { mediaType = 'application/json' } = preset.body;
  const shape = outlineOf(preset.body);
  for (const response of errorResponses) {
    const { node, content, bodies, hasHiddenBody, errorUsages } = response;
    if (hasHiddenBody) continue;
    if (version === 2 && isGeneratedComponents(node.source)) {
      const message = 'Swagger 2.0 cannot use this OpenAPI 3 response. Spell the error out in the contract.';
      yield { at: node, subject: '', message, usages: errorUsages };
      continue;
    }
    const mistyped = bodies.length > 0 && preset.body.mediaType ? lacking(mediaType, response, contract) : [];
    if (mistyped.length > 0) {
      const advice = version === 2 ? 'Add it to "produces".' : 'Describe its body under that key of "content".';
      const message = `This error response does not use the media type ${mediaType}. ${advice}`;
      yield { at: node, subject: 'media type', message, usages: mistyped, fixRequest: { kind: 'use-media-type' } };
    }
    if (bodies.some((body) => body.schema)) continue;
    let message = `This error response has no JSON body. Add ${mediaType} content with a schema of ${shape}.`;
    if (version === 2 && content) message = `This error response is not JSON. Add ${mediaType} to "produces".`;
    else if (version === 2 || bodies.length > 0)
      message = `This error response has no schema for its body. Add one of ${shape}.`;
    yield { at: node, subject: '', message, usages: errorUsages, fixRequest: { kind: 'add-body' } };
  }
}

/** Returns the usages in which the response does not have this media type. */
function lacking(mediaType: string, { bodies, errorUsages }: Response, { version, root }: Contract): ResponseUsage[] {
  const isWanted = (type: string) => essenceOf(type) === essenceOf(mediaType);
  if (version === 2) return errorUsages.filter(({ operation }) => !swaggerProduces(operation, root).some(isWanted));
  return bodies.some((body) => isWanted(body.mediaType)) ? [] : errorUsages;
}
