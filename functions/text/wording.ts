const LONGEST_VALUE = 120;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g;

/**
 * Escapes line breaks, control characters and direction marks as `\uXXXX`, so that the text is one line that is safe to
 * print.
 */
export function printable(text: string): string {
  // Searching is much faster than replacing, and nearly all text has nothing to replace.
  if (text.search(UNPRINTABLE) < 0) return text;
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function shorten(text: string, length = LONGEST_VALUE): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** A value from a contract or registry, as a message shows it. */
export function quote(text: string): string {
  return `"${shorten(text)}"`;
}

/** Joins items as `a, b and c`. A list longer than `most` ends in a count, such as `and 5 more`. */
export function series(items: readonly (string | number)[], word: 'and' | 'or' = 'and', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${word} ${shown.at(-1)}`;
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${amount === 1 ? noun : plural}`;
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
