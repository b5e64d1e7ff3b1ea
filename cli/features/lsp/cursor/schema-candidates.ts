// What completion offers, and what hover describes, in the schema of an entry's parameter or field.
import { type Candidate, described } from './candidate.ts';
import type { SchemaRole } from './registry-roles.ts';

const TYPES: Readonly<Record<string, string>> = {
  string: 'Text.',
  integer: 'A whole number.',
  number: 'Any number.',
  boolean: 'True or false.',
  array: 'A list. "items" gives the type of its items.',
  object: 'An object. "properties" gives its members.',
};

/** For each keyword: its meaning, the value to insert in flow style, and the type that it needs. */
const KEYWORDS: Readonly<Record<string, readonly [meaning: string, emptyValue: string, type?: string]>> = {
  type: ['The type of the value.', '""'],
  description: ['What the value means. The public page shows it.', '""'],
  example: ['The value that example errors show.', '""'],
  optional: ['True if the value may be left out. It is required by default.', 'true'],
  nullable: ['True if the value can be null.', 'true'],
  enum: ['The only values that are allowed.', '[]'],
  const: ['The only value. Generated code fills it in.', '""'],
  format: ['The format of the value, such as uuid or date-time.', '""'],
  items: ['The schema of each item.', '{}', 'array'],
  properties: ['The schema of each member, by name.', '{}', 'object'],
  required: ['The members that the object must have.', '[]', 'object'],
  additionalProperties: ['The schema of the members that "properties" does not name.', '{}', 'object'],
};

export function schemaCompletions(role: SchemaRole): Candidate[] {
  if (role.at === 'type') {
    // An array has no short form, because it needs `items`.
    const types = Object.entries(TYPES).filter(([type]) => type !== 'array' || !role.isShortForm);
    return types.map(([type, meaning]) => described(type, meaning));
  }
  if (role.at === 'required') return role.names.map((text) => ({ text }));
  const type = typeof role.type === 'string' && Object.hasOwn(TYPES, role.type) ? role.type : undefined;
  const suits = (keyword: string) =>
    (keyword !== 'optional' || !role.isNested) && (!type || (KEYWORDS[keyword]?.[2] ?? type) === type);
  return Object.keys(KEYWORDS)
    .filter((keyword) => !role.taken.includes(keyword) && suits(keyword))
    .flatMap(keywordCandidates);
}

export function schemaCandidatesAt(role: SchemaRole, text: string): Candidate[] {
  return role.at === 'keyword' ? keywordCandidates(text) : schemaCompletions(role).filter((one) => one.text === text);
}

function keywordCandidates(keyword: string): Candidate[] {
  const row = Object.hasOwn(KEYWORDS, keyword) ? KEYWORDS[keyword] : undefined;
  return row ? [{ ...described(keyword, row[0]), emptyValue: row[1] }] : [];
}
