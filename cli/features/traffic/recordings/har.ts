import type { HarContext } from './har-body.ts';
import { exchangeOf } from './har-entry.ts';
import { fieldsOf, stringOf } from './har-fields.ts';
import { JsonCursor } from './json-cursor.ts';
import { type Attachments, type Chunks, type OnExchange, Unreadable } from './recording.ts';

/** Streams a HAR, and calls `onExchange` for each entry. */
export async function readHar(chunks: Chunks, attachments: Attachments, onExchange: OnExchange): Promise<void> {
  const json = new JsonCursor(chunks);
  const source: HarContext = { attachments };
  let count = 0;
  let stage: 'before' | 'among' | 'after' = 'before';

  const takeEntry = (entry: unknown) => {
    onExchange(exchangeOf(entry, count + 1, source), count + 1);
    count++;
  };
  const skipValue = async () => ((await json.peek()) === '[' ? json.items(() => {}) : json.value());
  const readLog = async () => {
    for await (const key of json.keys()) {
      if (key === 'entries' && (await json.peek()) === '[') {
        stage = 'among';
        await json.items(takeEntry);
        stage = 'after';
      } else if (key === 'creator') source.tool = stringOf(fieldsOf(await json.value()).name);
      else await skipValue();
    }
  };

  try {
    for await (const key of json.keys()) await (key === 'log' && (await json.peek()) === '{' ? readLog() : skipValue());
    if (stage !== 'before' && (await json.peek()) !== '')
      throw new Unreadable('more text follows the end of the HAR. Keep each recording in a file of its own');
  } catch (error) {
    const edge = count === 0 ? 'before the first entry' : `after entry ${count}`;
    if (error instanceof Unreadable) error.place ??= { before: edge, among: `entry ${count + 1}`, after: edge }[stage];
    throw error;
  }
  if (stage === 'before') throw new Unreadable('it is JSON, but not a HAR: it has no list "log.entries"');
}
