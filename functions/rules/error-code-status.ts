import { answerFilter, mentionsOf } from '../contract/listed.ts';
import type { Answer, Contract, Response } from '../contract/model.ts';
import { covers } from '../contract/status.ts';
import { textOf } from '../document/node.ts';
import type { Fault } from '../finding.ts';
import { isCode, statusOfCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import { series, shorten } from '../text/wording.ts';

export function* errorCodeStatus(contract: Contract): Iterable<Fault> {
  const mismatched = new Set<Response | undefined>();
  const outside = answerFilter((key, status: string) => !covers(key, status));
  for (const [{ text, at }, listing] of mentionsOf(contract, contract.preset.body.code)) {
    if (listing.catalogue || !isCode(text)) continue;
    const status = statusOfCode(text);
    const uses = outside(listing, status);
    if (uses.length === 0) continue;
    if (at.key === 'const' || at.parent?.key === 'enum') for (const { response } of uses) mismatched.add(response);
    const message = `${shorten(text)} is a ${status} code, but it is listed under ${statusesOf(uses)}. Use a code of that status, or move it to a ${status} response.`;
    yield { at, subject: text, message, uses };
  }

  const admitted = new Map<ReadonlySet<unknown>, string[] | null>();
  for (const response of contract.errorResponses) {
    for (const { schema } of mismatched.has(response) ? [] : response.bodies) {
      const codes = schema?.catalogueCodes;
      const statuses = codes && remember(admitted, codes, () => statusesIn(codes));
      const uses = response.errorAnswers.filter(
        (answer) => statuses && !statuses.some((status) => covers(answer.status, status)),
      );
      if (uses.length === 0) continue;
      const message = `The shared enum of codes leaves this response no code for ${statusesOf(uses)}. Add its code to the enum.`;
      yield { at: response.node, subject: '', message, uses };
    }
  }
}

/** Null if a code is malformed: that one may be meant for the status, and it has its own finding. */
function statusesIn(codes: ReadonlySet<unknown>): string[] | null {
  const texts = [...codes].filter((code) => code !== null).map(textOf);
  return texts.every(isCode) ? [...new Set(texts.map(statusOfCode))] : null;
}

function statusesOf(answers: readonly Answer[]): string {
  return series([...new Set(answers.map(({ status }) => status))].sort());
}
