// Reads the nested list under an entry's parameters or fields:
//
//   - `invalid` (array of object, optional): What is wrong with the request.
//     - minItems: `1`
//     - `path` (string)
import type { Tokens } from 'marked';
import { tryParseJson } from '../../document/json.ts';
import type { Mapping } from '../../document/node.ts';
import { quote } from '../../text/wording.ts';
import { schemaFrom, TYPE_IN_WORDS, type ValueOutline } from '../value-outline.ts';
import { codeSpanIn, fromMarkdown } from './markdown-text.ts';

const VALUE = new RegExp(String.raw`^\x60([^\x60]+)\x60\s+\((${TYPE_IN_WORDS})(, optional)?\)(?::(.*))?$`, 's');
const KEYWORD = /^(?:([^`:\s]+)|`([^`]+)`):(.*)$/s;

type Report = (message: string, item: Tokens.ListItem) => void;

/** Returns the text of a list item without its nested lists, and the items of those lists. */
export function partsOfItem({ tokens }: Tokens.ListItem): { text: string; items: Tokens.ListItem[] } {
  const own = tokens.filter(({ type }) => type === 'text' || type === 'paragraph').map(({ raw }) => raw);
  const items = tokens.flatMap((token) => (token.type === 'list' ? (token as Tokens.List).items : []));
  return { text: own.join('\n'), items };
}

/** Returns the values by name, as a YAML registry would write them. */
export function readValueList(items: readonly Tokens.ListItem[], report: Report): Mapping {
  const { properties } = readItems(items, report, false);
  return Object.fromEntries(
    properties.map((value) => {
      const schema: Mapping = { ...schemaFrom(value), ...(value.isOptional && { optional: true }) };
      return [value.name, Object.keys(schema).join() === 'type' ? schema.type : schema];
    }),
  );
}

export function notAValue(text: string): string {
  return `${quote(text)} is not a name with its type. Give each one a nested bullet, such as "- \`balance\` (integer)".`;
}

function readItems(
  list: readonly Tokens.ListItem[],
  report: Report,
  hasKeywords = true,
): Pick<ValueOutline, 'properties' | 'keywords'> {
  const properties = new Map<string, ValueOutline>();
  const keywords = new Map<string, unknown>();
  for (const item of list) {
    const { text, items } = partsOfItem(item);
    const add = <T>(map: Map<string, T>, key: string, value: T) =>
      map.has(key) ? report(`${quote(key)} appears twice in this list. Keep one.`, item) : map.set(key, value);
    const [, span, type, optional, rest = ''] = VALUE.exec(text.trim()) ?? [];
    const [, word, quoted = '', json = ''] = KEYWORD.exec(text.trim()) ?? [];
    if (span && type) {
      const name = nameInSpan(span);
      const description = fromMarkdown(rest) || undefined;
      add(properties, name, { name, type, isOptional: Boolean(optional), description, ...readItems(items, report) });
    } else if (hasKeywords && (word || quoted.startsWith('"'))) {
      const key = word ?? nameInSpan(quoted);
      const value = tryParseJson(codeSpanIn(json) ?? '');
      if (value !== undefined && items.length === 0) add(keywords, key, value);
      else report(`The value of ${quote(key)} must be JSON between backticks, such as \`30\` or \`"EUR"\`.`, item);
    } else report(notAValue(text.trim()), item);
  }
  return { properties: [...properties.values()], keywords: Object.fromEntries(keywords) };
}

/** A name that a code span cannot hold is written as a JSON string. */
function nameInSpan(span: string): string {
  const name = tryParseJson(span);
  return typeof name === 'string' ? name : span;
}
