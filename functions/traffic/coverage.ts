import type { ListedError } from '../contract/declared-errors.ts';
import type { Contract, Operation } from '../contract/model.ts';
import { remember } from '../remember.ts';
import { isExplicit } from '../status.ts';
import { errorsListedBy } from './checks/documented.ts';

/** How often an operation returned one status, and with which errors. */
export interface StatusCoverage {
  count: number;
  /** The declared errors of the response that were actually returned. */
  readonly errors: Set<ListedError>;
}

export interface Share {
  readonly seen: number;
  readonly total: number;
}

/** Records which documented statuses and declared errors occurred. It keeps no text from a recording. */
export class TrafficCoverage {
  private readonly seen = new Map<Operation, Map<number, StatusCoverage>>();

  constructor(private readonly contracts: readonly Contract[]) {}

  see(operation: Operation, status: number, errors: readonly ListedError[]): void {
    const statuses = remember(this.seen, operation, () => new Map<number, StatusCoverage>());
    const seen = remember(statuses, status, () => ({ count: 0, errors: new Set<ListedError>() }));
    seen.count++;
    for (const error of errors) seen.errors.add(error);
  }

  of(operation: Operation): ReadonlyMap<number, StatusCoverage> | undefined {
    return this.seen.get(operation);
  }

  /** Counts the documented statuses and errors, and how many of them occurred. Ranges and `default` are left out. */
  shares(): { readonly statuses: Share; readonly errors: Share } {
    const statuses = { seen: 0, total: 0 };
    const errors = { seen: 0, total: 0 };
    for (const contract of this.contracts) {
      for (const usage of contract.operations.flatMap(({ responses }) => responses)) {
        if (!isExplicit(usage.status)) continue;
        const seen = this.of(usage.operation)?.get(Number(usage.status));
        statuses.total++;
        if (seen) statuses.seen++;
        errors.total += errorsListedBy(usage, contract).length;
        errors.seen += seen?.errors.size ?? 0;
      }
    }
    return { statuses, errors };
  }
}
