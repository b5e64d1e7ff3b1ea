import { answerFilter, isWrittenFor, mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import { covers } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import type { BodyStandard } from '../preset.ts';
import { accountHintIn } from '../text/enumeration.ts';

export function* authNoEnumeration(contract: Contract): Iterable<Fault> {
  const under401 = answerFilter((status, has401Code: boolean) =>
    has401Code ? covers(status, '401') : status === '401',
  );
  for (const [mention, listing] of mentionsOf(contract, ...tellingFields(contract.preset.body))) {
    const has401Code = isWrittenFor(mention, '401');
    const uses = listing.catalogue && !has401Code ? [] : under401(listing, has401Code);
    const hint = uses.length > 0 && accountHintIn(mention.text);
    if (!hint) continue;
    const message = `The ${mention.field} of this 401 tells that ${hint}, which lets anyone probe for accounts. Say only that the credentials are invalid.`;
    yield { at: mention.at, subject: mention.field, message, uses };
  }
}

/** The fields in which a 401 could tell of an account. */
export function tellingFields({ fields, code }: BodyStandard): string[] {
  return Object.keys(fields).filter((field) => field !== code);
}
