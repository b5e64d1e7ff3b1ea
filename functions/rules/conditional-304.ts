import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

const CONDITIONS = ['if-none-match', 'if-modified-since'];
const VALIDATORS = ['etag', 'last-modified'];

/** An operation that documents 304 needs a conditional request header, or an ETag or Last-Modified response header. */
export function* conditional304(contract: Contract): Iterable<Violation> {
  for (const { name, responses, parameters, hasHiddenParameter, hasHiddenStatuses } of contract.operations) {
    const usage = responses.find(({ status }) => status === '304');
    if (!usage || hasHiddenParameter || hasHiddenStatuses) continue;
    if (parameters.some((parameter) => parameter.in === 'header' && CONDITIONS.includes(parameter.name))) continue;
    if (responses.some(({ response }) => VALIDATORS.some((header) => response?.headers?.has(header) ?? true))) continue;
    const message = `${name} documents 304, but nothing makes a request conditional. Add an If-None-Match or If-Modified-Since parameter, or an ETag or Last-Modified response header.`;
    yield { at: usage.at, subject: '304', message, usages: [usage] };
  }
}
