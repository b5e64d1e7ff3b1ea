export const PARAMETER = /(?:\{[^{}]*\})+/;
/** Spring's `**`, which stands for any number of segments, or none. */
export const ANY_SEGMENTS = '**';
/** API Gateway's `{proxy+}`, which stands for at least one segment. */
export const GREEDY = /^\{[^{}]+\+\}$/;

/** The segments of a path's key, without a trailing slash, a query or a fragment. */
export function segmentsOf(key: string): string[] {
  const path = key.replace(/\{[?&#][^{}]*\}/g, '').replace(/^((?:[^?#{]|\{[^{}]*\})*)[?#].*/s, '$1');
  const trimmed = path.replace(/^\/+|\/+$/g, '');
  return trimmed === '' ? [] : trimmed.split(/\/(?![^{]*\})/);
}

export function isLiteral(segment: string): boolean {
  return segment !== ANY_SEGMENTS && !PARAMETER.test(segment);
}

/** The more literal a segment is, the higher its rank. */
export function rankOf(segment: string): number {
  if (isLiteral(segment)) return 3;
  if (segment === ANY_SEGMENTS || GREEDY.test(segment)) return 0;
  return segment.replace(PARAMETER, '') === '' ? 1 : 2;
}
