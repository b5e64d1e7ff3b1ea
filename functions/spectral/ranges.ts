import { Lines, type Range } from '../document/lines.ts';
import type { Path } from '../document/node.ts';
import type { Outline } from '../document/outline.ts';
import type { LocatedDocument, SpectralDocument } from './inventory.ts';

/** Gives Spectral the same ranges that our command reports. Its own ranges cover a whole block and are slow to find. */
export function withOurRanges(source: string | null, data: unknown, text: string, outline: Outline): LocatedDocument {
  let lines: Lines | undefined;
  const getRangeForJsonPath = (path: Path) => {
    lines ??= new Lines(text);
    return outline.rangeOf(path, lines);
  };
  return { source, data, getRangeForJsonPath };
}

/** For a document that only Spectral's parser can read, shortens each of Spectral's ranges to its first line. */
export function withFirstLines(document: SpectralDocument, text: string): LocatedDocument {
  const lines = new Lines(text);
  const firstLineOf = ({ start, end }: Range): Range => {
    if (start.line === end.line) return { start, end };
    const [from, to] = [lines.start(start.line), lines.end(start.line)];
    return text === '' ? { start, end: start } : lines.range(to - text.slice(from, to).trimStart().length, to);
  };
  const getRangeForJsonPath = (path: Path) => {
    const range = document.getRangeForJsonPath([...path], true);
    return range && firstLineOf(range);
  };
  return { source: document.source, data: document.data, getRangeForJsonPath };
}
