import { isText, keysOf, member } from '../document/node.ts';
import { remember } from '../remember.ts';
import { isBoilerplate } from '../text/boilerplate.ts';
import { leaksIn } from '../text/leaks.ts';
import { enumNotes } from './enum-notes.ts';
import type { Contract } from './model.ts';
import type { Keywords, Shape } from './shape.ts';

/** Where a text stands, from the nearest to the farthest. */
const TEXT_ORIGINS = ['message', 'value', 'field', 'model'] as const;
type TextOrigin = (typeof TEXT_ORIGINS)[number];

/** For each of `reasons` that has one, the nearest text in the schemas that belongs to it alone and can be its message. */
export function schemaMessages({ errorResponses, preset }: Contract, reasons: readonly string[]): Map<string, string> {
  const { reason, message } = preset.body;
  if (reason === undefined || reasons.length === 0) return new Map();
  const texts = new MessageCandidates(reason, message);
  for (const { schema } of errorResponses.flatMap(({ bodies }) => bodies)) if (schema) texts.readModel(schema.item);
  return new Map(
    reasons.flatMap((name) => {
      const text = texts.nearest(name);
      return text === undefined ? [] : [[name, text]];
    }),
  );
}

/** The texts of a contract's error models. Generators copy a base into each model, so sharing is told by the wording. */
class MessageCandidates {
  private readonly candidates = new Map<string, Map<string, TextOrigin>>();
  /** For each text, its one reason; null once it stands with another, or with any. */
  private readonly owners = new Map<string, string | null>();
  private readonly models = new Set<Shape>();
  private readonly fields = new Set<Shape>();

  constructor(
    private readonly reasonField: string,
    private readonly messageField: string,
  ) {}

  nearest(reason: string): string | undefined {
    return [...(this.candidates.get(reason) ?? [])]
      .sort(([, left], [, right]) => TEXT_ORIGINS.indexOf(left) - TEXT_ORIGINS.indexOf(right))
      .find(([text]) => this.owners.get(text) === reason && leaksIn(text).length === 0)?.[0];
  }

  readModel(model: Shape): void {
    if (this.models.has(model)) return;
    this.models.add(model);
    const reasons = model.property(this.reasonField);
    const sole = soleValue(reasons);
    const first = this.firstOwnPart(model);
    model.parts.forEach((part, index) => {
      const field = part.property(this.reasonField);
      const isOwn = first >= 0 && index >= first && !isWider(field?.values);
      // A union's parent may repeat what its branches say, and so takes nothing from them.
      if (isOwn || model.choices.length === 0)
        this.readPart(part, isOwn ? sole : undefined, reasons.values !== undefined);
      if (field) this.readField(field, false);
    });
    for (const branch of model.branches) this.readModel(branch);
  }

  /** Bases come first, so a model's own parts start at the one that names the reason. */
  private firstOwnPart({ parts }: Shape): number {
    const index = parts.findIndex((part) => soleValue(part.property(this.reasonField)) !== undefined);
    // A key of a discriminator's `mapping` is a part with no place, which follows the subtype that it names.
    const { node } = parts[index] ?? {};
    const isKey = node && !node.parent && keysOf(node).join() === 'properties';
    return isKey && member(parts[index - 1]?.node.value, 'allOf') ? index - 1 : index;
  }

  /** A schema that only shows a reason as its example has a message for it, but describes any error. */
  private readPart(part: Keywords, reason: string | undefined, isBound: boolean): void {
    const message = part.property(this.messageField);
    this.addCandidate(reason, 'message', message?.values?.size === 1 ? soleValue(message) : undefined);
    for (const { value } of message?.parts.flatMap(({ examples }) => examples) ?? [])
      if (isText(value) && value !== 'string') this.addCandidate(reason, 'message', value);
    const described = isBound ? reason : undefined;
    // A description beside a `$ref` is in no part.
    this.describe(described, 'field', member(member(part.properties?.value, this.reasonField), 'description'));
    this.describe(described, 'model', member(part.node.value, 'description'));
  }

  /** Only a branch has a `title` that is meant for its value; generators give every field one. */
  private readField(field: Shape, isBranch: boolean): void {
    if (this.fields.has(field)) return;
    this.fields.add(field);
    const sole = field.values?.size === 1 ? soleValue(field) : undefined;
    const first = field.parts.findIndex(({ values }) => values?.length === 1);
    field.parts.forEach((part, index) => {
      for (const [value, text] of enumNotes(part)) this.describe(value, 'value', text);
      const reason = index >= first ? sole : undefined;
      this.describe(reason, 'field', member(part.node.value, 'description'));
      if (isBranch) this.describe(reason, 'field', member(part.node.value, 'title'));
    });
    for (const branch of field.branches) this.readField(branch, true);
  }

  /** Takes the first paragraph, on one line, and without a list of values. */
  private describe(reason: string | undefined, origin: TextOrigin, description: unknown): void {
    if (!isText(description)) return;
    const [paragraph = ''] = description.trim().split(/\n[ \t\r]*(?:\n|[-*] )/, 1);
    const text = paragraph.replace(/\s+/g, ' ').trim();
    if (!/^[-*] /.test(text) && !isBoilerplate(text)) this.addCandidate(reason, origin, text);
  }

  private addCandidate(reason: string | undefined, origin: TextOrigin, text: string | undefined): void {
    if (text === undefined) return;
    const owner = this.owners.get(text);
    this.owners.set(text, owner === undefined || owner === reason ? (reason ?? null) : null);
    if (reason === undefined) return;
    const candidates = remember(this.candidates, reason, () => new Map<string, TextOrigin>());
    remember(candidates, text, () => origin);
  }
}

function isWider(values: ReadonlySet<unknown> | undefined): boolean {
  return (values?.size ?? 0) > 1;
}

/** The one text that a field admits; or, if it admits any, the one that it shows. */
function soleValue(field: Shape | undefined): string | undefined {
  const shown = () => field?.parts.flatMap((part) => [...part.openValues, ...part.examples]).map(({ value }) => value);
  const values = field?.values ?? new Set(shown());
  const [value] = values;
  return values.size === 1 && isText(value) ? value : undefined;
}
