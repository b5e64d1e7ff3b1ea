import { ParseError } from '../../functions/document/limits.ts';
import type { Path, Source } from '../../functions/document/node.ts';
import type { Outline } from '../../functions/document/outline.ts';
import { parseYaml } from '../../functions/document/yaml.ts';
import { type Decoded, decode } from './encoding.ts';
import { parseJson } from './json.ts';
import { Lines, type Range } from './lines.ts';
import { shown } from './paths.ts';
import { Refusal } from './refusal.ts';
import { readNamed, type Workspace } from './workspace.ts';

export class ParsedFile {
  private index: Lines | undefined;

  constructor(
    readonly decoded: Decoded,
    readonly syntax: 'json' | 'yaml',
    readonly source: Source,
    readonly outline: Outline,
  ) {}

  get lines(): Lines {
    this.index ??= new Lines(this.decoded.text);
    return this.index;
  }

  /** A member's key, with its value if that is a scalar on the same line; an element's first line. */
  rangeOf(path: Path): Range {
    const { entry, keyStart, keyEnd, start, end } = this.outline.closest(path);
    const from = keyStart < 0 ? start : keyStart;
    const first = this.lines.position(from);
    const lineEnd = this.lines.end(first.line);
    const keyOnly = keyStart >= 0 && (end > lineEnd || this.outline.hasMembers(entry));
    return { start: first, end: this.lines.position(Math.max(from, keyOnly ? keyEnd : Math.min(end, lineEnd))) };
  }

  /** `file:line:column`. */
  placeOf(path: Path): string {
    return placeOf(this.source.uri, this.rangeOf(path));
  }
}

export interface Unparsed {
  readonly uri: string;
  readonly message: string;
  readonly range: Range;
}

export function placeOf(file: string, { start }: Range): string {
  return `${shown(file)}:${start.line + 1}:${start.character + 1}`;
}

export function parse(uri: string, decoded: Decoded): ParsedFile | Unparsed {
  const { text } = decoded;
  try {
    return parseAny(uri, decoded);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const { message, offset, firstOffset } = conflictIn(text) ?? error;
    const lines = new Lines(text);
    const first =
      firstOffset === undefined
        ? ''
        : ` It first stands on line ${lines.position(firstOffset).line + 1}; keep one of the two.`;
    const at = Math.max(0, Math.min(offset, text.length));
    return { uri, message: message + first, range: lines.range(at, at) };
  }
}

/** The text decides, not the extension. What starts with a brace may still be YAML, unless its name says JSON. */
function parseAny(uri: string, decoded: Decoded): ParsedFile {
  const { text } = decoded;
  if (/^\s*[{[]/.test(text)) {
    try {
      const { source, outline } = parseJson(text, uri);
      return new ParsedFile(decoded, 'json', source, outline);
    } catch (error) {
      if (!(error instanceof ParseError) || /\.json$/i.test(uri)) throw error;
    }
  }
  const conflict = conflictIn(text);
  if (conflict) throw conflict;
  try {
    const { source, outline } = parseYaml(text, uri);
    return new ParsedFile(decoded, 'yaml', source, outline);
  } catch (error) {
    // What is wrong with it as JSON is what its author needs to hear.
    if (error instanceof ParseError && /\.json$/i.test(uri)) parseJson(text, uri);
    throw error;
  }
}

export function conflictIn(text: string): ParseError | undefined {
  const offset = text.includes('<<<<<<<') || text.includes('>>>>>>>') ? text.search(/^(?:<{7}|>{7})(?: |$)/m) : -1;
  return offset < 0 ? undefined : new ParseError('The file has merge conflict markers. Resolve the conflict.', offset);
}

/** For a file that sets the run up, such as a registry or a baseline: any fault in it is a refusal. */
export function parseNamed(workspace: Workspace, file: string): ParsedFile {
  const parsed = parse(file, decode(readNamed(workspace, file)));
  if (parsed instanceof ParsedFile) return parsed;
  throw new Refusal(`${placeOf(file, parsed.range)}: ${parsed.message}`);
}
