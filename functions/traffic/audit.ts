import type { Contract, Operation } from '../contract/model.ts';
import type { Retry } from '../registry/definition.ts';
import { remember } from '../remember.ts';
import type { InTraffic, Violation } from '../violation.ts';
import { checkExchange, isFinalStatus } from './check-exchange.ts';
import { TrafficCoverage } from './coverage.ts';
import type { Exchange, Occurrence } from './exchange.ts';
import type { BodyOutcome } from './exchange-result.ts';
import type { Observations } from './observations.ts';
import { BufferedFindings, Origins } from './origins.ts';
import { isPageOrAsset } from './pages.ts';
import { Retries } from './retries.ts';
import { type Routed, Router, seemsPreflight, skipReason } from './routes.ts';
import { detached, type OccurrenceCount, type TallyEntry } from './tally.ts';

/** We count exchanges by origin for at most this many origins outside the API. */
const MOST_NAMED = 1000;

/** How many exchanges were checked or skipped. `total` is the sum of the next five fields. */
export interface ExchangeCounts {
  readonly total: number;
  readonly checked: number;
  readonly elsewhere: number;
  readonly preflights: number;
  readonly failed: number;
  /** Pages and assets that are served beside the API. */
  readonly pages: number;
  /** The origins outside the API, starting with the one that has the most exchanges. */
  readonly origins: readonly string[];
  /** The checked exchanges, counted by whether their body could be checked. */
  readonly bodies: Readonly<Record<BodyOutcome, number>>;
  /** Exchanges that the retry check skipped because they have no timestamp. */
  readonly untimed: number;
  /** Failed requests that the retry check dropped to limit its memory. */
  readonly forgotten: number;
  /** There were so many origins that some exchanges of the API may have been skipped. */
  readonly hasTooManyOrigins: boolean;
}

interface AttemptContext {
  readonly contract: Contract;
  readonly operation: Operation;
  readonly seen: OccurrenceCount;
}

/** Routes and checks every exchange of a `traffic` run. It keeps only totals, and never the exchanges themselves. */
export class Audit {
  readonly coverage: TrafficCoverage;
  /** Set this before the first exchange, to collect what the contract and the registry can learn. */
  observations: Observations | undefined;
  private readonly router: Router;
  private readonly api = new BufferedFindings();
  private readonly origins = new Origins(this.api);
  private readonly others = new Map<string, number>();
  private readonly skips = { failed: 0, preflight: 0, page: 0 };
  private readonly retries: Map<Contract['preset'], Retries<AttemptContext>> | undefined;
  private sequence = 0;

  constructor(
    private readonly contracts: readonly Contract[],
    servers: readonly string[],
    checksRetries: boolean,
    ignoreCase: boolean,
  ) {
    this.router = new Router(contracts, servers, ignoreCase);
    this.coverage = new TrafficCoverage(contracts);
    this.retries = checksRetries ? new Map() : undefined;
  }

  /** Checks one exchange, or counts it as skipped. `first` says where it is in the recording. */
  add(exchange: Exchange, first: Occurrence): void {
    const seen = { count: 1, first, sequence: ++this.sequence };
    const skip = skipReason(exchange) ?? (isFinalStatus(exchange.status) ? undefined : 'failed');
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
    if (isPageOrAsset(exchange, routed)) {
      this.skips.page++;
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
    const template = (operation ?? (exchange.status === 405 ? routed.sibling : undefined))?.path;
    if (template !== undefined) this.observations?.see({ contract, operation, template }, exchange, result);
    this.trackRetries(routed, exchange, result.retry, seen);
  }

  /** Call this after each recording. The retry check treats each recording as a separate client. */
  endRecording(): void {
    for (const retries of this.retries?.values() ?? []) retries.end();
  }

  tallyEntries(): TallyEntry[] {
    return this.api.tally.all();
  }

  /** Returns the contracts that no checked exchange belongs to. */
  idleContracts(): Contract[] {
    return this.contracts.filter((contract) => !this.api.contracts.has(contract));
  }

  exchangeCounts(): ExchangeCounts {
    const { failed, preflight: preflights, page: pages } = this.skips;
    const { exchanges: checked, bodies } = this.api;
    const waiting = [...this.origins.waiting].map(([origin, { exchanges }]) => [origin, exchanges] as const);
    const busiest = [...this.others, ...waiting].sort((left, right) => right[1] - left[1]);
    const retries = [...(this.retries?.values() ?? [])];
    return {
      total: this.sequence,
      checked,
      elsewhere: this.sequence - checked - preflights - failed - pages,
      pages,
      preflights,
      failed,
      origins: [...new Set(busiest.map(([origin]) => origin))],
      bodies,
      untimed: retries.reduce((sum, { untimed }) => sum + untimed, 0),
      forgotten: retries.reduce((sum, { forgotten }) => sum + forgotten, 0),
      hasTooManyOrigins: this.origins.hasTooManyOrigins,
    };
  }

  /** Returns the buffer that collects this exchange's results, or undefined if the exchange is outside the API. */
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
