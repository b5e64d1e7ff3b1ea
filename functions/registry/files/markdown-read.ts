import { type Links, lexer, type Token, type Tokens } from 'marked';
import { conflictIn } from '../../document/conflict.ts';
import { tryParseJson } from '../../document/json.ts';
import { ParseError } from '../../document/limits.ts';
import { Lines } from '../../document/lines.ts';
import { isMapping, type Mapping, type Path, pointerOf } from '../../document/node.ts';
import type { FileLocation, Problem } from '../../document/problem.ts';
import { parseYaml } from '../../document/yaml.ts';
import type { Preset } from '../../preset.ts';
import { quote } from '../../text/wording.ts';
import { DEFAULT_LANGUAGE } from '../definition.ts';
import { type ByType, type EntryKey, KEYS, KEYS_BY_LEVEL, rowOf } from '../keys.ts';
import { languageInName } from '../languages.ts';
import { isLanguageTag } from '../value-types.ts';
import { PageHeadings } from './markdown-headings.ts';
import { deprecationIn, fieldOf, isExampleLabel } from './markdown-labels.ts';
import { bare, codeSpanIn, fromMarkdown, inlineReferences, nameIn } from './markdown-text.ts';
import { notAValue, partsOfItem, readValueList } from './markdown-values.ts';
import { retryOf } from './retry-wording.ts';
import type { RegistryText } from './text.ts';

/** Outside a code or reason, these labels are a mistake. A page may have the others in its prose too. */
const ENTRY_ONLY_LABELS = ['message', 'retry', 'treatment', 'replacedBy'];

const LABELLED = /^([^:\n\\]{1,40}):(?:\*\*|__)?(.*)$/s;

/** Whether a paragraph would be read as a field, such as `**Message**: …`. */
export function startsWithLabel(markdown: string): boolean {
  return fieldOf(LABELLED.exec(markdown)?.[1] ?? '') !== undefined;
}

/** Whether the front matter's `docs` is the registry's. A site generator may have a key of that name too. */
export function isLinkTemplate(value: unknown): boolean {
  return typeof value === 'string' && /\{(?:code|reason)\}/.test(value);
}

/** A code's or a reason's section of the page. */
interface PageSection {
  readonly path: Path;
  readonly entry: Mapping;
  readonly depth: number;
}

/**
 * Reads a registry written as a Markdown page, where each code is a heading and its reasons are subheadings or table
 * rows. `name` is the file's name in messages.
 */
export function readMarkdown(uri: string, text: string, preset: Preset, name = uri): RegistryText {
  return new PageReader(uri, name, text.replace(/\r\n?/g, '\n'), new PageHeadings(preset)).read();
}

class PageReader {
  private readonly codes: Mapping = Object.create(null);
  private readonly data: Mapping = {};
  private readonly problems: Problem[] = [];
  private readonly offsets = new Map<string, number>();
  /** The offsets of codes that appear in a heading among other words. */
  private readonly named = new Map<string, number>();
  private readonly inlined = new Map<string, string>();
  private readonly unreadLines = new Set<number>();
  private readonly lines: Lines;
  private links: Links = {};
  private code: PageSection | undefined;
  /** The code or reason that the next bullets describe. It is undefined under any other heading. */
  private section: PageSection | undefined;

  constructor(
    private readonly uri: string,
    private readonly name: string,
    private readonly text: string,
    private readonly headings: PageHeadings,
  ) {
    this.lines = new Lines(text);
  }

  read(): RegistryText {
    const conflict = conflictIn(this.text);
    if (conflict) this.report(conflict.offset, conflict.message);
    else {
      const start = this.frontMatter();
      const tokens = lexer(this.text.slice(start));
      this.links = tokens.links;
      this.walk(tokens, start);
    }
    for (const [code, offset] of this.named) {
      if (!(code in this.codes))
        this.report(offset, `This heading has ${quote(code)} among other words. Make the code its whole text.`);
    }
    if (Object.keys(this.codes).length === 0 && this.data.extends === undefined) {
      this.report(0, `The page has no heading that is a code, such as "## ${this.headings.sample}".`);
    }
    const locate = (path: Path): FileLocation => {
      const offset = this.offsets.get(pointerOf(path));
      return offset === undefined && path.length > 0 ? locate(path.slice(0, -1)) : this.locationAt(offset ?? 0);
    };
    const { language = languageInName(this.uri) ?? DEFAULT_LANGUAGE, ...data } = this.data;
    const source = {
      uri: this.uri,
      data: { ...data, ...(language !== DEFAULT_LANGUAGE && { language }), codes: this.codes },
    };
    return { source, locate, problems: this.problems, inlined: this.inlined, unreadLines: [...this.unreadLines] };
  }

  /** Reads the registry's own keys from the front matter, ignores its other keys, and returns its length. */
  private frontMatter(): number {
    const [block = '', yaml = ''] = /^---[ \t]*\n(.*?\n)---[ \t]*(?:\n|$)/s.exec(this.text) ?? [];
    // Two horizontal rules around a code's section look like front matter.
    if ([...yaml.matchAll(/^#+ (.*)/gm)].some(([, text]) => this.headings.isCode(text as string))) return 0;
    try {
      const { data } = parseYaml(yaml, this.uri).source;
      if (isMapping(data)) {
        for (const [key, value] of Object.entries(data)) {
          // Site generators use `language` too, sometimes for a name such as "English".
          if (key === 'language' && !isLanguageTag(value)) continue;
          if (key === 'docs' && !isLinkTemplate(value)) continue;
          if (/^(?:\$schema|extends|x-.*)$/.test(key) || rowOf(key)?.in.includes('root')) this.data[key] = value;
        }
      }
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.report(this.lines.start(1) + error.offset, error.message);
    }
    return block.length;
  }

  private walk(tokens: readonly Token[], from: number): void {
    let cursor = from;
    for (const token of tokens) {
      const offset = this.find(token.raw, cursor);
      cursor = offset + token.raw.trim().length;
      if (token.type === 'heading') this.heading(token as Tokens.Heading, offset);
      else if (token.type === 'table') this.table(token as Tokens.Table, offset);
      else if (token.type === 'paragraph') this.paragraph(token.text, offset);
      else if (token.type === 'list') this.list(token as Tokens.List, offset);
      else if (!['space', 'hr', 'def'].includes(token.type) && !isOnlyMarkup(token.raw)) this.skip(offset);
    }
  }

  /** Finds a block's offset by searching for its text, because the lexer gives no positions. */
  private find(raw: string, from: number): number {
    const at = this.text.indexOf(raw.trim().split('\n', 1)[0] as string, from);
    return at < 0 ? from : at;
  }

  private heading({ text, depth }: Tokens.Heading, offset: number): void {
    const name = nameIn(text);
    const { code, headings } = this;
    const isBelowCode = code !== undefined && depth > code.depth;
    if (headings.isCode(text, isBelowCode)) {
      this.code = this.section = this.open(this.codes, ['codes'], name, depth, offset);
    } else if (code && headings.isReason(text, isBelowCode)) {
      this.section = this.reason(code, name, offset);
    } else {
      this.section = undefined;
      if (code && depth <= code.depth) this.code = undefined;
      this.skip(offset);
      for (const other of headings.codesAmong(name)) this.named.set(other, offset);
    }
  }

  private reason(code: PageSection, name: string, offset: number): PageSection {
    code.entry.reasons ??= Object.create(null);
    return this.open(code.entry.reasons as Mapping, [...code.path, 'reasons'], name, code.depth + 1, offset);
  }

  private open(owner: Mapping, ownerPath: Path, name: string, depth: number, offset: number): PageSection {
    const section = { path: [...ownerPath, name], entry: {}, depth };
    this.put(owner, section.path, section.entry, offset, quote(name));
    return section;
  }

  private put(owner: Mapping, path: Path, value: unknown, offset: number, what: string): void {
    const first = this.offsets.get(pointerOf(path));
    if (first !== undefined)
      this.report(
        offset,
        `${what} appears twice; the first is on line ${this.lines.position(first).line + 1}. Keep one.`,
      );
    else {
      this.offsets.set(pointerOf(path), offset);
      owner[path.at(-1) as string] = value;
    }
  }

  private list({ items }: Tokens.List, from: number): void {
    let cursor = from;
    for (const item of items) {
      const offset = this.find(item.raw, cursor);
      cursor = offset + item.raw.trim().length;
      const [first, second] = item.tokens.filter(({ type }) => type !== 'space');
      if (first && second?.type === 'code' && isExampleLabel(first.raw)) continue;
      const { text, items: nested } = partsOfItem(item);
      if (this.labelled(text, nested, offset)) continue;
      if (!this.section || this.section !== this.code) this.skip(offset);
      else if (/^[`*]*[A-Z\d]+_[A-Z\d_]+\b/.test(item.text))
        this.report(offset, 'A reason needs a heading of its own, or a row in a table.');
      else this.describe(item.text);
    }
  }

  private paragraph(text: string, offset: number): void {
    for (const piece of text.split(/\n(?=\*\*)/)) {
      const at = this.find(piece, offset);
      if (this.labelled(piece, [], at)) continue;
      if (this.section && this.section === this.code) this.describe(piece);
      else if (!isOnlyMarkup(piece)) this.skip(at);
    }
  }

  private describe(text: string): void {
    const { entry } = this.code as PageSection;
    entry.description = this.textOf([text], entry.description as string | undefined);
  }

  /** Converts pieces of Markdown to text, one per line, and appends them to `above`. */
  private textOf(pieces: readonly string[], above = ''): string {
    const joined = (first: string, rest: readonly string[]) =>
      [first, ...rest.map(fromMarkdown)].filter(Boolean).join('\n');
    const text = joined(above, pieces);
    const linked = pieces.map((piece) => inlineReferences(piece, this.links));
    const inlined = joined(this.inlined.get(above) ?? above, linked);
    if (inlined !== text) this.inlined.set(text, inlined);
    return text;
  }

  /** Reads a field of the form `**Label**: text`. Returns false if the text is not such a field. */
  private labelled(text: string, nested: readonly Tokens.ListItem[], offset: number): boolean {
    const [, label = '', rest = ''] = LABELLED.exec(text) ?? [];
    const field = fieldOf(label);
    const level = this.section === this.code ? 'code' : 'reason';
    if (!field || field === 'reason' || rowOf(field)?.in.includes(level) === false) return false;
    if (this.section && rowOf(field)?.type === 'values' && nested.length > 0 && rest.trim() === '')
      this.values(this.section, field, nested, offset);
    else if (this.section) this.field(this.section, field, [rest, ...nested.map((step) => step.text)], offset);
    // Before the first code, such a line is a part of the introduction.
    else if (this.offsets.size > 0 && ENTRY_ONLY_LABELS.includes(field))
      this.report(
        offset,
        `This ${field} is not under a code or reason. Make its heading a code or reason, ${this.headings.advice}.`,
      );
    else this.unreadLines.add(this.lineAt(offset));
    return true;
  }

  private values({ entry, path }: PageSection, field: string, items: readonly Tokens.ListItem[], offset: number): void {
    const values = readValueList(items, (message, item) => this.report(this.find(item.raw, offset), message));
    this.put(entry, [...path, field], values, offset, `The list of ${field} of ${path.at(-1)}`);
    let cursor = offset;
    for (const [index, item] of items.entries()) {
      cursor = this.find(item.raw, cursor + 1);
      const name = Object.keys(values)[index];
      if (name !== undefined && item.raw.includes(name)) this.offsets.set(pointerOf([...path, field, name]), cursor);
    }
  }

  private field({ entry, path }: PageSection, field: string, pieces: readonly string[], offset: number): void {
    const text = this.textOf(pieces);
    const value = readValue(field, text, pieces[0] as string);
    if (value !== undefined) this.put(entry, [...path, field], value, offset, `The ${field} of ${path.at(-1)}`);
    else if (field === 'retry')
      this.report(
        offset,
        `The retry wording ${quote(text)} is unclear. Write ✅ (after a fix), ❌ (never), ⏳ (back-off) or "after the delay in Retry-After".`,
      );
    else if (rowOf(field)?.type === 'values') this.report(offset, notAValue(text));
    else if (field !== 'operations') this.skip(offset);
  }

  private table({ header, rows }: Tokens.Table, offset: number): void {
    const fields = header.map((cell) => fieldOf(cell.text));
    const { line } = this.lines.position(offset);
    if (!fields.includes('reason') || !this.code) {
      const holdsReasons = rows.some((row) => row.some((cell) => /^[A-Z\d]+(?:_[A-Z\d]+)+$/.test(bare(cell.text))));
      if (holdsReasons && this.code)
        this.report(offset, 'This table has no "Reason" column. Give the column of reasons that name.');
      else if (holdsReasons && fields.includes('reason'))
        this.report(offset, "This table of reasons is not under a code's heading.");
      else this.skip(offset);
      return;
    }
    for (const [index, row] of rows.entries()) {
      const at = this.lines.start(line + 2 + index);
      const section = this.reason(this.code, nameIn(row[fields.indexOf('reason')]?.text ?? ''), at);
      for (const [column, { text }] of row.entries()) {
        const field = fields[column] === 'description' && !fields.includes('message') ? 'message' : fields[column];
        if (field === 'reason' || field === 'operations' || /^[-–—]?$/.test(text)) continue;
        if (field && field !== 'description' && isReasonKey(field)) this.field(section, field, [text], at);
        else this.skip(at);
      }
    }
  }

  /** Records text that is not read. What comes before the first code is the page's introduction, and does not count. */
  private skip(offset: number): void {
    if (this.offsets.size > 0) this.unreadLines.add(this.lineAt(offset));
  }

  private lineAt(offset: number): number {
    return this.lines.position(offset).line + 1;
  }

  private locationAt(offset: number): FileLocation {
    return { file: this.uri, name: this.name, line: this.lines.position(offset).line };
  }

  private report(offset: number, message: string): void {
    this.problems.push({ at: this.locationAt(offset), message });
  }
}

/** Whether a block has only comments and tags, such as a link target. */
const isOnlyMarkup = (markdown: string) => markdown.replace(/<!--.*?-->|<\/?[a-z]+(?:\s[^<>]*)?>/gis, '').trim() === '';

const isReasonKey = (field: string) => field.startsWith('x-') || KEYS_BY_LEVEL.reason.includes(field);

/** Each converts a field's text to its value, or to undefined if the text has no such value, as in "Status: stable". */
const READERS: ByType<(text: string, markdown: string) => unknown> = {
  text: (text) => text,
  steps: (text) => text,
  url: (text, markdown) => (/^\s*<(https?:[^\s>]+)>\s*$/i.exec(markdown) ?? /(https?:\/\/[^\s<>")]+)/i.exec(text))?.[1],
  statuses: (text) => {
    const statuses = text.match(/\b[45]\d\d\b/g)?.map(Number);
    return statuses?.length === 1 ? statuses[0] : statuses;
  },
  identifier: (_text, markdown) => nameIn(markdown),
  // A table's cell cannot hold a list, so it has the whole mapping as JSON.
  values: (_text, markdown) => tryParseJson(codeSpanIn(markdown) ?? ''),
  retry: retryOf,
  deprecation: deprecationIn,
  replacement: (_text, markdown) => nameIn(markdown),
};

function readValue(field: string, text: string, markdown: string): unknown {
  if (field === 'operations') return undefined;
  if (!field.startsWith('x-')) return READERS[KEYS[field as EntryKey].type](text, markdown);
  const value = tryParseJson(codeSpanIn(markdown) ?? '');
  return value === undefined ? text : value;
}
