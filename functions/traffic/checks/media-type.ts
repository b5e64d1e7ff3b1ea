import { outlineOf } from '../../contract/envelope.ts';
import type { Contract, ResponseUsage } from '../../contract/model.ts';
import { swaggerProduces } from '../../contract/responses.ts';
import { essenceOf, isJsonType, jsonTypesAmong } from '../../document/media-type.ts';
import { keysOf } from '../../document/node.ts';
import { describesBody } from '../../error-paths.ts';
import { series, shorten } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import type { Exchange } from '../exchange.ts';
import type { ParsedBody } from './parse-body.ts';
import { responseViolation } from './response-violation.ts';

/** Reports an error body that a client cannot read as JSON. */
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

/**
 * Reports an error body that has no Content-Type, or one that the response does not document. `kind` is undefined if the
 * recording lacks the body. A response that documents no body has no media types to compare with.
 */
export function contentTypeViolation(
  exchange: Exchange,
  kind: ParsedBody['kind'] | undefined,
  usage: ResponseUsage | undefined,
  contract: Contract,
): Violation<InTraffic> | undefined {
  const { responseHeader, headersOmitted } = exchange;
  if (!responseHeader || headersOmitted || kind === 'empty') return undefined;
  const status = String(exchange.status);
  const type = responseHeader('content-type')?.trim();
  const documented = usage?.response?.content ? mediaTypesOf(usage, contract) : [];
  if (!type) {
    if (!kind && !(exchange.hasBody ?? Number(responseHeader('content-length')) > 0)) return undefined;
    const detail =
      ' with a body but no Content-Type, so clients must guess its format. Make the service send the header.';
    return responseViolation('guardia-error-body', status, 'no Content-Type', detail);
  }
  const isDocumented = (sent: string) => documented.some((key) => includesType(key, sent));
  if (documented.length === 0 || type.split(',').some(isDocumented)) return undefined;
  const wanted = series(
    documented.map((key) => shorten(key)),
    'or',
  );
  const detail = ` with a Content-Type that its ${usage?.status} response does not document. Add that media type there, or make the service send ${wanted}.`;
  return responseViolation('guardia-error-body', status, 'undocumented Content-Type', detail);
}

/** Whether a documented media type, or a range such as `text/*` or `application/*+json`, includes the one sent. */
function includesType(documented: string, sent: string): boolean {
  const [key, type] = [essenceOf(documented), essenceOf(sent)];
  if (key === '*/*' || key === type) return true;
  const [start = '', end] = key.split('*');
  return end !== undefined && type.startsWith(start) && type.endsWith(end);
}

/**
 * Whether the response documents this media type in addition to the standard's, as XML or an older JSON format. The
 * standard does not apply to such a body.
 */
export function isOtherMedia(type: string | undefined, usage: ResponseUsage | undefined, contract: Contract): boolean {
  if (!type || !usage?.response) return false;
  const documented = mediaTypesOf(usage, contract);
  // Swagger 2 has one schema for all media types, and `produces` lists those of the successes too.
  const standard = jsonTypesAmong(documented, contract.version === 2 ? undefined : contract.preset.body.mediaType);
  const isSent = (other: string) => essenceOf(other) === essenceOf(type);
  return standard.length > 0 && !standard.some(isSent) && documented.some(isSent);
}

function mediaTypesOf({ operation, response }: ResponseUsage, { version, references, root }: Contract): string[] {
  return version === 2 ? swaggerProduces(operation, root) : keysOf(references.get(response?.node, 'content'));
}
