import { printable } from '../../functions/text/wording.ts';
import { inChunks } from '../files/chunks.ts';
import { beforeWriting, SUPERVISED } from '../files/heap.ts';
import { logText, withoutLogCommands } from './markup.ts';

/** Writes to stdout. It waits for a slow reader, and stops quietly if the pipe is closed. */
export async function print(pieces: Iterable<string> | string): Promise<void> {
  beforeWriting();
  for (const chunk of typeof pieces === 'string' ? [pieces] : inChunks(pieces)) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(chunk, resolve),
    );
    if (error?.code === 'EPIPE' || error?.code === 'ERR_STREAM_DESTROYED') return;
    if (error) throw error;
  }
}

/** Under GitHub Actions, escapes log commands in plain text or JSON, because it may quote a contract. */
export function* forLog(pieces: Iterable<string>): Iterable<string> {
  if (process.env.GITHUB_ACTIONS !== 'true') yield* pieces;
  else for (const piece of pieces) yield withoutLogCommands(piece);
}

/** Prints lines with control characters escaped, because they may quote a contract or a registry. */
export function printLines(lines: readonly string[]): Promise<void> {
  return print(forLog(lines.map((line) => `${printable(line)}\n`)));
}

/** One line on stderr. */
export function note(message: string): void {
  process.stderr.write(`guardia-oas-lint: ${logText(message)}\n`);
}

export function usesColour(): boolean {
  return process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/**
 * Returns a callback that shows a long run's progress on one terminal line and erases it at the end. Returns undefined
 * if stderr is not a terminal.
 */
export function progressLine(
  describe = (done: number, total: number) => `Linting ${done} of ${total} files`,
): ((done: number, total: number) => void) | undefined {
  const isTerminal = process.stderr.isTTY || process.env[SUPERVISED] === 'true';
  if (!isTerminal || process.env.TERM === 'dumb') return undefined;
  let due = Date.now() + 500;
  return (done, total) => {
    if (done === total) process.stderr.write('\r\x1b[K');
    else if (Date.now() >= due) {
      due = Date.now() + 100;
      // The cursor goes back, so that an error overwrites the line.
      process.stderr.write(`\x1b[K${describe(done, total)}\r`);
    }
  };
}
