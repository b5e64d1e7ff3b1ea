import { ParseError } from './limits.ts';

/** Returns an error at the first git merge conflict marker, if the text has one. */
export function conflictIn(text: string): ParseError | undefined {
  const offset = text.includes('<<<<<<<') || text.includes('>>>>>>>') ? text.search(/^(?:<{7}|>{7})(?: |$)/m) : -1;
  return offset < 0 ? undefined : new ParseError('The file has merge conflict markers. Resolve the conflict.', offset);
}
