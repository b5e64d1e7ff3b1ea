import { withoutParameterNames } from '../../../functions/baseline/entry.ts';
import { remember } from '../../../functions/remember.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { OperationOverview, Overview } from '../../engine/overview.ts';

/**
 * The two versions of one contract: `base` before the change, and `head` in the working tree. A new contract has no
 * base, and a deleted one has no head.
 */
export interface ContractPair {
  readonly base?: ContractResult | undefined;
  readonly head?: ContractResult | undefined;
}

function operationKey({ outbound, method, path }: OperationOverview): string {
  return outbound ? `outbound ${method} ${path}` : `${method} ${withoutParameterNames(path)}`;
}

/** For each contract, a key for each of its operations, in order. An operation has the same key in the base and the head. */
export function operationKeys(pairs: readonly ContractPair[]): Map<ContractResult, string[]> {
  const keys = new Map<ContractResult, string[]>();
  for (const { base, head } of pairs) {
    const matches = matchOperations(base?.overview, head?.overview);
    const indexes = new Map(matches.flatMap((match, index) => match.map((operation) => [operation, index] as const)));
    for (const side of [base, head]) {
      if (side) keys.set(side, side.overview?.operations.map((operation) => `${indexes.get(operation)}`) ?? []);
    }
  }
  return keys;
}

type Match = [old: OperationOverview | undefined, now: OperationOverview | undefined];

function fullPathKeys({ outbound, method, path, servers = [] }: OperationOverview): string[] {
  return outbound ? [] : [...new Set(servers.map(({ basePath }) => `${method} ${basePath}${path}`))];
}

/**
 * The ways to recognise an operation, in the order in which they are tried. The full path comes before the path as
 * written, so that a prefix can move into `servers`. Parameter names count at first, in case a contract has both
 * `/a/{id}` and `/a/{name}`.
 */
const MATCH_KEYS: readonly ((operation: OperationOverview) => string[])[] = [
  (operation) => fullPathKeys(operation).map((key) => `${key}\n${operation.path}`),
  fullPathKeys,
  (operation) => fullPathKeys(operation).map(withoutParameterNames),
  (operation) => [operationKey(operation) + operation.path],
  (operation) => [operationKey(operation)],
];

/** Pairs each operation with its earlier version. A new operation has none, and a removed one has no later version. */
export function matchOperations(base: Overview | undefined, head: Overview | undefined): Match[] {
  const partners = new Map<OperationOverview, OperationOverview>();
  const unmatched = new Set(base?.operations);
  const current = head?.operations ?? [];
  for (const keysOf of MATCH_KEYS) {
    const byKey = new Map<string, OperationOverview[]>();
    for (const old of unmatched) for (const key of keysOf(old)) remember(byKey, key, () => []).push(old);
    for (const now of current.filter((operation) => !partners.has(operation))) {
      const candidates = keysOf(now).flatMap((key) => byKey.get(key) ?? []);
      const old = candidates.find((candidate) => unmatched.has(candidate));
      if (old && unmatched.delete(old)) partners.set(now, old);
    }
  }
  return [
    ...current.map((now): Match => [partners.get(now), now]),
    ...[...unmatched].map((old): Match => [old, undefined]),
  ];
}

/**
 * Pairs contracts by file name, and then pairs the remaining ones by the operations that they share. This finds a
 * rename that git does not know about, or one that also changed YAML to JSON.
 */
export function pairContracts(bases: readonly ContractResult[], heads: readonly ContractResult[]): ContractPair[] {
  const partners = new Map(heads.map((head) => [head, bases.find(({ file }) => file === head.file)]));
  const free = new Set(bases.filter((base) => !heads.some(({ file }) => file === base.file)));
  const candidates = heads
    .filter((head) => !partners.get(head))
    .flatMap((head) => [...free].map((base) => ({ base, head, score: likeness(base, head) })))
    .filter(({ score }) => score >= 0.5)
    .sort((left, right) => right.score - left.score);
  for (const { base, head } of candidates) if (!partners.get(head) && free.delete(base)) partners.set(head, base);
  return [...[...partners].map(([head, base]) => ({ base, head })), ...[...free].map((base) => ({ base }))];
}

/**
 * Scores how alike two contracts are: the fraction of the smaller one's operations that both have, plus 0.25 for an
 * equal title.
 */
function likeness({ overview: base }: ContractResult, { overview: head }: ContractResult): number {
  if (!base || !head) return 0;
  const shared = matchOperations(base, head).filter(([old, now]) => old && now).length;
  const smaller = Math.min(base.operations.length, head.operations.length);
  return (smaller === 0 ? 0.25 : shared / smaller) + (base.title === head.title ? 0.25 : 0);
}
