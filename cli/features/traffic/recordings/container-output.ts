// Removes what Docker and Kubernetes add to the lines that a container prints.
import { stripVTControlCharacters } from 'node:util';
import { LIMITS, overLimit } from './limits.ts';
import { Unreadable } from './recording.ts';

/** Matches `web-1  | ` from Compose or `[pod/web/app] ` from kubectl, a timestamp, and a node log's `stdout F `. */
const PREFIX =
  /^(?:[\w.-]+ +\| |\[pod\/[^\]\s]+\] )?(?:\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+) (?:(?<stream>stdout|stderr) (?<tag>[FP])(?: |$))?)?/;

/** A line without its colours and prefix. `stream` is set if the line may be one part of a longer one. */
export function withoutPrefix(line: string): { text: string; stream?: string; isPartial?: boolean } {
  if (line.startsWith('{')) return { text: line };
  const plain = line.includes('\x1b') ? stripVTControlCharacters(line) : line;
  const { 0: prefix, groups } = PREFIX.exec(plain) as RegExpExecArray;
  return { text: plain.slice(prefix.length), stream: groups?.stream, isPartial: groups?.tag === 'P' };
}

/** Joins the parts into which a container runtime splits a line of over 16 KiB. */
export class SplitLines {
  readonly #starts = new Map<string, string>();

  /** Returns the whole line, or undefined if more of it follows. */
  join(stream: string, part: string, isPartial = false): string | undefined {
    const text = (this.#starts.get(stream) ?? '') + part;
    if (text.length > LIMITS.body) throw new Unreadable(overLimit('it', LIMITS.body));
    if (!isPartial) this.#starts.delete(stream);
    else this.#starts.set(stream, text);
    return isPartial ? undefined : text;
  }

  /** Returns the lines that never ended. */
  rest(): string[] {
    return [...this.#starts.values()];
  }
}
