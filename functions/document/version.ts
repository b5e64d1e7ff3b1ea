import { member } from './node.ts';

export type Version = 2 | 3 | 3.1 | 3.2;

/** Returns the root's `openapi` or `swagger` value, if it looks like a version number. */
function declaredVersion(data: unknown): string | undefined {
  const declared = member(data, 'openapi') ?? member(data, 'swagger');
  return typeof declared !== 'object' && /^\d/.test(String(declared)) ? String(declared) : undefined;
}

/**
 * Returns the contract's OpenAPI version, if we support it. Unquoted, `3.0` and `2.0` are parsed as the numbers 3 and
 * 2.
 */
export function versionOf(data: unknown): Version | undefined {
  const declared = declaredVersion(data) ?? '';
  if (member(data, 'openapi') === undefined) return /^2(?:\.0){0,2}$/.test(declared) ? 2 : undefined;
  const match = /^3(?:\.[012](?=$|[.-])|$)/.exec(declared);
  return match ? (Number(match[0]) as Version) : undefined;
}
