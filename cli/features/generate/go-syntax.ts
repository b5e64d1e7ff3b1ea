// Pieces of Go source, written as gofmt writes them.
import type { EntryName } from '../../../functions/registry/registry.ts';

/** A Go string cannot hold a lone surrogate, so that becomes U+FFFD, as it does in any UTF-8 text. */
export function literal(text: string): string {
  const escaped = (character: string) => {
    const hex = (character.codePointAt(0) as number).toString(16);
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
  };
  return JSON.stringify(text.replace(/\p{Cs}/gu, '\ufffd')).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escaped);
}

export const oneLine = (text: string) => text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}]+/gu, ' ').trim();

/** Writes a comment with one line for each paragraph. gofmt rewrites registry text unless the comment is indented. */
export function commentOf(paragraphs: readonly (string | false | undefined)[], indent = ''): string {
  return paragraphs.flatMap((text) => (text ? `${indent}// ${oneLine(text)}\n` : [])).join(`${indent}//\n`);
}

/** Writes indented lines whose second column is aligned. */
export function alignedRows(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `\t${first.padEnd(width)} ${second}\n`).join('');
}

/** The value of an entry's constant. The file uses it in place of the constant, which may be deprecated. */
export const nameOf = ({ code, reason }: EntryName) =>
  reason === undefined ? `ErrorCode{${literal(code)}}` : `ErrorReason{${literal(code)}, ${literal(reason)}}`;
