/** A word for a POSIX shell that stands for itself. */
export function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A relative path that no command takes for an option. */
export function pathWord(name: string): string {
  return shellWord(name.startsWith('-') ? `./${name}` : name);
}
