import { declaredValuesOf, isWrittenFor, usageFilter } from '../contract/declared-errors.ts';
import { otherTextsOf } from '../contract/exposed-text.ts';
import type { Contract } from '../contract/model.ts';
import type { BodyStandard } from '../preset.ts';
import { covers } from '../status.ts';
import { accountHintIn } from '../text/account-enumeration.ts';
import type { Violation } from '../violation.ts';

/** A 401 must not reveal whether an account exists. */
export function* authNoEnumeration(contract: Contract): Iterable<Violation> {
  const fields = revealingFields(contract.preset.body);
  const under401 = usageFilter((status, has401Code: boolean) =>
    has401Code ? covers(status, '401') : status === '401',
  );
  for (const [declared, declaration] of declaredValuesOf(contract, ...fields)) {
    const has401Code = isWrittenFor(declared, '401', contract);
    const usages = declaration.catalogue && !has401Code ? [] : under401(declaration, has401Code);
    const hint = usages.length > 0 && accountHintIn(declared.text);
    if (hint) yield { at: declared.at, subject: declared.field, message: messageFor(declared.field, hint), usages };
  }
  for (const response of contract.errorResponses) {
    const usages = response.errorUsages.filter(({ status }) => status === '401');
    for (const { at, name, text } of usages.length > 0 ? otherTextsOf(response, fields) : []) {
      const hint = accountHintIn(text);
      if (hint) yield { at, subject: name, message: messageFor(name, hint), usages };
    }
  }
}

function messageFor(field: string, hint: string): string {
  return `The ${field} of this 401 reveals that ${hint}, which lets anyone probe for accounts. Say only that the credentials are invalid.`;
}

/** Returns the fields whose text could reveal that an account exists. A code that only groups reasons cannot. */
export function revealingFields({ fields, optionalFields = {}, code, reason, message }: BodyStandard): string[] {
  const all = new Set([...Object.keys(fields), ...Object.keys(optionalFields), code, reason, message]);
  return [...all].filter((field) => field !== undefined).filter((field) => field !== code || reason === undefined);
}
