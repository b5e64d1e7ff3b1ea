import path from 'node:path';
import type { CodeActionParams } from 'vscode-languageserver';
import { remember } from '../../../../functions/remember.ts';
import type { Finding } from '../../../engine/finding.ts';
import type { Examination, View } from '../view.ts';
import { fixAllOffer } from './fix-all.ts';
import { meantOffers } from './meant.ts';
import { mendOfferer } from './mends.ts';
import type { Offer } from './offer.ts';
import { registerOffers } from './register.ts';
import { type Sightings, sightingsIn } from './sightings.ts';
import { waiveOffers } from './waive.ts';

export const QUICK_FIX = 'quickfix';
export const FIX_ALL = 'source.fixAll.guardia-oas-lint';

/** Each edit is checked by parsing its file again, so a wide selection gets fixes for its first findings only. */
const CHECKED_CHARACTERS = 20_000_000;
const LEAST_FINDINGS = 8;

export interface Entry {
  readonly kind: string;
  readonly offer: Offer;
  /** Those that it answers. */
  readonly findings: Finding[];
}

/** What a request may be offered, in the order of a menu: what mends, then what waives. */
export function menuFor(file: string, examinations: Examination[], params: CodeActionParams, view: View): Entry[] {
  const { only } = params.context;
  const isWanted = (kind: string) => only?.some((one) => one === '' || `${kind}.`.startsWith(`${one}.`));
  const most = Math.max(LEAST_FINDINGS, CHECKED_CHARACTERS / (view.textOf(file)?.length || 1));
  const asked =
    !only?.length || isWanted(QUICK_FIX) ? sightingsIn(file, examinations, params, view).slice(0, most) : [];
  const mendOffers = mendOfferer(examinations);
  const fixes = entriesOf(asked, (sightings) => [
    ...mendOffers(sightings),
    ...sightings.flatMap(meantOffers),
    ...sightings.flatMap((sighting) => registerOffers(sighting, view.workspace)),
  ]);
  const safe = fixes.filter(({ offer }) => offer.isSafe).flatMap(({ findings }) => findings);
  const offer = fixAllOffer(examinations, view.workspace);
  // A request for no kind comes with each move of the cursor, and must not cost a lint where nothing is to be fixed.
  const isSource = isWanted(FIX_ALL) || (!only?.length && safe.length > 0);
  return [
    ...toldApart(fixes, file),
    ...(safe.length > 0 ? [{ kind: QUICK_FIX, offer, findings: safe }] : []),
    ...entriesOf(asked, waiveOffers),
    ...(isSource ? [{ kind: FIX_ALL, offer, findings: [] }] : []),
  ];
}

/** A fragment that several services share may be registered with each. */
function toldApart(entries: readonly Entry[], file: string): Entry[] {
  return entries.map((entry) => {
    const { title, into } = entry.offer;
    if (!into || !entries.some(({ offer }) => offer.title === title && offer.into !== into)) return entry;
    const name = path.posix.relative(path.posix.dirname(file), into);
    return { ...entry, offer: { ...entry.offer, title: `${title} in ${name}` } };
  });
}

/** An offer that several findings share stands once. */
function entriesOf(asked: readonly Sightings[], offersFor: (sightings: Sightings) => Offer[]): Entry[] {
  const entries = new Map<string, Entry>();
  for (const sightings of asked) {
    for (const offer of offersFor(sightings)) {
      const entry = remember(entries, offer.key, (): Entry => ({ kind: QUICK_FIX, offer, findings: [] }));
      entry.findings.push(sightings[0].finding);
    }
  }
  return [...entries.values()];
}
