import { exchangeOfRecord } from './json-lines.ts';
import { readLines } from './lines.ts';
import { exchangeOfRequestLine } from './logged-exchange.ts';
import { type Chunks, type OnExchange, Unreadable } from './recording.ts';

/** Matches `[time] "request" status size`, which all supported formats share. Any fields may come before or after. */
const LINE = / \[\d[^\][]{9,40}\] "([^"\\]*(?:\\.[^"\\]*)*)" (\d{3}|-) (?:\d+|-)(?=\s|$)/;

export function hasLogLine(text: string): boolean {
  return text.split('\n', 20).some((line) => /^[^\s"{#]/.test(line) && LINE.test(line));
}

export async function readAccessLog(chunks: Chunks, onExchange: OnExchange): Promise<void> {
  let hasBegun = false;
  await readLines(chunks, (line, number, isEnded) => {
    const recorded = line.startsWith('{') && exchangeOfRecord(parsed(line), number);
    const fields = recorded ? null : LINE.exec(line);
    if (!recorded && !isEnded && (fields ? endsInQuotes(line) : hasBegun))
      throw new Unreadable('the recording is cut short');
    if (!recorded && !fields)
      throw new Unreadable(
        `it is ${hasBegun ? 'not a line of' : 'neither a HAR nor'} an access log in the common or combined format`,
      );
    onExchange(recorded || exchangeOfRequestLine(fields?.[1] as string, fields?.[2]), number);
    hasBegun = true;
  });
}

function parsed(line: string) {
  try {
    return JSON.parse(line);
  } catch {
    throw new Unreadable('it is not valid JSON');
  }
}

function endsInQuotes(line: string): boolean {
  return line.replace(/\\./g, '').split('"').length % 2 === 0;
}
