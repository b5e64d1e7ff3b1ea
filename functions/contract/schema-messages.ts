import { isText, keysOf, member } from '../document/node.ts';
import { fieldPath, nameField, type PathStep } from '../error-paths.ts';
import { remember } from '../remember.ts';
import { isBoilerplate } from '../text/boilerplate.ts';
import { leaksIn } from '../text/leaks.ts';
import { enumNotes } from './enum-notes.ts';
import type { Contract } from './model.ts';
import { fieldOfPart, type Keywords, type Shape } from './shape.ts';

/**
 * Where a candidate text comes from, best first: the `message` property, or the description of the enum value, of the
 * `reason` field, or of the whole error schema.
 */
const TEXT_ORIGINS = ['message', 'value', 'field', 'model'] as const;
type TextOrigin = (typeof TEXT_ORIGINS)[number];

/**
 * Finds a registry message for each reason in the contract's schemas. A reason gets one only if some text is specific
 * to it. In a standard without reasons, it does the same for codes.
 */
export function schemaMessages({ errorResponses, preset }: Contract, reasons: readonly string[]): Map<string, string> {
  const { body } = preset;
  const field = nameField(body);
  if (field === undefined || reasons.length === 0) return new Map();
  const texts = new MessageCandidates(fieldPath(body, field), fieldPath(body, body.message ?? 'message'));
  for (const { schema } of errorResponses.flatMap(({ bodies }) => bodies)) if (schema) texts.readModel(schema.item);
  return new Map(
    reasons.flatMap((name) => {
      const text = texts.nearest(name);
      return text === undefined ? [] : [[name, text]];
    }),
  );
}

/**
 * Collects the texts in error schemas that could be a reason's message. A text that appears with several reasons is too
 * general. We compare the wording, because generators copy a base schema into each error schema.
 */
class MessageCandidates {
  private readonly candidates = new Map<string, Map<string, TextOrigin>>();
  /** Maps each text to the one reason that it appears with, or to null if it is not specific to one. */
  private readonly owners = new Map<string, string | null>();
  private readonly models = new Set<Shape>();
  private readonly fields = new Set<Shape>();

  constructor(
    private readonly reasonPath: readonly PathStep[],
    private readonly messagePath: readonly PathStep[],
  ) {}

  nearest(reason: string): string | undefined {
    return [...(this.candidates.get(reason) ?? [])]
      .sort(([, left], [, right]) => TEXT_ORIGINS.indexOf(left) - TEXT_ORIGINS.indexOf(right))
      .find(([text]) => this.owners.get(text) === reason && leaksIn(text).length === 0)?.[0];
  }

  readModel(model: Shape): void {
    if (this.models.has(model)) return;
    this.models.add(model);
    const reasons = model.at(this.reasonPath);
    const sole = soleValue(reasons);
    const first = this.firstOwnPart(model);
    model.parts.forEach((part, index) => {
      const field = fieldOfPart(part, this.reasonPath);
      const isOwn = first >= 0 && index >= first && !isWider(field?.values);
      // The parent of a union may repeat a branch's text. We skip it, so that the text stays specific to that branch.
      if (isOwn || model.choices.length === 0)
        this.readPart(part, isOwn ? sole : undefined, reasons.values !== undefined);
      if (field) this.readField(field, false);
    });
    for (const branch of model.branches) this.readModel(branch);
  }

  /**
   * Returns the index of the first part that is not inherited. Bases come first, so it is the part that names the
   * reason.
   */
  private firstOwnPart({ parts }: Shape): number {
    const index = parts.findIndex((part) => soleValue(fieldOfPart(part, this.reasonPath)) !== undefined);
    // The part that `keysAsSchema` builds comes right after the subtype that it names, so start at that subtype.
    const { node } = parts[index] ?? {};
    const isKey = node && !node.parent && keysOf(node).join() === 'properties';
    return isKey && member(parts[index - 1]?.node.value, 'allOf') ? index - 1 : index;
  }

  /**
   * `isBound` says that an enum limits the reason. Without one, the schema's descriptions apply to any error and are
   * not used.
   */
  private readPart(part: Keywords, reason: string | undefined, isBound: boolean): void {
    const message = fieldOfPart(part, this.messagePath);
    this.addCandidate(reason, 'message', message?.values?.size === 1 ? soleValue(message) : undefined);
    for (const { value } of message?.parts.flatMap(({ examples }) => examples) ?? [])
      if (isText(value) && value !== 'string') this.addCandidate(reason, 'message', value);
    const described = isBound ? reason : undefined;
    // A description next to a `$ref` belongs to no part, so read it from the property as written.
    const written = this.reasonPath.length === 1 && member(part.properties?.value, this.reasonPath[0] as string);
    this.describe(described, 'field', member(written, 'description'));
    this.describe(described, 'model', member(part.node.value, 'description'));
  }

  /**
   * Reads the texts of the `reason` field. We only use the `title` of a branch, because generators give every field a
   * title.
   */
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

  /** Adds the first paragraph of a description as a candidate, joined into one line and without any bullet list. */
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

/** Returns the only value that a field allows or, if it has no enum, the only value that its examples show. */
function soleValue(field: Shape | undefined): string | undefined {
  const shown = () => field?.parts.flatMap((part) => [...part.openValues, ...part.examples]).map(({ value }) => value);
  const values = field?.values ?? new Set(shown());
  const [value] = values;
  return values.size === 1 && (isText(value) || typeof value === 'number') ? String(value) : undefined;
}
