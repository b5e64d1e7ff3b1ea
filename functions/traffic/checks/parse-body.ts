import { tryParseJson } from '../../document/json.ts';
import { LIMITS } from '../../document/limits.ts';
import { readable } from '../../text/markup.ts';

/** How much of one error body is checked. These limits are documented in docs/rules/error-no-leak.md. */
const BODY_LIMITS = { characters: 8 * 1024 * 1024, values: 20_000, nesting: LIMITS.nesting } as const;

export interface ParsedBody {
  readonly kind: 'empty' | 'json' | 'text' | 'unread';
  /** The JSON value, or the text that a person would read. */
  readonly data: unknown;
  /** False if part of the body was dropped because of a limit. */
  readonly isWhole: boolean;
}

export function parseBody(text: string): ParsedBody {
  if (!/\S/.test(text)) return { kind: 'empty', data: '', isWhole: true };
  if (text.length > BODY_LIMITS.characters) {
    const kind = /^\s*[[{"]/.test(text) ? 'unread' : 'text';
    return { kind, data: kind === 'text' ? readable(text.slice(0, BODY_LIMITS.characters)) : '', isWhole: false };
  }
  const data = tryParseJson(text.replace(/^\ufeff/, ''));
  if (data === undefined) return { kind: 'text', data: readable(text), isWhole: true };
  return { kind: 'json', data, isWhole: !prune(data) };
}

/** Deletes the values that exceed the limits, and returns whether there were any. */
function prune(data: unknown): boolean {
  let left: number = BODY_LIMITS.values;
  let pruned = false;
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null) return;
    // Always keep the first error and its fields, or they would be reported as missing.
    const least = depth > 2 ? 0 : Array.isArray(value) ? 1 : 20;
    const capacity = depth > BODY_LIMITS.nesting ? 0 : Math.max(left, least);
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    pruned ||= (keys ?? (value as unknown[])).length > capacity;
    for (const key of keys?.slice(capacity) ?? []) delete (value as Record<string, unknown>)[key];
    if (Array.isArray(value) && value.length > capacity) value.length = capacity;
    const members = Object.values(value);
    left -= members.length;
    for (const member of members) visit(member, depth + 1);
  };
  visit(data, 0);
  return pruned;
}
