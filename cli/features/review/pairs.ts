import { withoutParameterNames } from '../../../functions/baseline/entry.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { OperationOverview } from '../../engine/overview.ts';

/** One contract before and after. A new one has no base, and a deleted one no head. */
export interface Pair {
  readonly base?: ContractResult | undefined;
  readonly head?: ContractResult | undefined;
}

export function operationKey({ outbound, method, path }: OperationOverview): string {
  return outbound ? `outbound ${method} ${path}` : `${method} ${withoutParameterNames(path)}`;
}

/**
 * Pairs by file name, and the rest by their operations. That finds a rename which git has not been told of, or which
 * also changed YAML to JSON.
 */
export function pairContracts(bases: readonly ContractResult[], heads: readonly ContractResult[]): Pair[] {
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

/** The share of the smaller contract's operations that the other has too, with a little more for an equal title. */
function likeness({ overview: base }: ContractResult, { overview: head }: ContractResult): number {
  if (!base || !head) return 0;
  const keys = new Set(base.operations.map(operationKey));
  const shared = head.operations.filter((operation) => keys.has(operationKey(operation))).length;
  const smaller = Math.min(base.operations.length, head.operations.length);
  return (smaller === 0 ? 0.25 : shared / smaller) + (base.title === head.title ? 0.25 : 0);
}
