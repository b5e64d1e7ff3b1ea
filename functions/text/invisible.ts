const INVISIBLE = /[\s\p{Default_Ignorable_Code_Point}]/gu;
const UNUSUAL = /(?![ \t\r\n])[\s\p{Default_Ignorable_Code_Point}]/u;

/** A key as its author sees it, whatever its case and the blanks in it. */
export function asSeen(key: string): string {
  return key.replace(INVISIBLE, '').toLowerCase();
}

/** Names the first character that looks like a space, or like nothing, and is neither: `a no-break space (U+00A0)`. */
export function invisibleIn(text: string): string | undefined {
  const point = UNUSUAL.exec(text)?.[0].codePointAt(0);
  if (point === undefined) return undefined;
  const name = point === 0xa0 ? 'a no-break space' : 'an invisible character';
  return `${name} (U+${point.toString(16).toUpperCase().padStart(4, '0')})`;
}
