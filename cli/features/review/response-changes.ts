import { TYPES } from '../../../functions/contract/json-types.ts';
import { remember } from '../../../functions/remember.ts';
import { series, shorten } from '../../../functions/text/wording.ts';
import { ANY_HEADER_TYPE, type HeaderType } from '../../engine/header-overview.ts';
import type { ResponseOverview } from '../../engine/overview.ts';
import type { Difference } from './change.ts';

/** A change inside a response that both versions have. */
export interface ResponseChange {
  readonly difference: Difference;
  /** Where it was written in the base, innermost first. */
  readonly before: readonly string[];
  /** Where it is written now, innermost first. */
  readonly after: readonly string[];
  /** Equal for one edit to a shared schema, even if responses reach the field by different paths. */
  readonly identity?: string;
}

/**
 * Finds the reasons whose codes changed. Removing a reason from a code is breaking, because clients match on the pair.
 */
export function* reasonChanges(old: ResponseOverview, now: ResponseOverview): Iterable<ResponseChange> {
  if (old.isPartlyHidden || now.isPartlyHidden) return;
  const current = codesByReason(now);
  for (const [reason, oldCodes] of codesByReason(old)) {
    const newCodes = current.get(reason);
    if (!newCodes) continue;
    const left = oldCodes.filter((code) => !newCodes.includes(code)).map((code) => shorten(code));
    const joined = newCodes.filter((code) => !oldCodes.includes(code)).map((code) => shorten(code));
    if (left.length + joined.length === 0) continue;
    const action = left.length === 0 ? 'added' : joined.length === 0 ? 'removed' : 'changed';
    const what = {
      added: `added to ${series(joined)}`,
      removed: `removed from ${series(left)}`,
      changed: `moved from ${series(left)} to ${series(joined)}`,
    }[action];
    const message = `Reason ${shorten(reason)} ${what}`;
    const originIn = ({ origins, origin }: ResponseOverview) => [origins.get(`reason ${reason}`) ?? origin];
    yield {
      difference: { kind: 'reason', action, breaking: left.length > 0, subject: reason, message },
      before: originIn(old),
      after: originIn(now),
    };
  }
}

/** A reason that cannot be paired with a code is left out. */
function codesByReason({ errors }: ResponseOverview): Map<string, string[]> {
  const codes = new Map<string, string[]>();
  for (const { code, reason } of errors) {
    if (code !== undefined && reason !== undefined) remember(codes, reason, () => []).push(code);
  }
  return codes;
}

/**
 * Finds the headers whose `required` or type changed. A change is breaking unless it guarantees more to clients, such
 * as an optional header that becomes required.
 */
export function* headerChanges(old: ResponseOverview, now: ResponseOverview): Iterable<ResponseChange> {
  for (const [key, after] of now.headerDefinitions) {
    const before = old.headerDefinitions.get(key);
    if (!before) continue;
    const changed = (breaking: boolean, what: string): Difference => ({
      kind: 'header',
      action: 'changed',
      breaking,
      subject: after.name,
      message: `Header ${shorten(after.name)} ${what}`,
    });
    if (before.required !== after.required) {
      const difference = changed(before.required, after.required ? 'became required' : 'became optional');
      yield { difference, before: [before.origin], after: [after.origin] };
    }
    if (!before.type || !after.type) continue;
    const breaking = admitsMore(after.type, before.type);
    if (breaking || admitsMore(before.type, after.type)) {
      yield {
        difference: changed(breaking, `changed type from ${typeName(before.type)} to ${typeName(after.type)}`),
        before: [before.schemaOrigin, before.origin],
        after: [after.schemaOrigin, after.origin],
      };
    }
  }
}

function admitsMore(type: HeaderType, other: HeaderType): boolean {
  return (type.value & ~other.value) !== 0 || (type.items & ~other.items) !== 0;
}

/** Names a type, such as `integer`, `integer or string` or `array of string`. */
export function typeName({ value, items }: HeaderType): string {
  if ((value & ANY_HEADER_TYPE) === ANY_HEADER_TYPE) return 'any';
  const has = (types: number) => (value & types) === types;
  const names = Object.entries(TYPES)
    .filter(([name, types]) => has(types) && !(name === 'integer' && has(TYPES.number)))
    .map(([name]) => (name === 'array' && items !== 0 ? `array of ${typeName({ value: items, items: 0 })}` : name));
  // `null` reads best at the end.
  if (has(TYPES.null)) names.push(names.shift() as string);
  return series(names, 'or') || 'none';
}
