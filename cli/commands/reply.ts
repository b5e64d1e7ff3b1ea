import type { Reply } from '../features/reply.ts';
import { hasOutgrownHeap } from '../files/heap.ts';
import { note, print, printLines } from '../output/terminal.ts';

/** Every note on how the input was read is printed here, once. */
export function printNotes(notes: readonly string[]): void {
  // The run that starts again prints its own.
  if (hasOutgrownHeap()) return;
  for (const text of new Set(notes)) note(text);
}

export async function printReply({ lines = [], text = '', notes = [], exitCode = 0 }: Reply): Promise<number> {
  printNotes(notes);
  await printLines(lines);
  await print(text);
  return exitCode;
}
