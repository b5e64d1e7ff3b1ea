import { printable } from '../../functions/text/wording.ts';

/** For XML and HTML, in text and in attributes. Control characters, which XML cannot hold at all, are spelled out. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Disarms Markdown's inline syntax and its autolinks. An underscore inside a word has no meaning, and stays. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<>&|~#{}$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

/** For a table cell or a list item of a pull-request comment, where `@name` would also notify someone. */
export function commentText(text: string): string {
  return escapeMarkdown(printable(text)).replaceAll('@', '@&#8203;');
}

/** For a line of a CI log. GitHub's runner takes `::` at its start, and `##[` anywhere in it, for a command. */
export function logText(text: string): string {
  return withoutLogCommands(printable(text).replace(/^(\s*):(?=:)/, '$1\\u003a'));
}

/** In a JSON string, the result has the same value. */
export function withoutLogCommands(text: string): string {
  return text.replaceAll('##[', '##\\u005b');
}
