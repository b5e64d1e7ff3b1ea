import { outlineOf } from '../../contract/envelope.ts';
import type { Contract, ResponseUsage } from '../../contract/model.ts';
import { swaggerProduces } from '../../contract/responses.ts';
import { essenceOf, isJsonType, jsonTypesAmong } from '../../document/media-type.ts';
import { keysOf } from '../../document/node.ts';
import { describesBody } from '../../error-paths.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import type { ParsedBody } from './parse-body.ts';
import { responseViolation } from './response-violation.ts';

/**
 * Reports an error body that a client cannot read as JSON. A missing Content-Type is not reported, because the
 * recording may have left it out.
 */
export function mediaViolation(
  kind: ParsedBody['kind'],
  type: string | undefined,
  status: string,
  { preset }: Contract,
): Violation<InTraffic> | undefined {
  if (!describesBody(preset.body)) return undefined;
  if (kind === 'empty' || kind === 'text') {
    const problem = kind === 'empty' ? 'an empty body' : 'a body that is not JSON';
    const detail = ` with ${problem}. Make the service, or the proxy in front of it, return ${outlineOf(preset.body)}.`;
    return responseViolation('guardia-error-body', status, '', detail);
  }
  const { mediaType } = preset.body;
  const isWanted = mediaType ? (one: string) => essenceOf(one) === essenceOf(mediaType) : isJsonType;
  if (kind === 'unread' || !type || type.split(',').some(isWanted)) return undefined;
  const detail = ` with JSON under a Content-Type that is not ${mediaType ?? 'JSON'}. Make the service send it as ${mediaType ?? 'application/json'}.`;
  return responseViolation('guardia-error-body', status, 'Content-Type', detail);
}

/** Whether the response documents this media type in addition to JSON. The standard does not apply to such a body. */
export function isOtherMedia(type: string | undefined, usage: ResponseUsage | undefined, contract: Contract): boolean {
  if (!type || !usage?.response || isJsonType(type)) return false;
  const documented = mediaTypesOf(usage, contract);
  return jsonTypesAmong(documented).length > 0 && documented.some((other) => essenceOf(other) === essenceOf(type));
}

function mediaTypesOf({ operation, response }: ResponseUsage, { version, references, root }: Contract): string[] {
  return version === 2 ? swaggerProduces(operation, root) : keysOf(references.get(response?.node, 'content'));
}
