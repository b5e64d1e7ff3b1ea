import { Lines, type Range } from '../document/lines.ts';
import type { Path } from '../document/node.ts';
import type { Outline } from '../document/outline.ts';
import type { LocatedDocument, SpectralDocument } from './inventory.ts';

/** Spectral would underline a whole block, and scan every mapping on the way to it. This gives it the command's ranges. */
export function withOurRanges(source: string | null, data: unknown, text: string, outline: Outline): LocatedDocument {
  let lines: Lines | undefined;
  const getRangeForJsonPath = (path: Path) => {
    lines ??= new Lines(text);
    return outline.rangeOf(path, lines);
  };
  return { source, data, getRangeForJsonPath };
}

/** For a document that only Spectral's parser reads: the line on which Spectral's range starts. */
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
