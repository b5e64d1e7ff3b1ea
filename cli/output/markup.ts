import { printable } from '../../functions/text/wording.ts';

/** Escapes text and attribute values for XML and HTML. Control characters, which XML forbids, become `\uXXXX`. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Escapes Markdown's inline syntax and autolinks. An underscore inside a word has no meaning, so it is kept. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<>&|~#{}$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

/** Escapes a table cell or list item of a pull-request comment. It also stops `@name` from notifying anyone. */
export function commentText(text: string): string {
  return escapeMarkdown(printable(text)).replaceAll('@', '@&#8203;');
}

/** Escapes a line of a CI log. GitHub's runner reads a leading `::`, or `##[` anywhere, as a command. */
export function logText(text: string): string {
  return withoutLogCommands(printable(text).replace(/^(\s*):(?=:)/, '$1\\u003a'));
}

/** Escapes `##[`, which GitHub's runner reads as a command. The escape does not change the value of a JSON string. */
export function withoutLogCommands(text: string): string {
  return text.replaceAll('##[', '##\\u005b');
}
