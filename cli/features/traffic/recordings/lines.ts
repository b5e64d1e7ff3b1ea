import { LIMITS, overLimit } from './limits.ts';
import { type Chunks, Unreadable } from './recording.ts';

const OPEN_OBJECT = 0x7b;

/** `isEnded` is false for a last line that has no line break. */
type OnLine = (line: string, number: number, isEnded: boolean) => void;

/** Calls `onLine` for each line that is not blank, and adds the line's number to any error. */
export async function readLines(chunks: Chunks, onLine: OnLine): Promise<void> {
  let number = 1;
  let blank = 0;

  const takeLine = (line: string, isEnded: boolean) => {
    if (line.trim() !== '') {
      onLine(line, number, isEnded);
      blank = 0;
    } else blank += line.length + 1;
    if (blank > LIMITS.line) throw new Unreadable(overLimit('a run of blank lines', LIMITS.line));
    number++;
  };
  // Each line is decoded separately, so that a slice of it does not keep a whole chunk in memory.
  const takeLines = (bytes: Buffer, start: number, end: number, isEnded: boolean) => {
    requireWithinLimit(bytes[start], end - start);
    const endsInReturn = bytes[end - 1] === 0x0d && end > start;
    const text = bytes.toString('utf8', start, endsInReturn ? end - 1 : end);
    const lastStart = text.includes('\r') ? text.lastIndexOf('\r') + 1 : 0;
    if (lastStart > 0) for (const line of text.slice(0, lastStart - 1).split('\r')) takeLine(line, true);
    takeLine(text.slice(lastStart), isEnded || endsInReturn);
  };

  try {
    // The parts of a line that began in an earlier chunk.
    let parts: Buffer[] = [];
    let length = 0;
    for await (const chunk of chunks) {
      let start = 0;
      for (let end = chunk.indexOf(0x0a); end >= 0; end = chunk.indexOf(0x0a, start)) {
        if (length > 0) {
          takeLines(Buffer.concat([...parts, chunk.subarray(0, end)]), 0, length + end, true);
          [parts, length] = [[], 0];
        } else takeLines(chunk, start, end, true);
        start = end + 1;
      }
      if (start < chunk.length) parts.push(Buffer.from(chunk.subarray(start)));
      length += chunk.length - start;
      requireWithinLimit(parts[0]?.[0], length);
    }
    takeLines(Buffer.concat(parts), 0, length, false);
  } catch (error) {
    if (error instanceof Unreadable) error.place ??= `line ${number}`;
    throw error;
  }
}

/** A line of JSON may be longer than others, because it may hold a body. */
function requireWithinLimit(firstByte: number | undefined, length: number): void {
  const limit = firstByte === OPEN_OBJECT ? LIMITS.body : LIMITS.line;
  if (length > limit) throw new Unreadable(overLimit('it', limit));
}
