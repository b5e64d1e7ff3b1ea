import {
  type AliasEvent,
  COLLECTION_STYLE,
  CORE_SCHEMA,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from 'js-yaml';
import { remember } from '../remember.ts';
import { LIMITS, LimitError, ParseError, tooDeep } from './limits.ts';
import { child, elements, isMapping, type Key, keysOf, type Mapping, type Node, type Source } from './node.ts';
import { Outline } from './outline.ts';
import { isTagged } from './tags.ts';
import { type Events, eventsOf } from './yaml-events.ts';

type ValueEvent = ScalarEvent | MappingEvent | SequenceEvent;

interface Anchor {
  node?: Node;
  entry: number;
  /** The number of values (`size`) and nesting levels (`height`) that it would have with all aliases expanded. */
  size: number;
  height: number;
}

const TEXT_TAGS = new Set(['!', '!!str', '!!binary', '!!timestamp']);
const OTHER_TAGS = new Set(['!!int', '!!float', '!!bool', '!!null', '!!map', '!!seq', '!!set', '!!omap', '!!merge']);

/** Reads one YAML document. Aliases share their anchor's value, so nothing is ever expanded. */
export function parseYaml(
  text: string,
  uri: string,
  { lastKeyWins = false } = {},
): { source: Source; outline: Outline } {
  return new Builder(text, uri, eventsOf(text, uri), lastKeyWins).build();
}

/** Builds a document's data and its outline from js-yaml's events, in one pass. */
class Builder {
  private readonly source: Source;
  private readonly keys: string[] = [];
  private readonly outline: Outline;
  private readonly anchors = new Map<string, Anchor>();
  private next = 0;
  /** Where the value read last ends. */
  private end = 0;
  private aliasValues = 0;
  private mergedKeys = 0;
  private deepest = 0;

  constructor(
    private readonly text: string,
    uri: string,
    private readonly events: Events,
    private readonly lastKeyWins: boolean,
  ) {
    const keys = this.keys;
    this.source = { uri, data: null };
    this.outline = new Outline(keyReader(keys));
  }

  build(): { source: Source; outline: Outline } {
    while (this.next < this.events.length) {
      const first = this.events.at(++this.next) as Event;
      if (first.type === EVENT_ID.SCALAR && first.valueStart < 0) this.next++;
      else if (this.outline.size === 0) this.source.data = this.value(undefined, '', -1, -1, 0);
      else throw new ParseError('The file holds several YAML documents. Keep one in each file.', startOf(first));
      this.next++;
    }
    if (this.outline.size === 0) this.outline.close(this.outline.open(-1, -1, 0), 0);
    return { source: this.source, outline: this.outline };
  }

  private value(parent: Node | undefined, key: Key, keyStart: number, keyEnd: number, depth: number): unknown {
    const event = this.events.at(this.next++) as ValueEvent | AliasEvent;
    const start = startOf(event);
    const entry = this.outline.open(keyStart, keyEnd, start < 0 ? this.end : start);
    this.keys.push(typeof key === 'string' ? key : '');
    let value: unknown;
    if (event.type === EVENT_ID.ALIAS) value = this.alias(event, parent, key, entry, depth);
    else if (event.anchorStart < 0) value = this.content(event, parent, key, depth);
    else value = this.anchored(event, parent, key, entry, depth);
    this.outline.close(entry, this.end);
    return value;
  }

  private anchored(event: ValueEvent, parent: Node | undefined, key: Key, entry: number, depth: number): unknown {
    const anchor: Anchor = { entry, size: 0, height: 0 };
    this.anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), anchor);
    const { aliasValues, deepest } = this;
    this.deepest = depth;
    const value = this.content(event, parent, key, depth);
    anchor.node = { source: this.source, parent, key, value };
    anchor.size = this.outline.size - entry + this.aliasValues - aliasValues;
    anchor.height = this.deepest - depth;
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private alias(event: AliasEvent, parent: Node | undefined, key: Key, entry: number, depth: number): unknown {
    const anchor = this.anchorOf(event);
    this.aliasValues += anchor.size;
    if (this.aliasValues > LIMITS.aliasValues) {
      throw new LimitError(this.source.uri, `its aliases expand past the limit of ${LIMITS.aliasValues} values`);
    }
    this.recordDepth(depth + anchor.height);
    this.outline.shared.add(entry).add(anchor.entry);
    this.borrow(parent?.value, key, anchor.node);
    this.end = event.anchorEnd;
    return anchor.node.value;
  }

  private anchorOf(event: AliasEvent): Required<Anchor> {
    const anchor = this.anchors.get(this.text.slice(event.anchorStart, event.anchorEnd));
    if (!anchor)
      throw new ParseError(
        'This alias has no anchor before it. If it is a text that starts with "*", put it in quotes.',
        startOf(event),
      );
    if (!anchor.node) throw new ParseError('This alias is inside its own anchor. Use a $ref.', startOf(event));
    return anchor as Required<Anchor>;
  }

  private content(event: ValueEvent, parent: Node | undefined, key: Key, depth: number): unknown {
    const isText = event.tagStart >= 0 && this.readTag(event, parent, key);
    if (event.type === EVENT_ID.SCALAR) {
      if (event.valueStart >= 0) this.end = endOf(event);
      const text = getScalarValue(this.text, event);
      if (isText || event.style !== SCALAR_STYLE.PLAIN) return text;
      return CORE_SCHEMA.resolveImplicitScalarTag(text).value;
    }
    this.recordDepth(depth + 1);
    this.end = event.start + 1;
    const node: Node = { source: this.source, parent, key, value: event.type === EVENT_ID.MAPPING ? {} : [] };
    if (Array.isArray(node.value)) {
      while (!this.closes()) node.value.push(this.value(node, node.value.length, -1, -1, depth + 1));
    } else this.mapping(node, depth + 1);
    if (event.style === COLLECTION_STYLE.FLOW) this.passBracket(event);
    return node.value;
  }

  private mapping(node: Node, depth: number): void {
    const mapping = node.value as Mapping;
    const entry = this.outline.size - 1;
    let merges: Node[] | undefined;
    while (!this.closes()) {
      const event = this.events.at(this.next++) as Event;
      const key = this.key(event, node);
      const start = startOf(event) < 0 ? this.end : startOf(event);
      if (Object.hasOwn(mapping, key) && !this.lastKeyWins) throw this.duplicate(entry, key, start);
      const value = this.value(node, key, start, this.end, depth);
      const isMerge = key === '<<' && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN;
      const sources = isMerge ? this.mergeSources(node, value, start) : undefined;
      if (sources) merges = merges?.concat(sources) ?? sources;
      else assign(mapping, key, value);
    }
    if (merges) for (const from of merges) this.merge(mapping, from);
  }

  /**
   * Returns the mappings that a `<<` key merges in. Returns undefined if one has a custom tag. `<<` is then kept as an
   * ordinary key, so that later checks can see that the mapping is incomplete.
   */
  private mergeSources(parent: Node, value: unknown, offset: number): Node[] | undefined {
    const { source } = this;
    const written = source.borrowed?.get(parent.value)?.get('<<') ?? { source, parent, key: '<<', value };
    const sources = Array.isArray(value) ? elements(written) : [written];
    if (isTagged(written) || sources.some(isTagged)) return undefined;
    if (sources.every((from) => isMapping(from.value))) return sources;
    throw new ParseError('A merge key takes a mapping or a list of mappings.', offset);
  }

  /**
   * Copies the keys that `mapping` does not have yet. It runs after all local keys are set, so a local key always wins,
   * and an earlier anchor beats a later one.
   */
  private merge(mapping: Mapping, from: Node): void {
    for (const key of keysOf(from)) {
      if (++this.mergedKeys > LIMITS.mergedKeys) {
        throw new LimitError(this.source.uri, `its merge keys copy more than the limit of ${LIMITS.mergedKeys} keys`);
      }
      if (Object.hasOwn(mapping, key)) continue;
      const written = child(from, key) as Node;
      assign(mapping, key, written.value);
      this.borrow(mapping, key, written);
    }
  }

  private key(event: Event, parent: Node): string {
    if (event.type === EVENT_ID.SCALAR) {
      const key = getScalarValue(this.text, event);
      if (event.valueStart >= 0) this.end = endOf(event);
      if (event.anchorStart >= 0) {
        const node = { source: this.source, parent, key, value: key };
        this.anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), { node, entry: -1, size: 1, height: 0 });
      }
      return key;
    }
    if (event.type === EVENT_ID.ALIAS) {
      const { node, entry } = this.anchorOf(event);
      this.outline.shared.add(entry);
      this.end = event.anchorEnd;
      if (typeof node.value !== 'object') return String(node.value);
    }
    throw new ParseError('A key is a mapping or a list here. If it is text with braces, quote it.', startOf(event));
  }

  private duplicate(entry: number, key: string, offset: number): ParseError {
    this.outline.close(entry, offset);
    const first = this.outline.members(entry).find((member) => member.key === key);
    return new ParseError('Duplicate key.', offset, first?.span.keyStart);
  }

  /** Records a custom tag. Returns whether a scalar with this tag should be read as a string. */
  private readTag(event: ValueEvent, parent: Node | undefined, key: Key): boolean {
    const tag = this.text.slice(event.tagStart, event.tagEnd);
    if (TEXT_TAGS.has(tag) || OTHER_TAGS.has(tag)) return TEXT_TAGS.has(tag);
    this.source.tagged ??= new Map();
    remember(this.source.tagged, parent?.value, () => new Set()).add(key);
    return true;
  }

  private closes(): boolean {
    if (this.events.at(this.next)?.type !== EVENT_ID.POP) return false;
    this.next++;
    return true;
  }

  /**
   * Moves `end` past a flow collection's closing bracket, whose offset the events do not give. The implicit mapping in
   * `[a: b]` has no bracket.
   */
  private passBracket(event: MappingEvent | SequenceEvent): void {
    if (event.type === EVENT_ID.MAPPING && this.text[event.start] !== '{') return;
    let inComment = false;
    for (let at = this.end; at < this.text.length; at++) {
      const char = this.text[at];
      if (char === '#' || char === '\n' || char === '\r') inComment = char === '#';
      else if (!inComment && (char === '}' || char === ']')) {
        this.end = at + 1;
        return;
      }
    }
  }

  private recordDepth(depth: number): void {
    if (depth > LIMITS.nesting) throw tooDeep(this.source.uri);
    if (depth > this.deepest) this.deepest = depth;
  }

  private borrow(collection: unknown, key: Key, written: Node): void {
    this.source.borrowed ??= new Map();
    const members = this.source.borrowed.get(collection) ?? new Map<Key, Node>();
    this.source.borrowed.set(collection, members.set(key, written));
  }
}

/** This closure is created outside the builder, so that the outline does not keep the events in memory. */
function keyReader(keys: string[]): (span: { entry: number }) => string {
  return (span) => keys[span.entry] as string;
}

function assign(mapping: Mapping, key: string, value: unknown): void {
  if (key === '__proto__')
    Object.defineProperty(mapping, key, { value, enumerable: true, writable: true, configurable: true });
  else mapping[key] = value;
}

function quoteWidth(event: ScalarEvent): number {
  return event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED ? 1 : 0;
}

function startOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) return event.valueStart - quoteWidth(event);
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
  return 'start' in event ? event.start : 0;
}

function endOf(event: ScalarEvent): number {
  return event.valueEnd + quoteWidth(event);
}
