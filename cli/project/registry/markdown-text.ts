/** Undoes escapes and joins wrapped lines. Links and emphasis stay as they are written. */
export function fromMarkdown(markdown: string): string {
  return markdown
    .split('\n')
    .map((line) => line.trim())
    .join(' ')
    .trim()
    .replace(/\\([!-/:-@[-`{-~])|`[^`]+`|&#(\d{1,5});|<br ?\/?>/g, (match, escaped, code) => {
      if (match.startsWith('<')) return '\n';
      return escaped ?? (code === undefined ? match : String.fromCharCode(Number(code)));
    });
}
