import { ParseError } from '../../functions/document/limits.ts';

const CAUSES: Record<string, string> = {
  CommaExpected: 'a comma is missing before this, or a quote inside a string is not written as \\"',
  UnexpectedEndOfString: 'this string is not closed on its line. Close it, and write a line break in it as \\n',
  InvalidEscapeCharacter: 'a backslash in this string starts no escape. Double it',
  InvalidCharacter: 'this string has a tab or a control character. Write it as an escape, such as \\t',
  EndOfFileExpected: 'more text follows its end. Remove that, or a closing bracket too many before it',
};

/**
 * Locates and explains a JSON syntax error. It uses a second parser, because the message of `JSON.parse` quotes the
 * file's content and often has no position.
 */
export function jsonErrorIn(text: string): ParseError {
  const { visit, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
  const onError = (code: number, offset: number) => {
    const name = printParseErrorCode(code);
    const cause = CAUSES[name] ?? name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
    throw new ParseError(`This is not valid JSON: ${cause}.`, offset);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof ParseError) return error;
  }
  return new ParseError('This is not valid JSON.', 0);
}
