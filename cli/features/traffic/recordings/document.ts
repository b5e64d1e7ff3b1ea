// Recordings that are one JSON document: a HAR, or newman's report.
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import type { HarContext } from './har-body.ts';
import { exchangeOf } from './har-entry.ts';
import { fieldsOf, stringOf } from './har-fields.ts';
import { JsonCursor } from './json-cursor.ts';
import { exchangeOfExecution, repeatsExecution } from './newman.ts';
import { type Attachments, type Chunks, type Incomplete, type OnExchange, Unreadable } from './recording.ts';

interface DocumentFormat {
  readonly name: string;
  /** The key of the list of exchanges. */
  readonly list: string;
  readonly exchangeOf: (entry: unknown, number: number, source: HarContext) => Exchange;
  /** Whether an entry is a copy of the one before it, in place of an exchange that the tool did not keep. */
  readonly repeats?: (entry: unknown, previous: unknown) => boolean;
}

/** The formats, by the top-level key of the object that holds their list. */
const FORMATS = new Map<string, DocumentFormat>([
  ['log', { name: 'HAR', list: 'entries', exchangeOf }],
  ['run', { name: 'report', list: 'executions', exchangeOf: exchangeOfExecution, repeats: repeatsExecution }],
]);

/** Streams a document, and calls `onExchange` for each entry. */
export async function readDocument(
  chunks: Chunks,
  attachments: Attachments,
  onExchange: OnExchange,
): Promise<Incomplete> {
  const json = new JsonCursor(chunks);
  const source: HarContext = { attachments };
  let count = 0;
  let lost = 0;
  let previous: unknown;
  let stage: 'before' | 'among' | 'after' = 'before';
  let name = '';

  const skipValue = async () => ((await json.peek()) === '[' ? json.items(() => {}) : json.value());
  const readObject = async (format: DocumentFormat | undefined) => {
    for await (const key of json.keys()) {
      if (key === format?.list && (await json.peek()) === '[') {
        [stage, name] = ['among', format.name];
        await json.items((entry) => {
          if (format.repeats?.(entry, previous)) lost++;
          else onExchange(format.exchangeOf(entry, count + 1, source), count + 1);
          if (format.repeats) previous = entry;
          count++;
        });
        stage = 'after';
      } else if (format && key === 'creator') source.tool = stringOf(fieldsOf(await json.value()).name);
      else await skipValue();
    }
  };

  try {
    for await (const key of json.keys())
      await ((await json.peek()) === '{' ? readObject(FORMATS.get(key)) : skipValue());
    if (stage !== 'before' && (await json.peek()) !== '')
      throw new Unreadable(`more text follows the end of the ${name}. Keep each recording in a file of its own`);
  } catch (error) {
    const edge = count === 0 ? 'before the first entry' : `after entry ${count}`;
    if (error instanceof Unreadable) error.place ??= { before: edge, among: `entry ${count + 1}`, after: edge }[stage];
    throw error;
  }
  if (stage === 'before')
    throw new Unreadable(
      'it is JSON, but not a HAR or a newman report: it has no list "log.entries" or "run.executions". In JSON Lines, each exchange must be on one line',
    );
  return { requests: lost, responses: 0 };
}
