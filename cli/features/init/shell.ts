/** Quotes a word for a POSIX shell, if it needs quoting. */
export function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Quotes a relative path for a shell. A leading `-` gets `./` in front, so that it is not read as an option. */
export function pathWord(name: string): string {
  return shellWord(name.startsWith('-') ? `./${name}` : name);
}
