import { typeOfField } from '../../../../functions/error-paths.ts';
import { series } from '../../../../functions/text/wording.ts';
import { STATUS_GUIDE } from '../../explain/statuses.ts';
import { aboutCode, aboutReason, aboutStatus, type Topic } from '../../explain/topics.ts';
import type { CursorContext } from './cursor.ts';
import type { FilePosition } from './partial-documents.ts';

/** A status, code, reason, message or registry key that can be completed, hovered over or looked up. */
export interface Candidate {
  readonly text: string;
  readonly isStatus?: boolean;
  /** Only a registry's key has one. It is the value to insert in flow style, where a key cannot go without. */
  readonly emptyValue?: string;
  /** True for an integer code, which is written without quotes. */
  readonly isNumber?: boolean;
  /** True if it comes from the team's registry. Those are listed first. */
  readonly isOwn?: boolean;
  /** Deprecated entries are listed last, and struck through. */
  readonly isDeprecated?: boolean;
  /** One line to show beside it in the completion list. */
  readonly summary?: string | undefined;
  topic?(): Topic;
  definitions?(): FilePosition[];
}

export function statusCandidate(text: string, { preset, lookup }: CursorContext): Candidate {
  const topic = () => aboutStatus(text, preset, lookup.registry);
  const [code] = lookup.registry.codesOf(text);
  return { text, isStatus: true, summary: STATUS_GUIDE[text]?.[0] ?? code, topic };
}

export function codeCandidate(text: string, { lookup, preset: { body } }: CursorContext): Candidate {
  const { registry } = lookup;
  return {
    text,
    isOwn: lookup.isOwn(text),
    isDeprecated: registry.isDeprecated(text),
    isNumber: body.code !== undefined && typeOfField(body, body.code) === 'integer',
    summary: registry.summaryOf(text),
    topic: () => {
      const { title, rows } = aboutCode(text, registry);
      const none = body.reason === undefined ? undefined : 'none registered yet';
      return { title, rows: { ...rows, Reasons: series(registry.reasonsOf(text)) || none } };
    },
    definitions: () => lookup.definitionsOf(text),
  };
}

export function reasonCandidate(code: string, text: string, { lookup }: CursorContext): Candidate {
  return {
    text,
    isOwn: lookup.isOwn(code, text),
    isDeprecated: lookup.registry.isDeprecated(code, text),
    summary: lookup.registry.summaryOf(code, text),
    topic: () => aboutReason(code, text, lookup.registry),
    definitions: () => lookup.definitionsOf(code, text),
  };
}

/** A key or value that needs only a sentence to explain it. */
export function described(text: string, summary: string | undefined): Candidate {
  return { text, summary, topic: () => ({ title: text, rows: { Meaning: summary } }) };
}
