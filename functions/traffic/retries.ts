import type { RetryStandard } from '../preset.ts';
import type { Retry } from '../registry/definition.ts';
import { count } from '../text/wording.ts';
import type { InTraffic, Violation } from '../violation.ts';
import { type Attempt, attemptOf } from './attempt.ts';
import type { Exchange } from './exchange.ts';

/** Recorders write an entry when its response ends, so we sort entries by send time within a window of this size. */
const WINDOW = 1000;
/** We track at least this many failing requests at once, and at most twice as many. */
const MOST_CHAINS = 10_000;
/**
 * The tolerance for a retry that seems early, in milliseconds. A timer may fire a little early, and a client sees the
 * headers before the recorder sees the end of the response.
 */
const SLACK = 25;

/** The failed attempts of one request since its last success. */
interface Chain {
  attempts: number;
  /** It is 0 if the server chose that wait with Retry-After. */
  firstWait: number;
  sent: number;
  ended: number;
  status: number;
  notBefore: number;
  isFinal: boolean;
}

/** Checks how one client retries failed requests. `Tag` is any data that the caller wants back with a violation. */
export class Retries<Tag> {
  /** The number of exchanges that were not checked because they have no timestamp. */
  untimed = 0;
  /** The number of failed requests dropped to limit memory. A later retry of one counts as a first attempt. */
  forgotten = 0;
  readonly #standard: RetryStandard | undefined;
  readonly #report: (violation: Violation<InTraffic>, tag: Tag) => void;
  #waiting: { readonly attempt: Attempt; readonly tag: Tag }[] = [];
  #recent = new Map<number, Chain>();
  #older = new Map<number, Chain>();

  constructor(standard: RetryStandard | undefined, report: (violation: Violation<InTraffic>, tag: Tag) => void) {
    this.#standard = standard;
    this.#report = report;
  }

  /** Call this for every exchange of an operation, whatever its status. `retry` is the retry condition of its error. */
  see(exchange: Exchange, retry: Retry | undefined, tag: Tag): void {
    const attempt = attemptOf(exchange, retry);
    if (!attempt) this.untimed++;
    else if (this.#waiting.push({ attempt, tag }) >= 2 * WINDOW) this.#checkAllBut(WINDOW);
  }

  /** Checks the remaining attempts and forgets the client. Call it after each recording. */
  end(): void {
    this.#checkAllBut(0);
    this.#recent.clear();
    this.#older.clear();
  }

  #checkAllBut(kept: number): void {
    const sorted = this.#waiting.sort((a, b) => a.attempt.sent - b.attempt.sent);
    this.#waiting = sorted.splice(sorted.length - kept);
    for (const { attempt, tag } of sorted) this.#check(attempt, tag);
  }

  #check(attempt: Attempt, tag: Tag): void {
    const { key, sent, ended, status, notBefore, isFinal } = attempt;
    const chain = this.#recent.get(key) ?? this.#older.get(key);
    if (!chain) {
      // A request with no response may have been cancelled, so it does not start a chain.
      if (status >= 400) this.#keep(key, { attempts: 1, firstWait: 0, sent, ended, status, notBefore, isFinal });
      return;
    }
    // A request that was sent before the previous response ended is concurrent, and not a retry.
    if (sent >= chain.ended) {
      if (++chain.attempts === 2 && !chain.notBefore) chain.firstWait = sent - chain.ended;
      const violation = violationOf(chain, sent, this.#standard);
      if (violation) this.#report({ rule: 'guardia-traffic-retry', status: String(chain.status), ...violation }, tag);
      chain.sent = sent;
    }
    this.#older.delete(key);
    if (status >= 100 && status < 400) {
      this.#recent.delete(key);
      return;
    }
    if (status >= 400 && ended >= chain.ended) Object.assign(chain, { status, notBefore, isFinal });
    chain.ended = Math.max(chain.ended, ended);
    this.#keep(key, chain);
  }

  /** Stores a chain. When the recent chains reach the limit, they replace the older ones, which are dropped. */
  #keep(key: number, chain: Chain): void {
    if (this.#recent.set(key, chain).size < MOST_CHAINS) return;
    this.forgotten += this.#older.size;
    this.#older = this.#recent;
    this.#recent = new Map();
  }
}

/** No message states how long the client should have waited, because that would reveal a header's value. */
function violationOf(
  { attempts, firstWait, status, ...last }: Chain,
  sent: number,
  standard: RetryStandard | undefined,
): Pick<Violation<InTraffic>, 'subject' | 'message'> | undefined {
  const repeated = `The client repeated a request that failed with ${status}`;
  if (last.isFinal) {
    const message = `${repeated}, though that error's retry is "never". Do not repeat it, or change its retry in the registry.`;
    return { subject: 'never', message };
  }
  if (sent + SLACK < last.notBefore) {
    const message = `${repeated} before its Retry-After had passed. Wait as long as that header says.`;
    return { subject: 'retry-after', message };
  }
  if (!standard) return undefined;
  // A client that waits as long as Retry-After says has no backoff of its own to judge.
  const isLast = attempts === standard.attempts && attempts > 2 && !last.notBefore;
  if (isLast && sent - last.ended < firstWait * standard.growth) {
    const message = `${repeated} without backing off: the wait before attempt ${attempts} was under ${standard.growth} times the first. Make each wait longer than the last.`;
    return { subject: 'back-off', message };
  }
  if (attempts > standard.attempts && sent + SLACK - last.sent < standard.pauseSeconds * 1000) {
    const message = `${repeated} after ${count(standard.attempts, 'attempt')}, within ${standard.pauseSeconds} s of the last. Break the circuit, and test it at most every ${standard.pauseSeconds} s.`;
    return { subject: 'circuit', message };
  }
  return undefined;
}
