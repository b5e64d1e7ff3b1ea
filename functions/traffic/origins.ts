import type { Contract } from '../contract/model.ts';
import type { BodyOutcome } from './exchange-result.ts';
import { type Capacity, detached, MOST_FINDINGS, Tally } from './tally.ts';

/** The most origins that wait to be confirmed, and the most that are known to be. */
const MOST_WAITING = 5000;
const MOST_CONFIRMED = 100_000;

/** What some exchanges came to. */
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
 * The origins that are the API's only if an exchange of theirs matches an operation. That may be their last, so what
 * the earlier ones came to waits in a ledger of its own.
 */
export class Origins {
  readonly waiting = new Map<string, BufferedFindings>();
  /** An exchange for which there was no room may have been the API's. */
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

  /** Where an exchange that matches no operation counts. Undefined if there is no room for its origin. */
  bufferOf(origin: string): BufferedFindings | undefined {
    if (this.confirmed.has(origin)) return this.api;
    this.hasTooManyOrigins ||= this.hasForgotten;
    if (!this.waiting.has(origin)) {
      // Room that comes free stays unused: the origin that took it might be one whose first exchanges were dropped.
      this.hasDropped ||= this.waiting.size >= MOST_WAITING;
      if (!this.hasDropped) this.waiting.set(detached(origin), new BufferedFindings(this.capacity));
    }
    return this.waiting.get(origin);
  }
}
