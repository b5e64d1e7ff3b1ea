import { createHash } from 'node:crypto';
import { shortNameOf } from '../../../../functions/registry/names.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { groupBy } from '../../../../functions/remember.ts';

/** Returns an entry's permanent anchor. It depends only on the entry's own name, so no other edit can change it. */
export function anchorOf({ code, reason }: EntryName): string {
  return reason === undefined ? spell(code) : `${spell(code)}.${spell(reason)}`;
}

function spell(name: string): string {
  if (/^[\w-]+$/.test(name)) return name;
  const words = shortNameOf(name).match(/\w+/g) ?? [];
  return `${words.join('-')}~${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

/**
 * Gives a second, short anchor to each reason and URL code whose name or last segment is unique. A code wins over a
 * reason, because a URL code may resolve through its short anchor.
 */
export function shortAnchorsOf(entries: readonly EntryName[]): Map<EntryName, string> {
  const permanent = new Set(entries.map(anchorOf));
  const claims = groupBy(entries, (entry) => shortNameOf(entry.reason ?? entry.code));
  const anchors = new Map<EntryName, string>();
  for (const [anchor, claimants] of claims) {
    const codes = claimants.filter(({ reason }) => reason === undefined);
    const [only, rival] = codes.length > 0 ? codes : claimants;
    if (only && !rival && !permanent.has(anchor) && /^[\p{L}\d_.-]+$/u.test(anchor)) anchors.set(only, anchor);
  }
  return anchors;
}
