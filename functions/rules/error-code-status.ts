import { answerFilter, mentionsOf } from '../contract/listed.ts';
import type { Answer, Contract, Response } from '../contract/model.ts';
import { covers } from '../contract/status.ts';
import { type Node, textOf } from '../document/node.ts';
import type { Fault } from '../finding.ts';
import { isCode, statusOfCode } from '../registry/names.ts';
import { remember } from '../remember.ts';
import { series, shorten } from '../text/wording.ts';

export function* errorCodeStatus(contract: Contract): Iterable<Fault> {
  const misusers = new Map<Response, Map<string, Set<Answer>>>();
  const explained = new Set<Response | undefined>();
  const isShared = sharedValues(contract);
  for (const [at, { code, uses }] of strayCodes(contract)) {
    // A schema that other statuses use may be right there, so the fault is the response that picked it.
    if (isShared(at)) {
      for (const use of uses) {
        const codes = remember(misusers, use.response as Response, () => new Map<string, Set<Answer>>());
        remember(codes, code, () => new Set()).add(use);
      }
      continue;
    }
    if (at.key === 'const' || at.parent?.key === 'enum') for (const { response } of uses) explained.add(response);
    const message = `${shorten(code)} is a ${statusOfCode(code)} code, but it is listed under ${statusesOf(uses)}. Use a code of that status, or move it to a ${statusOfCode(code)} response.`;
    yield { at, subject: code, message, uses: [...uses] };
  }

  for (const [{ node }, codes] of misusers) {
    const uses = [...new Set([...codes.values()].flatMap((answers) => [...answers]))];
    const names = series(
      [...codes.keys()].sort().map((code) => shorten(code)),
      'and',
      4,
    );
    const message = `The schema of this response lists ${names} under ${statusesOf(uses)}, which is not ${codes.size > 1 ? 'their' : 'its'} status. Use a schema with the codes of ${statusesOf(uses)} alone.`;
    yield { at: node, subject: '', message, uses };
  }
  yield* statusesWithNoCode(contract, explained);
}

/** A malformed code has none. */
export function ownStatusOf(code: string): string | undefined {
  return isCode(code) ? statusOfCode(code) : undefined;
}

export function isStrayUnder(key: string, ownStatus: string | undefined): boolean {
  return ownStatus !== undefined && !covers(key, ownStatus);
}

/** The listed codes that stand under another status than their own, by the place where they are written. */
function strayCodes(contract: Contract): Map<Node, { code: string; uses: Set<Answer> }> {
  const strays = new Map<Node, { code: string; uses: Set<Answer> }>();
  const outside = answerFilter(isStrayUnder);
  for (const [{ text: code, at }, listing] of mentionsOf(contract, contract.preset.body.code)) {
    if (listing.catalogue) continue;
    // The errors of an example that is a string of JSON all stand at that string.
    const place = at.value === code ? at : { ...at };
    for (const use of outside(listing, ownStatusOf(code)))
      remember(strays, place, () => ({ code, uses: new Set<Answer>() })).uses.add(use);
  }
  return strays;
}

/** Tells the codes in a schema that responses of several statuses reach. */
function sharedValues(contract: Contract): (at: Node) => boolean {
  const users = new Map<Node, Set<string>>();
  const statuses = new Map<unknown, Set<string>>();
  for (const [{ at }, { inSchema, answers }] of mentionsOf(contract, contract.preset.body.code)) {
    for (const status of inSchema ? remember(statuses, answers, () => new Set(answers.map((use) => use.status))) : [])
      remember(users, at, () => new Set()).add(status);
  }
  return (at) => (users.get(at)?.size ?? 0) > 1;
}

/** A catalogue must leave each of its statuses a code. */
function* statusesWithNoCode({ errorResponses, preset }: Contract, explained: ReadonlySet<unknown>): Iterable<Fault> {
  const admitted = new Map<ReadonlySet<unknown>, string[] | null>();
  for (const response of errorResponses.filter((candidate) => !explained.has(candidate))) {
    for (const { schema } of response.bodies) {
      const codes = schema?.item.property(preset.body.code ?? '').values;
      const statuses = codes && remember(admitted, codes, () => statusesIn(codes));
      const uses = response.errorAnswers.filter(
        (answer) => statuses && !statuses.some((status) => covers(answer.status, status)),
      );
      if (uses.length === 0) continue;
      const message = `The enums of codes leave this response no code for ${statusesOf(uses)}. Add its code to each of them.`;
      yield { at: response.node, subject: '', message, uses };
    }
  }
}

/** Null if a code is malformed: that one may be meant for the status, and it has its own finding. */
function statusesIn(codes: ReadonlySet<unknown>): string[] | null {
  const texts = [...codes].filter((code) => code !== null).map(textOf);
  return texts.every(isCode) ? [...new Set(texts.map(statusOfCode))] : null;
}

function statusesOf(answers: Iterable<Answer>): string {
  return series([...new Set([...answers].map(({ status }) => status))].sort());
}
