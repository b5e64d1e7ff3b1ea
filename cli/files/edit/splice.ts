import type { Path } from '../../../functions/document/node.ts';

/** Every path is one in the file as it is, before any patch. */
export interface Patch {
  readonly path: Path;
  /**
   * Any JSON. A mapping is merged into the one that is there, at every depth, and a list gives the elements that are
   * not there yet. Anything else takes the place of the old value. Mappings that `path` lacks are made.
   */
  readonly value?: unknown;
  /**
   * Deletes the member or element, and voids the patches at and under its path. If a patch to its parent gives the same
   * key, that takes its place.
   */
  readonly remove?: true;
}

/** Offsets are UTF-16 units of the decoded text, which has no byte-order mark. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
export const deletion = (start: number, end: number): Splice => ({ start, end, text: '' });

/** In the order of the text, with those that touch made one. Insertions at one offset keep their order. */
export function joined(splices: readonly Splice[]): Splice[] {
  const result: Splice[] = [];
  for (const splice of [...splices].sort((left, right) => left.start - right.start)) {
    const last = result.at(-1);
    if (!last || last.end < splice.start) result.push(splice);
    else
      result.splice(-1, 1, { start: last.start, end: Math.max(last.end, splice.end), text: last.text + splice.text });
  }
  return result;
}

/** `splices` are in order, and apart. */
export function spliced(text: string, splices: readonly Splice[]): string {
  const pieces = splices.map((splice, index) => text.slice(splices[index - 1]?.end ?? 0, splice.start) + splice.text);
  return pieces.join('') + text.slice(splices.at(-1)?.end ?? 0);
}
