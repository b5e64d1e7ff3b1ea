import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { filesUnlikelyToFit, initialHeapFlags, STEP_MARK, type Step, SUPERVISED } from '../files/heap.ts';
import { cannotFit, outOfHeap } from '../files/heap-error.ts';
import { entryScript } from '../files/installation.ts';
import { absolute, shown } from '../files/paths.ts';
import { standardInputRead } from '../files/workspace.ts';
import { remove, SIGNALS } from '../files/write/save.ts';
import { note } from '../output/terminal.ts';

/** How our own lines on stderr start: a note, or the progress line. */
const OUR_TEXT = ['guardia-oas-lint: ', '\x1b[K', '\r'];
const OUT_OF_HEAP = /out of memory|Last few GCs|invalid (?:table )?size/;

/**
 * Runs the command again in a child process and returns its exit code. If V8 runs out of memory, one line replaces its
 * crash dump.
 */
export async function supervise(argv: readonly string[]): Promise<number> {
  const tight = filesUnlikelyToFit();
  // Only give up early on a named file. A file that is merely referenced may never be read in full.
  const tooLarge = tight && argv.map((word) => absolute(word)).find((file) => tight.has(file) && cannotFit(file));
  if (tooLarge) {
    note(outOfHeap(tooLarge, tight));
    return 2;
  }
  // Near the heap limit, incremental garbage collection only delays the crash.
  return inChild([...process.execArgv, ...(tight ? ['--no-incremental-marking'] : initialHeapFlags())], argv);
}

async function inChild(flags: readonly string[], argv: readonly string[]): Promise<number> {
  const input = standardInputRead();
  const child = spawn(process.execPath, [...flags, entryScript('process'), ...argv], {
    env: { ...process.env, [SUPERVISED]: String(process.stderr.isTTY === true) },
    stdio: [input ? 'pipe' : 'inherit', 'inherit', 'pipe'],
  });
  child.stdin?.on('error', () => {}).end(input);
  const log = new ChildLog();
  child.stderr?.setEncoding('utf8').on('data', (text: string) => log.add(text));
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      child.kill(signal);
      process.kill(process.pid, signal);
    });
  }

  const [status, signal] = (await once(child, 'close')) as [number | null, NodeJS.Signals | null];
  if (status !== null && status <= 2) {
    process.stderr.write(log.buffered);
    return status;
  }
  remove(log.created);
  if (OUT_OF_HEAP.test(log.buffered)) note(outOfHeap(log.likelyCause, log.sizes));
  else if (signal === 'SIGKILL')
    note(
      `${shown(log.likelyCause)}: the run was killed, most likely because the machine or container ran out of memory.`,
    );
  else {
    process.stderr.write(log.buffered);
    note(`${shown(log.likelyCause)}: the run ended with ${signal ?? `exit code ${status}`}.`);
  }
  return 2;
}

/**
 * Splits the child's stderr. It records progress steps, forwards our own notes, and buffers the rest until the child
 * exits.
 */
class ChildLog {
  readonly sizes = new Map<string, number>();
  /** The files that the child created. If it crashes, the parent removes them. */
  readonly created: string[] = [];
  private readonly underWay = new Set<string>();
  private others = '';
  private unfinished = '';

  add(text: string): void {
    const lines = (this.unfinished + text).split(/(?<=[\r\n])/);
    this.unfinished = /[\r\n]$/.test(text) ? '' : (lines.pop() as string);
    // The sequence that clears the progress line has no line ending, so it is forwarded at once.
    if (this.unfinished === '\x1b[K') [lines[lines.length], this.unfinished] = [this.unfinished, ''];
    for (const line of lines) {
      const [words = '', step] = line.split(STEP_MARK);
      if (OUR_TEXT.some((start) => words.startsWith(start))) process.stderr.write(words);
      else this.others += words;
      if (step) this.record(JSON.parse(step));
    }
  }

  get buffered(): string {
    return this.others + this.unfinished;
  }

  /**
   * The file to blame for a crash: the largest contract that was being linted, or else the largest file that was read.
   */
  get likelyCause(): string {
    const suspects = [...(this.underWay.size > 0 ? this.underWay : this.sizes.keys())];
    return suspects.sort((left, right) => (this.sizes.get(right) ?? 0) - (this.sizes.get(left) ?? 0))[0] ?? 'The input';
  }

  private record(step: Step): void {
    if (step[0] === 'reads') this.sizes.set(step[1], step[2]);
    else if (step[0] === 'creates') this.created.push(step[1]);
    else if (step[0] === 'starts') this.underWay.add(step[1]);
    else this.underWay.delete(step[1]);
  }
}
