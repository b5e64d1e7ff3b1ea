import type { ByStatus } from '../preset.ts';
import { remember } from '../remember.ts';
import { shorten } from '../text/wording.ts';
import { listedErrors } from './listed.ts';
import type { Answer, Contract, Response } from './model.ts';

export interface MissingHeader {
  readonly name: string;
  /** What calls for it, as a noun phrase. */
  readonly why: string;
  readonly uses: Answer[];
}

/** The headers of `table` that a response lacks under the statuses that it answers. */
export function missingHeaders({ headers, answers }: Response, table: ByStatus<readonly string[]>): MissingHeader[] {
  const missing = new Map<string, MissingHeader>();
  for (const answer of answers) {
    for (const name of table[answer.status] ?? []) {
      if (headers && !headers.has(name.toLowerCase())) {
        remember(missing, name, () => ({ name, why: `a ${answer.status}`, uses: [] })).uses.push(answer);
      }
    }
  }
  return [...missing.values()];
}

/** The required headers that a response lacks, for its status or for an error that it lists. */
export function requiredHeaders(response: Response, contract: Contract): MissingHeader[] {
  const missing = missingHeaders(response, contract.preset.requiredHeaders);
  if (response.headers?.has('retry-after') !== false) return missing;
  const listed = response.listings.flatMap(({ texts }) => [...texts.values()]);
  if (!listed.some((texts) => contract.registry?.delayed.some((name) => texts.has(name)))) return missing;
  const delayed = listedErrors(response.listings, contract).find(({ code, reason }) => {
    const codes = code === undefined ? (contract.registry?.owners.get(reason as string) ?? []) : [code];
    return codes.length > 0 && codes.every((owner) => contract.registry?.retryOf(owner, reason) === 'after-delay');
  });
  if (delayed) {
    const why = `a response that lists ${shorten(delayed.reason ?? delayed.code ?? '')} (retry: after-delay)`;
    missing.push({ name: 'Retry-After', why, uses: response.errorAnswers });
  }
  return missing;
}
