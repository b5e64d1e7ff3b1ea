import type { Contract, Operation } from '../contract/model.ts';
import type { Retry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import type { InTraffic, Violation } from '../violation.ts';
import { type BodyOutcome, checkExchange, isFinalStatus } from './check-exchange.ts';
import { Coverage } from './coverage.ts';
import type { Exchange, Occurrence } from './exchange.ts';
import { BufferedFindings, Origins } from './origins.ts';
import { Retries } from './retries.ts';
import { type Routed, Router, seemsPreflight, skipped } from './routes.ts';
import { detached, type OccurrenceCount, type TallyEntry } from './tally.ts';

/** The most origins outside the API that are counted one by one. */
const MOST_NAMED = 1000;

/** What became of every exchange: `total` is the sum of the next four. */
export interface ExchangeCounts {
  readonly total: number;
  readonly checked: number;
  readonly elsewhere: number;
  readonly preflights: number;
  readonly failed: number;
  /** Of the exchanges outside the API, the busiest first. */
  readonly origins: readonly string[];
  /** Of the checked exchanges. */
  readonly bodies: Readonly<Record<BodyOutcome, number>>;
  /** Those whose retries could not be judged. */
  readonly untimed: number;
  readonly forgotten: number;
  /** There were too many origins to tell which are the API's. */
  readonly hasTooManyOrigins: boolean;
}

interface AttemptContext {
  readonly contract: Contract;
  readonly operation: Operation;
  readonly seen: OccurrenceCount;
}

/** Routes and judges the exchanges of a run, and keeps only what they add up to. */
export class Audit {
  readonly coverage: Coverage;
  private readonly router: Router;
  private readonly api = new BufferedFindings();
  private readonly origins = new Origins(this.api);
  private readonly others = new Map<string, number>();
  private readonly skips = { failed: 0, preflight: 0 };
  private readonly retries: Map<Contract['preset'], Retries<AttemptContext>> | undefined;
  private sequence = 0;

  constructor(
    private readonly contracts: readonly Contract[],
    servers: readonly string[],
    checksRetries: boolean,
  ) {
    this.router = new Router(contracts, servers);
    this.coverage = new Coverage(contracts);
    this.retries = checksRetries ? new Map() : undefined;
  }

  add(exchange: Exchange, first: Occurrence): void {
    const seen = { count: 1, first, sequence: ++this.sequence };
    const skip = skipped(exchange) ?? (isFinalStatus(exchange.status) ? undefined : 'failed');
    if (skip) {
      this.skips[skip]++;
      if (skip === 'failed' && this.retries) this.trackRetries(this.router.route(exchange), exchange, undefined, seen);
      return;
    }
    const routed = this.router.route(exchange);
    if (seemsPreflight(exchange, routed)) {
      this.skips.preflight++;
      return;
    }
    const { contract, operation } = routed;
    const buffer = this.bufferOf(routed);
    if (!contract || !buffer) {
      this.countOther(routed.origin);
      return;
    }
    const result = checkExchange(contract, operation, exchange, routed.maskedPath, routed.sibling);
    buffer.exchanges++;
    buffer.contracts.add(contract);
    buffer.bodies[result.body]++;
    for (const violation of result.violations) buffer.tally.add({ contract, operation }, violation, seen);
    if (operation) this.coverage.see(operation, exchange.status, result.seen);
    this.trackRetries(routed, exchange, result.retry, seen);
  }

  /** Each recording is of a client of its own. */
  endRecording(): void {
    for (const retries of this.retries?.values() ?? []) retries.end();
  }

  tallyEntries(): TallyEntry[] {
    return this.api.tally.all();
  }

  /** Those that no checked exchange came to. */
  idleContracts(): Contract[] {
    return this.contracts.filter((contract) => !this.api.contracts.has(contract));
  }

  exchangeCounts(): ExchangeCounts {
    const { failed, preflight: preflights } = this.skips;
    const { exchanges: checked, bodies } = this.api;
    const waiting = [...this.origins.waiting].map(([origin, { exchanges }]) => [origin, exchanges] as const);
    const busiest = [...this.others, ...waiting].sort((left, right) => right[1] - left[1]);
    const retries = [...(this.retries?.values() ?? [])];
    return {
      total: this.sequence,
      checked,
      elsewhere: this.sequence - checked - preflights - failed,
      preflights,
      failed,
      origins: [...new Set(busiest.map(([origin]) => origin))],
      bodies,
      untimed: retries.reduce((sum, { untimed }) => sum + untimed, 0),
      forgotten: retries.reduce((sum, { forgotten }) => sum + forgotten, 0),
      hasTooManyOrigins: this.origins.hasTooManyOrigins,
    };
  }

  private bufferOf({ belongs, origin, operation }: Routed): BufferedFindings | undefined {
    if (belongs === 'no') return undefined;
    if (belongs === 'if-confirmed' && !operation) return this.origins.bufferOf(origin);
    if (belongs === 'if-confirmed') this.origins.confirm(origin);
    return this.api;
  }

  private countOther(origin: string): void {
    const count = this.others.get(origin);
    if (count !== undefined) this.others.set(origin, count + 1);
    else if (this.others.size < MOST_NAMED) this.others.set(detached(origin), 1);
  }

  private trackRetries(
    { contract, operation }: Routed,
    exchange: Exchange,
    retry: Retry | undefined,
    seen: OccurrenceCount,
  ): void {
    if (!this.retries || !contract || !operation) return;
    const start = () =>
      new Retries<AttemptContext>(contract.preset.retries, (violation, tag) => this.addRetry(violation, tag));
    remember(this.retries, contract.preset, start).see(exchange, retry, { contract, operation, seen });
  }

  private addRetry(violation: Violation<InTraffic>, { contract, operation, seen }: AttemptContext): void {
    const usage = operation.responses.find(({ status }) => status === violation.status) ?? { operation };
    const waived = contract.waivers.waive(violation.rule, [[usage]]);
    const message = `${operation.name}: ${violation.message}`;
    this.api.tally.add({ contract, operation }, { ...violation, message, waived }, seen);
  }
}
