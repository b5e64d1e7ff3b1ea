import { setImmediate as nextTurn } from 'node:timers/promises';

/** A message needs up to this many turns of the event loop to get from the pipe to its handler. */
const TURNS_TO_ARRIVE = 3;
const WAIT_FRACTION = 1 / 10;
const MIN_WAIT_WHILE_TYPING_MS = 25;
const MAX_WAIT_MS = 300;

class RunCancelled extends Error {}

/**
 * Runs `work` after edits, one run at a time. Edits that arrive before a run starts share that run.
 * Before a run it waits for a tenth of the last run's duration, so a small contract is linted at once. An edit during a
 * run cancels that run and lengthens the wait, because the user is probably still typing.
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

  /** Records that input has arrived from the editor, so that `drain` keeps waiting for more. */
  noteMessage(): void {
    this.messageCount++;
  }

  /** Asks for a run after the current wait. A run in progress is cancelled at its next `pause`. */
  schedule(): void {
    this.isDue = true;
    clearTimeout(this.timer);
    if (this.running || this.isStopped) return;
    if (this.wait < 1) this.start();
    else this.timer = setTimeout(() => this.start(), this.wait);
  }

  /** Waits for any run in progress, then runs without delay, and repeats until no further run is due. */
  async runNow(): Promise<void> {
    await this.running;
    await this.start();
    while ((this.isDue || this.running) && !this.isStopped) await this.start();
  }

  /** Lets pending messages be handled, and cancels the current run by throwing if one of them scheduled another. */
  readonly pause = async (): Promise<void> => {
    await this.drain();
    if (this.isDue || this.isStopped) throw new RunCancelled();
  };

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  /** Sets the next wait from the time that it took to lint the open files. */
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

  /** Yields to the event loop until no message has arrived for a few turns. */
  private async drain(): Promise<void> {
    for (let quiet = 0; quiet < TURNS_TO_ARRIVE; ) {
      const before = this.messageCount;
      await nextTurn();
      quiet = this.messageCount === before ? quiet + 1 : 0;
    }
  }
}
