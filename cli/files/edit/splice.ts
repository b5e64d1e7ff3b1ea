import type { Path } from '../../../functions/document/node.ts';

/** One edit to a file's data. Its path refers to the original file, before any patch is applied. */
export interface Patch {
  readonly path: Path;
  /**
   * The JSON value to write. A mapping is deep-merged into the existing one. A list adds the elements that are missing.
   * Anything else replaces the old value. Missing mappings along `path` are created.
   */
  readonly value?: unknown;
  /**
   * Deletes the member or element, and cancels other patches at or under its path. If a patch to the parent sets the
   * same key, that value replaces the deleted one.
   */
  readonly remove?: true;
  /** Gives the member at `path` this key. The other patches use its old key. */
  readonly renameTo?: string;
}

/**
 * Replaces the text from `start` to `end`. Offsets count UTF-16 units of the decoded text, without a byte-order mark.
 */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
export const deletion = (start: number, end: number): Splice => ({ start, end, text: '' });

/** Sorts splices by offset, and merges those that touch or overlap. Insertions at one offset keep their order. */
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

/** Applies splices to a text. They must be sorted and must not overlap. */
export function spliced(text: string, splices: readonly Splice[]): string {
  const pieces = splices.map((splice, index) => text.slice(splices[index - 1]?.end ?? 0, splice.start) + splice.text);
  return pieces.join('') + text.slice(splices.at(-1)?.end ?? 0);
}
