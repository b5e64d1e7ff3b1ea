const INVISIBLE = /[\s\p{Default_Ignorable_Code_Point}]/gu;
const UNUSUAL = /(?![ \t\r\n])[\s\p{Default_Ignorable_Code_Point}]/u;

/** Normalises a key for comparison, by removing spaces and invisible characters and lowering its case. */
export function asSeen(key: string): string {
  return key.replace(INVISIBLE, '').toLowerCase();
}

/** Describes the first unusual space or invisible character in a text, such as `a no-break space (U+00A0)`. */
export function invisibleIn(text: string): string | undefined {
  const point = UNUSUAL.exec(text)?.[0].codePointAt(0);
  if (point === undefined) return undefined;
  const name = point === 0xa0 ? 'a no-break space' : 'an invisible character';
  return `${name} (U+${point.toString(16).toUpperCase().padStart(4, '0')})`;
}
