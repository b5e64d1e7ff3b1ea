import { setImmediate as nextTurn } from 'node:timers/promises';

/** A message takes up to this many turns of the event loop from the pipe to its handler. */
const TURNS_TO_ARRIVE = 3;
const WAIT_FRACTION = 1 / 10;
const MIN_WAIT_WHILE_TYPING_MS = 25;
const MAX_WAIT_MS = 300;

class RunCancelled extends Error {}

/**
 * Runs one piece of work at a time, and once for all that has happened meanwhile. It first waits for more edits, for a
 * share of what the last run took: nothing for a small contract. Edits that overtake a run show a burst, and wait longer.
 */
export class Debouncer {
  private messageCount = 0;
  private isDue = false;
  private wait = 0;
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private isStopped = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Something has come from the editor, so more may be on its way. */
  noteMessage(): void {
    this.messageCount++;
  }

  schedule(): void {
    this.isDue = true;
    clearTimeout(this.timer);
    if (this.running || this.isStopped) return;
    if (this.wait < 1) this.start();
    else this.timer = setTimeout(() => this.start(), this.wait);
  }

  /** Runs once more without waiting, after a run that is under way, and until nothing is due. */
  async runNow(): Promise<void> {
    await this.running;
    await this.start();
    while ((this.isDue || this.running) && !this.isStopped) await this.start();
  }

  /** Takes in the messages that are waiting, and ends the run if one of them asks for another. */
  readonly pause = async (): Promise<void> => {
    await this.drain();
    if (this.isDue || this.isStopped) throw new RunCancelled();
  };

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  /** The run tells how long its urgent part took. */
  recordDuration(milliseconds: number): void {
    this.wait = Math.min(milliseconds * WAIT_FRACTION, MAX_WAIT_MS);
  }

  private start(): Promise<void> {
    clearTimeout(this.timer);
    this.running ??= this.run().finally(() => {
      this.running = undefined;
      if (this.isDue) this.schedule();
    });
    return this.running;
  }

  private async run(): Promise<void> {
    await this.drain();
    if (this.isStopped) return;
    this.isDue = false;
    const start = performance.now();
    try {
      await this.work();
    } catch (error) {
      if (!(error instanceof RunCancelled)) this.onError(error);
      else this.wait = Math.min(Math.max(performance.now() - start, MIN_WAIT_WHILE_TYPING_MS), MAX_WAIT_MS);
    }
  }

  private async drain(): Promise<void> {
    for (let quiet = 0; quiet < TURNS_TO_ARRIVE; ) {
      const before = this.messageCount;
      await nextTurn();
      quiet = this.messageCount === before ? quiet + 1 : 0;
    }
  }
}
