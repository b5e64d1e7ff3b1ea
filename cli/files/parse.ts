import { conflictIn } from '../../functions/document/conflict.ts';
import { parseJson } from '../../functions/document/json.ts';
import { ParseError } from '../../functions/document/limits.ts';
import { Lines, type Range } from '../../functions/document/lines.ts';
import type { Path, Source } from '../../functions/document/node.ts';
import type { Outline } from '../../functions/document/outline.ts';
import { describeLocation, type FileLocation } from '../../functions/document/problem.ts';
import { parseYaml } from '../../functions/document/yaml.ts';
import { type Decoded, decode } from './encoding.ts';
import { jsonErrorIn } from './json-error.ts';
import { redirectOf } from './redirects.ts';
import { describeWrongContent, withSyntaxHint } from './syntax-hints.ts';
import { locationOf, UserError } from './user-error.ts';
import { readNamed, type Workspace } from './workspace.ts';

/** A YAML or JSON file that parsed, with its data and the position of each value. */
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

  rangeOf(path: Path): Range {
    return this.outline.rangeOf(path, this.lines);
  }

  locate(path: Path): FileLocation {
    return locationOf(this.source.uri, this.rangeOf(path).start);
  }

  formatLocation(path: Path): string {
    return describeLocation(this.locate(path));
  }
}

/** A file that did not parse, with the syntax error and its position. */
export interface Unparsed {
  readonly uri: string;
  readonly message: string;
  readonly range: Range;
}

export function formatLocation(file: string, { start }: Range): string {
  return describeLocation(locationOf(file, start));
}

interface ParseOptions {
  /** Accepts a repeated key, which is otherwise an error. */
  readonly lastKeyWins?: boolean;
}

export type Parser = typeof parse;

export function parse(uri: string, decoded: Decoded, options: ParseOptions = {}): ParsedFile | Unparsed {
  const { text } = decoded;
  try {
    return parseAny(uri, decoded, options);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const { message, offset, firstOffset } = conflictIn(text) ?? error;
    const lines = new Lines(text);
    const first =
      firstOffset === undefined
        ? ''
        : ` It first appears on line ${lines.position(firstOffset).line + 1}; keep one of the two.`;
    const at = Math.max(0, Math.min(offset, text.length));
    return { uri, message: message + first, range: lines.range(at, at) };
  }
}

/**
 * Parses a file as JSON or YAML, based on its content. Text that starts with a brace may still be YAML, unless the file
 * name ends in `.json`.
 */
function parseAny(uri: string, decoded: Decoded, options: ParseOptions): ParsedFile {
  const { text } = decoded;
  const isNamedJson = /\.json$/i.test(uri);
  const wrongContent = /\.(?:x?html?|xml)$/i.test(uri) ? undefined : describeWrongContent(text);
  if (wrongContent) throw new ParseError(`The file is ${wrongContent}.`, 0);

  const asJson = /^\s*(?:[{[]|\/[/*])/.test(text) ? parseAs('json', uri, decoded, options) : undefined;
  if (asJson instanceof ParsedFile) return asJson;
  // Do not fall back to YAML for JSON with comments. YAML would read the comment as part of the next key, and so hide
  // everything under that key.
  if (asJson && (isNamedJson || /^\/[/*]/.test(text.slice(asJson.offset, asJson.offset + 2)))) throw asJson;

  const asYaml = conflictIn(text) ?? parseAs('yaml', uri, decoded, options);
  if (asYaml instanceof ParsedFile) return asYaml;
  // The text looks like JSON, so the JSON error is the more helpful one.
  if (asJson && /^\s*\{\s*"/.test(text)) throw asJson;
  const named = isNamedJson ? parseAs('json', uri, decoded, options) : undefined;
  throw named instanceof ParseError ? named : asYaml;
}

function parseAs(
  syntax: 'json' | 'yaml',
  uri: string,
  decoded: Decoded,
  options: ParseOptions,
): ParsedFile | ParseError {
  try {
    const { source, outline } =
      syntax === 'json'
        ? parseJson(decoded.text, uri, { ...options, errorIn: jsonErrorIn })
        : parseYaml(decoded.text, uri, options);
    return new ParsedFile(decoded, syntax, source, outline);
  } catch (error) {
    if (error instanceof ParseError) return withSyntaxHint(decoded.text, error, syntax);
    throw error;
  }
}

/** If `bytes` were downloaded through a redirect, makes the file's relative references start where it ended. */
export function withRedirect<T extends ParsedFile | Unparsed>(file: T, bytes: Buffer): T {
  const base = redirectOf(bytes);
  if (base && file instanceof ParsedFile) file.source.base = base;
  return file;
}

/**
 * Parses a configuration file, such as a registry or a baseline. Throws a `UserError` if it cannot be read or parsed.
 */
export function parseNamed(workspace: Workspace, file: string, options?: ParseOptions): ParsedFile {
  const bytes = readNamed(workspace, file);
  const parsed = withRedirect(parse(file, decode(bytes), options), bytes);
  if (parsed instanceof ParsedFile) return parsed;
  throw new UserError({ at: locationOf(file, parsed.range.start), message: parsed.message });
}
