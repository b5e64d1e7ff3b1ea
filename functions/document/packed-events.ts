import { EVENT_ID, type Event, type MappingEvent, type ScalarEvent } from 'js-yaml';

const STRIDE = 4;
const PAGE_BITS = 12;
const PAGE_MASK = 2 ** PAGE_BITS - 1;
/** Stored instead of an event type when the original event object is kept in `whole`. */
const WHOLE = -1;
const POP: Event = { type: EVENT_ID.POP };

/**
 * A compact replacement for js-yaml's array of parser events, with only the array methods that the parser calls. It
 * stores each event as four integers outside the heap. As objects, a file's events take ten times its size, and garbage
 * collection takes longer than parsing.
 */
export class PackedEvents {
  length = 0;
  private readonly pages: Int32Array[] = [];
  /** The events that do not fit in four integers: documents, aliases, and values with an anchor or a tag. */
  private readonly whole: Event[] = [];

  push(event: Event): void {
    this.put(this.length++, event);
  }

  /**
   * Inserts an event, and never removes one. The parser calls this when a value turns out to be a mapping's first key.
   */
  splice(index: number, _removed: 0, event: Event): void {
    for (let to = this.length++; to > index; to--) {
      const [source, target] = [this.page(to - 1), this.page(to)];
      for (let cell = 0; cell < STRIDE; cell++) target[offset(to) + cell] = source[offset(to - 1) + cell] as number;
    }
    this.put(index, event);
  }

  at(index: number): Event | undefined {
    if (index >= this.length) return undefined;
    const page = this.page(index);
    const at = offset(index);
    const head = page[at] as number;
    const start = page[at + 1] as number;
    if (head === WHOLE) return this.whole[start];
    const type = head & 0xff;
    const style = (head >> 8) & 0xff;
    if (type === EVENT_ID.POP) return POP;
    if (type !== EVENT_ID.SCALAR)
      return { type, start, anchorStart: -1, anchorEnd: -1, tagStart: -1, tagEnd: -1, style } as MappingEvent;
    return {
      type,
      valueStart: start,
      valueEnd: page[at + 2],
      anchorStart: -1,
      anchorEnd: -1,
      tagStart: -1,
      tagEnd: -1,
      style,
      chomping: (head >> 16) & 0xff,
      indent: page[at + 3],
      fast: head >> 24 === 1,
    } as ScalarEvent;
  }

  private put(index: number, event: Event): void {
    const page = this.page(index);
    const at = offset(index);
    if (event.type === EVENT_ID.POP) page[at] = event.type;
    else if (
      event.type === EVENT_ID.DOCUMENT ||
      event.type === EVENT_ID.ALIAS ||
      event.anchorStart >= 0 ||
      event.tagStart >= 0
    ) {
      page[at] = WHOLE;
      page[at + 1] = this.whole.push(event) - 1;
    } else if (event.type === EVENT_ID.SCALAR) {
      page[at] = event.type | (event.style << 8) | (event.chomping << 16) | (event.fast ? 1 << 24 : 0);
      page[at + 1] = event.valueStart;
      page[at + 2] = event.valueEnd;
      page[at + 3] = event.indent;
    } else {
      page[at] = event.type | (event.style << 8);
      page[at + 1] = event.start;
    }
  }

  private page(index: number): Int32Array {
    const number = index >> PAGE_BITS;
    if (number === this.pages.length) this.pages.push(new Int32Array(STRIDE << PAGE_BITS));
    return this.pages[number] as Int32Array;
  }
}

function offset(index: number): number {
  return (index & PAGE_MASK) * STRIDE;
}
