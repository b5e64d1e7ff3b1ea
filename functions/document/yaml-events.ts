import { EVENT_ID, type Event, parseEvents, YAMLException } from 'js-yaml';
import { LIMITS, ParseError, tooDeep } from './limits.ts';
import { joinMultilineValues } from './multiline-values.ts';
import { PackedEvents } from './packed-events.ts';

export type Events = Pick<Event[], 'at' | 'length'>;

/** js-yaml's events for a text, which may have quotes and brackets that run on at any indent. */
export function eventsOf(text: string, uri: string): Events {
  const strict = attempt(text, uri);
  if (!(strict instanceof ParseError)) return strict;
  const { text: joined, syntaxError } = joinMultilineValues(text);
  const events = joined === text ? strict : attempt(joined, uri);
  if (events instanceof ParseError) throw syntaxError && syntaxError.offset <= events.offset ? syntaxError : events;
  // The values are taken from the text as it is written, where a scalar still has its line breaks to fold.
  const at = (index: number) => {
    const event = events.at(index);
    if (event?.type === EVENT_ID.SCALAR) event.fast = false;
    return event;
  };
  return { at, length: events.length };
}

function attempt(text: string, uri: string): Events | ParseError {
  try {
    // Only the build's copy of js-yaml takes `events` (scripts/packed-yaml.js). Any other gives an array.
    const options = { maxDepth: LIMITS.nesting + 2, events: new PackedEvents() };
    return parseEvents(text, options);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.includes('maxDepth')) throw tooDeep(uri);
    // What js-yaml quotes from the file comes after a colon or inside double quotes.
    const reason = error.reason.replace(/\s*(?:: |").*/s, '');
    return new ParseError(`This is not valid YAML: ${reason}.`, error.mark?.position ?? 0);
  }
}
