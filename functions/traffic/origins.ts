import type { Contract } from '../contract/model.ts';
import type { BodyOutcome } from './exchange-result.ts';
import { type Capacity, detached, MOST_FINDINGS, Tally } from './tally.ts';

/** The limits on how many unconfirmed and confirmed origins we remember. */
const MOST_WAITING = 5000;
const MOST_CONFIRMED = 100_000;

/** The counts and violations of a group of exchanges: those of the API, or those of one unconfirmed origin. */
export class BufferedFindings {
  exchanges = 0;
  readonly contracts = new Set<Contract>();
  readonly bodies: Record<BodyOutcome, number> = {
    'not-needed': 0,
    checked: 0,
    'too-large': 0,
    'not-recorded': 0,
    cut: 0,
  };
  readonly tally: Tally;

  constructor(capacity?: Capacity) {
    this.tally = new Tally(capacity);
  }

  absorb(other: BufferedFindings): void {
    this.exchanges += other.exchanges;
    for (const contract of other.contracts) this.contracts.add(contract);
    for (const outcome of Object.keys(this.bodies) as BodyOutcome[]) this.bodies[outcome] += other.bodies[outcome];
    this.tally.absorb(other.tally);
  }
}

/**
 * We only know that a host such as localhost:3000 serves this API once a request to it matches an operation. That may
 * be its last request, so until then we buffer its findings.
 */
export class Origins {
  readonly waiting = new Map<string, BufferedFindings>();
  /** Whether an exchange of the API may have been skipped because a limit was reached. */
  hasTooManyOrigins = false;
  private readonly confirmed = new Set<string>();
  private readonly capacity: Capacity = { left: MOST_FINDINGS };
  private hasDropped = false;
  private hasForgotten = false;

  constructor(private readonly api: BufferedFindings) {}

  confirm(origin: string): void {
    if (this.confirmed.has(origin)) return;
    const buffer = this.waiting.get(origin);
    if (buffer) this.api.absorb(buffer);
    this.waiting.delete(origin);
    this.hasTooManyOrigins ||= this.hasDropped && !buffer;
    if (this.confirmed.size < MOST_CONFIRMED) this.confirmed.add(detached(origin));
    else this.hasForgotten = true;
  }

  /** Returns the buffer for an exchange that matches no operation, or undefined if too many origins are waiting. */
  bufferOf(origin: string): BufferedFindings | undefined {
    if (this.confirmed.has(origin)) return this.api;
    this.hasTooManyOrigins ||= this.hasForgotten;
    if (!this.waiting.has(origin)) {
      // After one origin is dropped we accept no new ones, because we may already have dropped their first exchanges.
      this.hasDropped ||= this.waiting.size >= MOST_WAITING;
      if (!this.hasDropped) this.waiting.set(detached(origin), new BufferedFindings(this.capacity));
    }
    return this.waiting.get(origin);
  }
}
