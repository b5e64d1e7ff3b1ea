import { isMapping, type Mapping, type Node } from '../document/node.ts';
import { fieldsPath, nodesAt, valuesOfField } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import type { NewEntry } from '../registry/addition.ts';
import { mayBeField } from '../registry/field-names.ts';
import { idsIn } from '../text/ids.ts';
import { leaksIn } from '../text/leaks.ts';
import type { RecordedRequest } from '../violation.ts';
import { isSpeakable } from './checks/shown-name.ts';
import { requestValuesOf, wordsOf } from './request-values.ts';
import { detached } from './tally.ts';

/** An error with more names than this probably uses its members as a map, whose keys are data. */
const MOST_FIELDS = 20;
const MAX_DEPTH = 3;

/** A type such as `integer` or `string[]`. `unknown` fits any other: it is the type of the items of an empty list. */
type Type = string;
const UNKNOWN = 'unknown';
const MIXED = 'mixed';

/** Enough distinct titles or links to tell whether they contradict an entry's, which may have several languages. */
const MOST_TEXTS = 10;
const LONGEST_TEXT = 500;

/**
 * The names and types of the members that one error was returned with. Its titles and links are kept only to be
 * compared with the registry's, and are never written or printed.
 */
export class ObservedMembers {
  private readonly types = new Map<string, Type>();
  /** The names that a response which follows the standard had. The others only limit the types. */
  private readonly valid = new Set<string>();
  private readonly titles = new Set<string>();
  private readonly links = new Set<string>();

  constructor(private readonly body: BodyStandard) {}

  see(error: Node, request: RecordedRequest, isValid: boolean): void {
    const { body } = this;
    if (body.detail !== undefined) this.seeTexts(this.titles, error, body.message);
    this.seeTexts(this.links, error, body.docs);
    for (const holder of nodesAt(error, fieldsPath(body))) {
      for (const [name, value] of isMapping(holder.value) ? Object.entries(holder.value) : []) {
        const earlier = this.types.get(name);
        if (earlier === undefined && (this.types.size > MOST_FIELDS || !mayBeField(name, body))) continue;
        if (earlier === MIXED) continue;
        const type = mayBeData(name, request) ? MIXED : joined(earlier ?? UNKNOWN, typeOf(value, 0));
        if (type !== earlier) this.types.set(detached(name), type);
        if (isValid && !this.valid.has(name)) this.valid.add(detached(name));
      }
    }
  }

  /** Every field is optional, because a recording cannot show that the service always sends it. */
  learned(): Pick<NewEntry, 'fields' | 'titles' | 'links'> {
    const fields = [...this.types]
      .filter(([name, type]) => this.valid.has(name) && !type.startsWith(MIXED) && !type.startsWith(UNKNOWN))
      .map(([name, type]) => [name, { ...schemaOf(type), optional: true }]);
    return {
      fields: fields.length > 0 && this.types.size <= MOST_FIELDS ? Object.fromEntries(fields) : undefined,
      titles: [...this.titles],
      links: [...this.links],
    };
  }

  private seeTexts(texts: Set<string>, error: Node, field: string | undefined): void {
    for (const { text } of valuesOfField(error, this.body, field))
      if (texts.size < MOST_TEXTS && !texts.has(text)) texts.add(detached(text.slice(0, LONGEST_TEXT)));
  }
}

function mayBeData(name: string, request: RecordedRequest): boolean {
  const words = wordsOf(name);
  if (name.length > 40 || /\d\w/.test(name) || !isSpeakable(words.join('_'))) return true;
  const repeatsRequest = requestValuesOf(request).parameters.some((value) => wordsOf(value).join() === words.join());
  return repeatsRequest || idsIn(name).length > 0 || leaksIn(name).length > 0;
}

/** An object's members are not read, because its keys may be data. */
function typeOf(value: unknown, depth: number): Type {
  if (value === null || depth > MAX_DEPTH) return MIXED;
  if (Array.isArray(value)) return `${value.map((item) => typeOf(item, depth + 1)).reduce(joined, UNKNOWN)}[]`;
  if (isMapping(value)) return 'object';
  return Number.isSafeInteger(value) ? 'integer' : typeof value;
}

function joined(left: Type, right: Type): Type {
  if (left === right || right === UNKNOWN) return left;
  if (left === UNKNOWN) return right;
  if (left.endsWith('[]') && right.endsWith('[]')) return `${joined(left.slice(0, -2), right.slice(0, -2))}[]`;
  return [left, right].sort().join() === 'integer,number' ? 'number' : MIXED;
}

function schemaOf(type: Type): Mapping {
  return type.endsWith('[]') ? { type: 'array', items: schemaOf(type.slice(0, -2)) } : { type };
}
