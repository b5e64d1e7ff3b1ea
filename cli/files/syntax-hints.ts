// Replaces a parser's syntax error with a message that names the likely mistake, such as a smart quote, a tab, a
// Markdown fence or an unrendered template.

import { ParseError } from '../../functions/document/limits.ts';

/** Unusual space characters that get pasted in from a web page, a chat or a word processor. */
const ODD_SPACE = '[\\u00a0\\u1680\\u2000-\\u200b\\u202f\\u205f\\u2060\\u3000\\ufeff]';
const ODD_SPACE_IN_YAML = new RegExp(`(?<=^[ \\t-]*|^[^:]*: *)${ODD_SPACE}`);
const TEMPLATE = /\{\{|\{%|<%|\$\{/;
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
/** Matches a line's indent and list dashes, and its key if it has one. */
const KEY = /^[ \t]*(?:- +)*(?:(?:"[^"]*"|'[^']*'|[^\s"'[{#].*?):(?:[ \t]+|$))?/;
/** Only this many characters of a line are searched. A longer line is probably minified. */
const LINE_LIMIT = 5000;

interface Line {
  readonly start: number;
  readonly text: string;
}

/**
 * Recognises a Git LFS pointer or an HTML page that was saved instead of the real file, and describes it. YAML would
 * read either one as a long string and report no error.
 */
export function describeWrongContent(text: string): string | undefined {
  const head = text.slice(0, 1000);
  if (head.startsWith('version https://git-lfs.github.com/spec/'))
    return 'a Git LFS pointer. Fetch its content with "git lfs pull", or check out with LFS turned on';
  if (/^\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|body)\b/is.test(head))
    return 'an HTML page, such as a login, an error or a viewer. Download the raw YAML or JSON';
  return undefined;
}

/** Returns an error that names the author's mistake if it is a common one, and otherwise the parser's own error. */
export function withSyntaxHint(text: string, error: ParseError, syntax: 'json' | 'yaml'): ParseError {
  if (error.firstOffset !== undefined) return error;
  const offset = Math.max(0, Math.min(error.offset, text.length));
  const line = lineAt(text, offset);
  const fence = fenceIn(text, line);
  if (fence !== undefined)
    return new ParseError(
      'The file has a Markdown code fence. Remove the fence lines and any text outside them.',
      fence,
    );
  const [cause, at = offset] = (syntax === 'json' ? inJson(text, offset) : inYaml(text, offset, line, error)) ?? [];
  return cause ? new ParseError(`This is not valid ${syntax.toUpperCase()}: ${cause}.`, at) : error;
}

type Cause = [cause: string, offset?: number];

const UNRENDERED = 'it has a template expression. Lint the rendered file, or quote the value';

function fenceIn(text: string, faulty: Line): number | undefined {
  const first = lineAt(text, Math.max(0, text.search(/\S/)));
  const fence = /^(?:```|~~~)[`~]*[\w -]*$/;
  if (fence.test(first.text.trim())) return first.start;
  const isFenced = [faulty, lineAt(text, text.trimEnd().length)].some((line) => fence.test(line.text));
  return isFenced || /^(?:```|~~~)\w*\r?\n(?:\{|["']?(?:openapi|swagger))/m.test(text)
    ? text.search(/^(?:```|~~~)/m)
    : undefined;
}

function oddSpace(char: string): string {
  const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const name = char === '\u00a0' ? 'a no-break space' : 'a special space or an invisible character';
  return `here is ${name} (U+${code}). Replace each one with an ordinary space`;
}

/**
 * Finds the first unusual space where YAML's structure needs an ordinary one, such as in an indent. This explains a
 * file that parses but has the wrong structure.
 */
export function oddSpaceIn(text: string): { cause: string; offset: number } | undefined {
  const found = new RegExp(`^[ \\t-]*(?:[\\w$-]+:)?(${ODD_SPACE})`, 'm').exec(text);
  return found ? { cause: oddSpace(found[1] as string), offset: found.index + found[0].length - 1 } : undefined;
}

function smartQuote(char: string): string {
  const code = char.charCodeAt(0).toString(16).toUpperCase();
  return `here is a smart quote (U+${code}). Replace each one with a straight quote (")`;
}

function inJson(text: string, offset: number): Cause | undefined {
  const before = text.slice(0, offset).trimEnd();
  const rest = text.slice(offset, offset + LINE_LIMIT).split(/[\r\n]/, 1)[0] as string;
  const char = rest.charAt(0);
  // The parser treats an unusual space or quote as part of the current word, so search the whole word.
  const word = /^[^ \t,:"{}[\]]*/.exec(rest)?.[0] ?? '';
  const space = word.search(ODD_SPACE);
  if (space >= 0) return [oddSpace(word.charAt(space)), offset + space];
  if (/[“”„‘’]/.test(char)) return [smartQuote(char)];
  if (/^\/[/*]|^#/.test(rest)) return ['JSON has no comments. Remove this one, or write the file as YAML'];
  if (char === "'") return ['JSON has no single quotes. Use double quotes'];
  if (/^(?:\{\{|\{%|<%|\$\{)/.test(rest) || (before.endsWith('{') && /[{%]/.test(char))) return [UNRENDERED];
  if (/[}\]]/.test(char) && before.endsWith(','))
    return ['JSON allows no trailing comma. Remove the comma before this bracket'];
  if (text.slice(offset).trim() === '')
    return ['it ends too early. Close its brackets, or check that it was saved whole'];
  if (/^[\w$-]+\s*:/.test(rest) && /[{,]/.test(before.slice(-1)))
    return ['this key has no quotes. Put it in double quotes'];
  const closer = /^"[^"]*?([”“])[ \t]*(?::|,?$)/.exec(rest)?.[1];
  if (closer && !/^"[^"]*"[ \t]*,?$/.test(rest)) return [smartQuote(closer), offset + rest.indexOf(closer)];
  return undefined;
}

function inYaml(text: string, offset: number, line: Line, error: ParseError): Cause | undefined {
  const around = [line, ...linesAbove(text, line)];
  for (const { start, text } of around) {
    const space = ODD_SPACE_IN_YAML.exec(text);
    // After a colon and an ordinary space, the character is part of the value and does no harm.
    if (space && !text.slice(0, space.index).endsWith(': ')) return [oddSpace(space[0]), start + space.index];
  }
  const near = around.slice(0, 2);
  const tabbed = near.find(({ text }) => /^ *\t/.test(text));
  if (tabbed && /tab|indent|mapping|separator/.test(error.message) && !/not closed/.test(error.message))
    return ['this line is indented with a tab. Indent with spaces', tabbed.start + tabbed.text.indexOf('\t')];
  const template = near.find((other) => isTemplate(other, other === line));
  if (template) return [UNRENDERED, template.start + template.text.search(TEMPLATE)];
  return inValue(line, offset - line.start, error.message);
}

/**
 * Whether this line has template syntax that breaks YAML. A whole line such as `{{ if x }}` makes the parser fail on
 * the next line. Braces in the middle of a plain string are harmless.
 */
function isTemplate({ text }: Line, isFaulty: boolean): boolean {
  const value = isFaulty ? text.replace(KEY, '') : '';
  if (/^\s*(?:- +)?(?:\{\{|\{%|<%|\$\{\w+\}\s*$)/.test(text)) return true;
  return /^[[{]/.test(value) && TEMPLATE.test(value.replace(QUOTED, ''));
}

function inValue({ start, text }: Line, column: number, message: string): Cause | undefined {
  const key = KEY.exec(text)?.[0] ?? '';
  const value = text.slice(key.length);
  const first = value.charAt(0);
  const at = start + key.length;
  if (/[“„‘]/.test(first)) return [smartQuote(first), at];
  const closer = /^["'].*([”’])\s*$/.exec(value)?.[1];
  if (closer && /not closed/.test(message)) return [smartQuote(closer), start + text.lastIndexOf(closer)];
  if (/escape sequence|hexadecimal/.test(message))
    return ['in double quotes a backslash starts an escape. Double it, or use single quotes'];
  if (/^[`@%]/.test(first)) return [`a text cannot start with "${first}". Put it in quotes`, at];
  if (!/bad indentation|multiline key/.test(message)) return undefined;
  if (column < key.length) {
    return text[column] === ':'
      ? [
          'this key is indented too far, or the text above continues here and contains ": ". Line the key up with its neighbours, or put the text in quotes',
        ]
      : undefined;
  }
  if (/["']/.test(first))
    return [`the text goes on after its closing quote. Write a quote inside it as ${first === '"' ? '\\"' : "''"}`];
  if (/[[{]/.test(first))
    return ['a text that starts with a bracket is read as a list or a mapping. Put it in quotes', at];
  return text[column] === ':'
    ? ['a text with ": " in it, or ":" at its end, is read as a key. Put it in quotes']
    : undefined;
}

function lineAt(text: string, offset: number): Line {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return { start, text: text.slice(start, start + LINE_LIMIT).split(/[\r\n]/, 1)[0] as string };
}

/**
 * Returns the previous line, and then each less indented line that encloses it. The parser may notice a wrong indent
 * only at the end of the block.
 */
function linesAbove(text: string, from: Line): Line[] {
  const lines: Line[] = [];
  let least = Number.POSITIVE_INFINITY;
  for (let line = from; line.start > 0 && least > 0; ) {
    line = lineAt(text, line.start - 1);
    const indent = line.text.search(/[^ ]/);
    if (indent < 0 || indent >= least || line.text[indent] === '#') continue;
    least = indent;
    lines.push(line);
  }
  return lines;
}
