import type { ListedError } from '../contract/declared-errors.ts';
import type { Contract, Operation, ResponseUsage } from '../contract/model.ts';
import { isRuleOff } from '../preset.ts';
import { isStandardStatus } from '../rules/status-standard.ts';
import { isExplicit } from '../status.ts';
import type { InTraffic, Violation } from '../violation.ts';
import { statusViolation, unlistedViolations } from './checks/documented.ts';
import type { Observations, ObservedResponse } from './observations.ts';

/** A status, or some errors under a status, that an operation returned and does not document. */
export interface Undocumented {
  readonly operation: Operation;
  readonly status: string;
  /** Absent if the status itself is undocumented. */
  readonly usage: ResponseUsage | undefined;
  /** Whether the standard lets a contract document this status. */
  readonly isAllowed: boolean;
  readonly errors: readonly ListedError[];
  readonly headers: readonly string[];
  readonly violation: Violation<InTraffic>;
}

/** Compares a contract with what was seen. It leaves out what is waived. */
export function undocumentedIn(contract: Contract, observations: Observations): Undocumented[] {
  return contract.operations.flatMap((operation) => {
    const responses = observations.responsesOf(contract, operation);
    return [...responses.keys()]
      .sort()
      .flatMap((status) => compare(contract, operation, status, responses.get(status) as ObservedResponse) ?? []);
  });
}

function compare(
  contract: Contract,
  operation: Operation,
  status: string,
  observed: ObservedResponse,
): Undocumented | undefined {
  const { preset, waivers } = contract;
  const usage = operation.responses.find((response) => response.status === status);
  const errors = [...observed.errors.keys()]
    .sort()
    .map((key) => observed.errors.get(key) as ListedError)
    .filter((error) => !usage || unlistedViolations([error], usage, contract).length > 0);
  const violation = usage
    ? unlistedViolations(errors, usage, contract)[0]
    : statusViolation(operation, status, contract);
  if (!violation || preset.off.includes(violation.rule) || waivers.waive(violation.rule, [[usage ?? { operation }]]))
    return undefined;
  const isAllowed =
    isExplicit(status) && (isRuleOff(preset, 'guardia-status-standard') || isStandardStatus(status, contract));
  return { operation, status, usage, isAllowed, errors, headers: [...observed.headers], violation };
}
