import { covers, isExplicit, isSuccess } from '../../../../functions/contract/status.ts';
import { member } from '../../../../functions/document/node.ts';
import { allows } from '../../../../functions/preset.ts';
import { statusOfCode } from '../../../../functions/registry/names.ts';
import { series } from '../../../../functions/text/wording.ts';
import { STATUS_GUIDE } from '../../explain/statuses.ts';
import { aboutCode, aboutReason, aboutStatus, type Topic } from '../../explain/topics.ts';
import type { Cursor, Meaning } from './cursor.ts';
import type { Place } from './request-documents.ts';
import type { FieldRole, StatusRole } from './roles.ts';

/** Something that can stand at the cursor. */
export interface Candidate {
  readonly text: string;
  readonly isStatus?: boolean;
  /** It is from the team's registry. */
  readonly isOwn?: boolean;
  /** One line, to stand beside it in a list. */
  readonly summary?: string | undefined;
  topic?(): Topic;
  places?(): Place[];
}

/** What belongs at the cursor and is not there yet. */
export function entriesFor({ meanings }: Cursor): Candidate[] {
  return meanings.flatMap((meaning) => [
    ...statusesFor(statusRoles(meaning), meaning),
    ...fieldRoles(meaning).flatMap((role) => valuesFor(role, meaning).filter(({ text }) => !role.taken.includes(text))),
  ]);
}

/** What is written at the cursor, whether it belongs there or not. */
export function entriesAt({ meanings, spot: { text } }: Cursor): Candidate[] {
  return meanings.flatMap((meaning) => {
    const { preset, known } = meaning;
    if (statusRoles(meaning).length > 0) return isExplicit(text) ? [statusEntry(text, meaning)] : [];
    const roles = fieldRoles(meaning);
    const field = roles[0]?.field;
    if (field === undefined) return [];
    if (field === preset.body.code) return known.registry.codes.has(text) ? [codeEntry(text, meaning)] : [];
    const owners = (field === preset.body.reason && known.registry.owners.get(text)) || [];
    const meant = new Set(roles.flatMap((role) => codesBeside(role, meaning)));
    return preferring(owners, (code) => meant.has(code)).map((code) => reasonEntry(code, text, meaning));
  });
}

function statusRoles({ roles }: Meaning): StatusRole[] {
  return roles.filter((role) => role.kind === 'status');
}

function fieldRoles({ roles }: Meaning): FieldRole[] {
  return roles.filter((role) => role.kind === 'field').filter(({ status }) => !isSuccess(status));
}

/** A shared `responses` map must suit each of its methods. */
function statusesFor(roles: readonly StatusRole[], meaning: Meaning): Candidate[] {
  const { preset, known } = meaning;
  if (roles.length === 0) return [];
  const suits = (status: string, { method, taken }: StatusRole) =>
    !taken.includes(status) && (method === undefined || allows(preset, method, status) !== false);
  return [...new Set([...Object.keys(preset.statuses), ...known.registry.statuses])]
    .filter((status) => roles.every((role) => suits(status, role)))
    .sort()
    .map((status) => statusEntry(status, meaning));
}

function valuesFor(role: FieldRole, meaning: Meaning): Candidate[] {
  const { body } = meaning.preset;
  const { registry } = meaning.known;
  if (role.field === body.code) return codesOf(role.status, meaning).map((code) => codeEntry(code, meaning));
  if (role.field === body.reason) {
    return codesBeside(role, meaning).flatMap((code) =>
      registry.reasonsOf(code).map((reason) => reasonEntry(code, reason, meaning)),
    );
  }
  if (role.field === body.message) return messagesFor(role, meaning);
  return Object.entries(body.titles ?? {})
    .filter(([status]) => covers(role.status, status))
    .flatMap(([status, titles]) =>
      ((member(titles, role.field) ?? []) as string[]).map((text) => ({
        text,
        summary: aboutStatus(status, meaning.preset, registry).title,
      })),
    );
}

function messagesFor(role: FieldRole, meaning: Meaning): Candidate[] {
  const { registry } = meaning.known;
  const meant = codesBeside(role, meaning);
  return meaning.beside(role, meaning.preset.body.reason).flatMap((reason) =>
    preferring(registry.owners.get(reason) ?? [], (code) => meant.includes(code)).flatMap((code) => {
      const { summary: text, isOwn } = reasonEntry(code, reason, meaning);
      return text ? { text: text.trim(), isOwn, summary: reason } : [];
    }),
  );
}

function codesOf(status: string, { known }: Meaning): string[] {
  return [...known.registry.codes.keys()].filter((code) => covers(status, statusOfCode(code)));
}

/** The registered codes that the error has, or else those that its status could give it. */
function codesBeside(role: FieldRole, meaning: Meaning): string[] {
  const written = meaning
    .beside(role, meaning.preset.body.code)
    .filter((code) => meaning.known.registry.codes.has(code));
  if (written.length === 0) return codesOf(role.status, meaning);
  return preferring(written, (code) => covers(role.status, statusOfCode(code)));
}

function preferring(codes: string[], test: (code: string) => boolean): string[] {
  return codes.some(test) ? codes.filter(test) : codes;
}

function statusEntry(text: string, { preset, known }: Meaning): Candidate {
  const topic = () => aboutStatus(text, preset, known.registry);
  const code = [...known.registry.codes.keys()].find((name) => statusOfCode(name) === text);
  return { text, isStatus: true, summary: STATUS_GUIDE[text]?.[0] ?? code, topic };
}

function codeEntry(text: string, { known }: Meaning): Candidate {
  const { registry } = known;
  return {
    text,
    isOwn: known.isOwn(text),
    summary: registry.codes.get(text)?.description,
    topic: () => {
      const { title, rows } = aboutCode(text, registry);
      return { title, rows: { ...rows, Reasons: series(registry.reasonsOf(text)) || 'none registered yet' } };
    },
    places: () => known.placesOf(text),
  };
}

function reasonEntry(code: string, text: string, { known }: Meaning): Candidate {
  return {
    text,
    isOwn: known.isOwn(code, text),
    summary: known.registry.codes.get(code)?.reasons?.[text]?.message,
    topic: () => aboutReason(code, text, known.registry),
    places: () => known.placesOf(code, text),
  };
}
