import { otherTextsOf } from '../contract/exposed.ts';
import { answerFilter, isWrittenFor, mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import { covers } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import type { BodyStandard } from '../preset.ts';
import { accountHintIn } from '../text/enumeration.ts';

export function* authNoEnumeration(contract: Contract): Iterable<Fault> {
  const fields = tellingFields(contract.preset.body);
  const under401 = answerFilter((status, has401Code: boolean) =>
    has401Code ? covers(status, '401') : status === '401',
  );
  for (const [mention, listing] of mentionsOf(contract, ...fields)) {
    const has401Code = isWrittenFor(mention, '401');
    const uses = listing.catalogue && !has401Code ? [] : under401(listing, has401Code);
    const hint = uses.length > 0 && accountHintIn(mention.text);
    if (hint) yield { at: mention.at, subject: mention.field, message: messageFor(mention.field, hint), uses };
  }
  for (const response of contract.errorResponses) {
    const uses = response.errorAnswers.filter(({ status }) => status === '401');
    for (const { at, name, text } of uses.length > 0 ? otherTextsOf(response, fields) : []) {
      const hint = accountHintIn(text);
      if (hint) yield { at, subject: name, message: messageFor(name, hint), uses };
    }
  }
}

function messageFor(field: string, hint: string): string {
  return `The ${field} of this 401 tells that ${hint}, which lets anyone probe for accounts. Say only that the credentials are invalid.`;
}

/** The fields in which a 401 could tell of an account. */
export function tellingFields({ fields, code }: BodyStandard): string[] {
  return Object.keys(fields).filter((field) => field !== code);
}
