import type { Mapping, Path } from '../document/node.ts';
import { leaksIn } from '../text/leaks.ts';
import { series } from '../text/wording.ts';
import { isCode, isReason } from './names.ts';
import { PLACEHOLDER } from './placeholder.ts';
import type { Registry, Retry } from './registry.ts';

/** A code, or a reason under a code, that a registry lacks. */
export interface NewEntry {
  /** Empty if the contract does not pair the reason with exactly one code. */
  readonly code: string;
  readonly reason?: string | undefined;
  readonly message?: string | undefined;
}

/** Returns why the entry cannot be added, as a clause for a message, or undefined if it can. */
export function obstacleTo({ code, reason, message }: NewEntry, registry: Registry): string | undefined {
  if (code === '') return 'it is not written with one code';
  if (!isCode(code)) return 'the code is malformed';
  if (reason === undefined) return undefined;
  if (!isReason(reason)) return 'the reason is malformed';
  const [owner] = registry.owners.get(reason) ?? [];
  if (owner) return `the reason is registered under ${owner}`;
  const leaks = leaksIn(message ?? '');
  return leaks.length > 0 ? `its example's message holds ${series(leaks)}` : undefined;
}

/** Whether the user must choose a retry condition, because the entry's code has none to inherit. */
export function needsRetry({ code }: NewEntry, registry: Registry): boolean {
  return registry.retryOf(code) === undefined;
}

/** Returns the patch that adds the entry to a registry file, including its code if that is new. */
export function additionOf(
  { code, reason, message }: NewEntry,
  registry: Registry,
  retry?: Retry,
): { path: Path; value: Mapping } {
  const isKnown = registry.codes.has(code);
  const differs = isKnown && retry && retry !== registry.retryOf(code);
  const own = { message: message?.trim() ?? PLACEHOLDER, ...(differs && { retry }) };
  return {
    path: ['codes', code],
    value: { ...(!isKnown && { retry }), ...(reason !== undefined && { reasons: { [reason]: own } }) },
  };
}
