import { isCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import type { Answer, Contract, Listing, Mention, Response } from './model.ts';

/** Every value that the contract gives a field, catalogue values too. */
export function* mentionsOf(
  contract: Pick<Contract, 'listings'>,
  ...fields: (string | undefined)[]
): Generator<[Mention, Listing]> {
  for (const listing of contract.listings) {
    for (const mention of listing.mentions) if (fields.includes(mention.field)) yield [mention, listing];
  }
}

/** What a response lists under any of its statuses. */
export function listingsOf({ listings }: Response): Listing[] {
  return [...new Set([...listings.values()].flat())];
}

export function lists({ response, status }: Answer, field: string): boolean {
  return response?.listings.get(status)?.some(({ texts }) => texts.has(field)) ?? false;
}

/** Filters a listing's answers by their status. Many values may share many answers, so each question is worked out once. */
export function answerFilter<Key>(
  test: (status: string, key: Key) => boolean,
): (listing: Listing, key: Key) => Answer[] {
  const known = new Map<Listing, Map<Key, Answer[]>>();
  return (listing, key) =>
    remember(
      remember(known, listing, () => new Map<Key, Answer[]>()),
      key,
      () => listing.answers.filter(({ status }) => test(status, key)),
    );
}

export interface ListedError {
  readonly code?: string;
  readonly reason?: string;
}

/** The codes and reasons of some listings, as pairs. A reason beside several codes goes with those that register it. */
export function listedErrors(listings: readonly Listing[], { preset, registry }: Contract): ListedError[] {
  const mentions = listings.flatMap((listing) => listing.mentions);
  const errors = new Map<string, ListedError>();
  const paired = new Set<string>();
  for (const { field, text: reason, codes } of mentions) {
    if (field !== preset.body.reason) continue;
    const owners = (registry?.owners.get(reason) ?? []).filter((code) => codes.includes(code));
    const partners = owners.length === 0 && codes.length === 1 ? codes : owners;
    if (partners.length === 0) errors.set(` ${reason}`, { reason });
    for (const code of partners) {
      errors.set(`${code} ${reason}`, { code, reason });
      paired.add(code);
    }
  }
  for (const { field, text: code } of mentions) {
    if (field === preset.body.code && !paired.has(code)) errors.set(code, { code });
  }
  return [...errors.values()];
}

/** Whether every code that a value is written with belongs to this status. */
export function isWrittenFor({ codes }: Mention, status: string): boolean {
  return codes.length > 0 && codes.every((code) => isCode(code) && code.startsWith(`ERR${status}`));
}
