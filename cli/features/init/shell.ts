const PLAIN = /^[\w./-]+$/;

/** Quotes a relative path for the POSIX shell of a CI job. A leading `-` gets `./` in front, so that it is no option. */
export function pathWord(name: string): string {
  const word = name.startsWith('-') ? `./${name}` : name;
  return PLAIN.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * Quotes a relative path for a git command that the user runs. No quoting protects `$`, `%` and the like in both cmd.exe
 * and PowerShell, so on Windows git's wildcard stands for them.
 */
export function pathspecWord(name: string, platform = process.platform): string {
  if (platform !== 'win32' || PLAIN.test(name)) return pathWord(name);
  return `"./${name.replace(/[$`%!"]/g, '?').replace(/[“”„]/g, '*')}"`;
}

/** Returns the lines that run these commands in turn. Windows PowerShell 5 has no `&&`. */
export function commandLines(commands: readonly string[], platform = process.platform): string[] {
  return platform === 'win32' ? [...commands] : [commands.join(' && ')];
}
