import type { Reply } from '../features/reply.ts';
import { hasOutgrownHeap } from '../files/heap.ts';
import { note, print, printLines } from '../output/terminal.ts';

/** Prints notes about how the input was read to stderr, without repeats. */
export function printNotes(notes: readonly string[]): void {
  // The command is about to restart in a child process, which prints the same notes.
  if (hasOutgrownHeap()) return;
  for (const text of new Set(notes)) note(text);
}

/** Prints what a feature returned, and returns its exit code. */
export async function printReply({ lines = [], text = '', notes = [], exitCode = 0 }: Reply): Promise<number> {
  printNotes(notes);
  await printLines(lines);
  await print(text);
  return exitCode;
}
