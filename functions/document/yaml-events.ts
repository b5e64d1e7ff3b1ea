import { EVENT_ID, type Event, parseEvents, YAMLException } from 'js-yaml';
import { LIMITS, ParseError, tooDeep } from './limits.ts';
import { joinMultilineValues } from './multiline-values.ts';
import { PackedEvents } from './packed-events.ts';

export type Events = Pick<Event[], 'at' | 'length'>;

/**
 * Returns js-yaml's parser events for a text. If strict parsing fails, it retries with multi-line quoted strings and
 * brackets joined, so that their indentation does not matter.
 */
export function eventsOf(text: string, uri: string): Events {
  const strict = attempt(text, uri);
  if (!(strict instanceof ParseError)) return strict;
  const { text: joined, syntaxError } = joinMultilineValues(text);
  const events = joined === text ? strict : attempt(joined, uri);
  if (events instanceof ParseError) throw syntaxError && syntaxError.offset <= events.offset ? syntaxError : events;
  // Values are read from the original text, which still has its line breaks. Turn off js-yaml's fast path so that it
  // folds them.
  const at = (index: number) => {
    const event = events.at(index);
    if (event?.type === EVENT_ID.SCALAR) event.fast = false;
    return event;
  };
  return { at, length: events.length };
}

function attempt(text: string, uri: string): Events | ParseError {
  try {
    // Only our patched js-yaml accepts `events` (scripts/packed-yaml.js). An unpatched one ignores it and returns an
    // array.
    const options = { maxDepth: LIMITS.nesting + 2, events: new PackedEvents() };
    return parseEvents(text, options);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.includes('maxDepth')) throw tooDeep(uri);
    // Remove any quoted file content from the message. js-yaml puts it after a colon or inside double quotes.
    const reason = error.reason.replace(/\s*(?:: |").*/s, '');
    return new ParseError(`This is not valid YAML: ${reason}.`, error.mark?.position ?? 0);
  }
}
