import { declaredValuesOf, usageFilter } from '../contract/declared-errors.ts';
import { mayDifferFrom, ownStatusOf, sumsUp } from '../contract/mixed-statuses.ts';
import type { Contract, Response, ResponseUsage } from '../contract/model.ts';
import { type Node, textOf } from '../document/node.ts';
import { fieldPath } from '../error-paths.ts';
import { statusesOfCode, suitsStatus } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { covers } from '../status.ts';
import { series, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error must be declared under its own status: that of its code, and the one that its status field repeats. */
export function* errorCodeStatus(contract: Contract): Iterable<Violation> {
  const byResponse = new Map<Response, Map<string, Set<ResponseUsage>>>();
  const explained = new Set<Response | undefined>();
  const isShared = sharedValues(contract);
  for (const [at, { code, usages }] of codesUnderWrongStatus(contract)) {
    // A shared schema may be correct for another status, so we report the response that uses it instead.
    if (isShared(at)) {
      for (const usage of usages) {
        const codes = remember(byResponse, usage.response as Response, () => new Map<string, Set<ResponseUsage>>());
        remember(codes, code, () => new Set()).add(usage);
      }
      continue;
    }
    if (at.key === 'const' || at.parent?.key === 'enum') for (const { response } of usages) explained.add(response);
    const own = series(statusesOfCode(code, contract), 'or');
    const message = `${shorten(code)} is a ${own} code, but it is listed under ${statusesOf(usages)}. Use a code of that status, or move it to a ${own} response.`;
    yield { at, subject: code, message, usages: [...usages] };
  }

  for (const [{ node }, codes] of byResponse) {
    const usages = [...new Set([...codes.values()].flatMap((usages) => [...usages]))];
    const names = series(
      [...codes.keys()].sort().map((code) => shorten(code)),
      'and',
      4,
    );
    const message = `The schema of this response lists ${names} under ${statusesOf(usages)}, which is not ${codes.size > 1 ? 'their' : 'its'} status. Use a schema with the codes of ${statusesOf(usages)} alone.`;
    yield { at: node, subject: '', message, usages };
  }
  yield* statusesWithNoCode(contract, explained);
  yield* wrongStatusFields(contract);
  yield* codesAgainstOwnStatus(contract);
}

/** Where an error has its own status, reports a code that belongs to another one. */
function* codesAgainstOwnStatus(contract: Contract): Iterable<Violation> {
  const { body } = contract.preset;
  if (!body.mixedStatuses) return;
  for (const [declared, declaration] of declaredValuesOf(contract, body.code)) {
    const { text: code, at, error } = declared;
    const own = ownStatusOf(error, body);
    if (own === undefined || suitsStatus(code, own, contract)) continue;
    const usages = declaration.usages.filter(({ status }) => mayDifferFrom(status, declared, contract));
    if (usages.length === 0) continue;
    const message = `${shorten(code)} is a ${series(statusesOfCode(code, contract), 'or')} code, but the error's "${body.status}" is ${own}. Make the two agree.`;
    yield { at, subject: code, message, usages };
  }
}

/** Reports each status field, such as the `status` of RFC 9457, that differs from the status of its response. */
function* wrongStatusFields(contract: Contract): Iterable<Violation> {
  const outside = usageFilter((key, status: string) => !covers(key, status));
  for (const [declared, declaration] of declaredValuesOf(contract, contract.preset.body.status)) {
    if (declaration.catalogue) continue;
    const { field, text, at } = declared;
    const usages = outside(declaration, text).filter(({ status }) => !mayDifferFrom(status, declared, contract));
    if (usages.length === 0) continue;
    const message = `The error's "${field}" is ${shorten(text)}, but it is listed under ${statusesOf(usages)}. Make it the status of its response.`;
    yield { at, subject: `${field} ${text}`, message, usages };
  }
}

/** Returns the codes that are declared under a status other than their own, keyed by the node that holds them. */
function codesUnderWrongStatus(contract: Contract): Map<Node, { code: string; usages: Set<ResponseUsage> }> {
  const misplaced = new Map<Node, { code: string; usages: Set<ResponseUsage> }>();
  const outside = usageFilter((key, code: string) => !suitsStatus(code, key, contract));
  for (const [declared, declaration] of declaredValuesOf(contract, contract.preset.body.code)) {
    if (declaration.catalogue) continue;
    const { text: code, at } = declared;
    // If an example is a string of JSON, all its codes have the same node. Copy it so that each gets its own key.
    const place = textOf(at.value) === code ? at : { ...at };
    for (const usage of outside(declaration, code).filter(({ status }) => !mayDifferFrom(status, declared, contract)))
      remember(misplaced, place, () => ({ code, usages: new Set<ResponseUsage>() })).usages.add(usage);
  }
  return misplaced;
}

/** Returns a test for whether a code is in a schema that responses of several statuses use. */
function sharedValues(contract: Contract): (at: Node) => boolean {
  const users = new Map<Node, Set<string>>();
  const statuses = new Map<unknown, Set<string>>();
  for (const [{ at }, { inSchema, usages }] of declaredValuesOf(contract, contract.preset.body.code)) {
    for (const status of inSchema ? remember(statuses, usages, () => new Set(usages.map((usage) => usage.status))) : [])
      remember(users, at, () => new Set()).add(status);
  }
  return (at) => (users.get(at)?.size ?? 0) > 1;
}

/** Reports each response whose enum of codes has no code for its status. */
function* statusesWithNoCode(contract: Contract, explained: ReadonlySet<unknown>): Iterable<Violation> {
  const { errorResponses, preset } = contract;
  if (preset.body.code === undefined) return;
  const path = fieldPath(preset.body, preset.body.code);
  const fits = preset.body.mixedStatuses ? sumsUp : covers;
  const admitted = new Map<ReadonlySet<unknown>, string[] | null>();
  for (const response of errorResponses.filter((candidate) => !explained.has(candidate))) {
    for (const { schema } of response.bodies) {
      const codes = schema?.item.at(path).values;
      const statuses = codes && remember(admitted, codes, () => statusesIn(codes, contract));
      const usages = response.errorUsages.filter(
        (usage) => statuses && !statuses.some((status) => fits(usage.status, status)),
      );
      if (usages.length === 0) continue;
      const message = `The enums of codes leave this response no code for ${statusesOf(usages)}. Add its code to each of them.`;
      yield { at: response.node, subject: '', message, usages };
    }
  }
}

/**
 * Returns the statuses of the codes, or null if one has none, and so may have any. A malformed code may be intended for
 * the missing status, and it is reported by another rule.
 */
function statusesIn(codes: ReadonlySet<unknown>, contract: Contract): string[] | null {
  const statuses = [...codes].filter((code) => code !== null).map((code) => statusesOfCode(textOf(code), contract));
  return statuses.every(({ length }) => length > 0) ? [...new Set(statuses.flat())] : null;
}

function statusesOf(usages: Iterable<ResponseUsage>): string {
  return series([...new Set([...usages].map(({ status }) => status))].sort());
}
