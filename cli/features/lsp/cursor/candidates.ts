import { member, rootOf, textOf } from '../../../../functions/document/node.ts';
import { valuesOfField } from '../../../../functions/error-paths.ts';
import { allows } from '../../../../functions/preset.ts';
import { exampleError } from '../../../../functions/registry/example-error.ts';
import { suitsStatus } from '../../../../functions/registry/registry.ts';
import { covers, isExplicit, isSuccess } from '../../../../functions/status.ts';
import { aboutStatus } from '../../explain/topics.ts';
import { type Candidate, codeCandidate, reasonCandidate, statusCandidate } from './candidate.ts';
import type { CursorContext } from './cursor.ts';
import { registryCandidatesAt, registryCompletions } from './registry-candidates.ts';
import type { RegistryRole } from './registry-roles.ts';
import type { FieldRole, StatusRole } from './roles.ts';

/** Whether the cursor is at something to complete. It is not if only a success response uses the schema, say. */
export function isCompletable(context: CursorContext): boolean {
  return statusRoles(context).length + fieldRoles(context).length + registryRoles(context).length > 0;
}

/** Returns the values that are valid at the cursor, except those that the same list or map already has. */
export function completionCandidates(context: CursorContext): Candidate[] {
  return [
    ...statusesFor(statusRoles(context), context),
    ...fieldRoles(context).flatMap((role) =>
      valuesFor(role, context).filter(({ text }) => !role.taken.map(textOf).includes(text)),
    ),
    ...registryRoles(context).flatMap((role) => registryCompletions(role, context)),
  ];
}

/** Describes the value that is written at the cursor, for hover and go to definition, even if it is invalid there. */
export function candidatesAtCursor(context: CursorContext, text: string): Candidate[] {
  const { preset, lookup } = context;
  if (statusRoles(context).length > 0) return isExplicit(text) ? [statusCandidate(text, context)] : [];
  const roles = fieldRoles(context);
  const field = roles[0]?.field;
  if (field === undefined) return registryRoles(context).flatMap((role) => registryCandidatesAt(role, text, context));
  if (field === preset.body.code) return lookup.registry.codes.has(text) ? [codeCandidate(text, context)] : [];
  const owners = (field === preset.body.reason && lookup.registry.owners.get(text)) || [];
  const likelyCodes = new Set(roles.flatMap((role) => siblingCodes(role, context)));
  return preferring(owners, (code) => likelyCodes.has(code)).map((code) => reasonCandidate(code, text, context));
}

/** Whether the cursor is at a code or a reason, which the registry should therefore have. */
export function isAtEntryName(context: CursorContext): boolean {
  const { code, reason } = context.preset.body;
  return fieldRoles(context).some(({ field }) => field === code || field === reason);
}

function registryRoles({ roles }: CursorContext): RegistryRole[] {
  return roles.filter((role) => role.kind === 'registry');
}

function statusRoles({ roles }: CursorContext): StatusRole[] {
  return roles.filter((role) => role.kind === 'status');
}

function fieldRoles({ roles }: CursorContext): FieldRole[] {
  return roles.filter((role) => role.kind === 'field').filter(({ status }) => !isSuccess(status));
}

/**
 * Returns the statuses to suggest. If several operations share the `responses` map, all of them must allow a status.
 */
function statusesFor(roles: readonly StatusRole[], context: CursorContext): Candidate[] {
  const { preset, lookup } = context;
  if (roles.length === 0) return [];
  const suits = (status: string, { method, taken }: StatusRole) =>
    !taken.includes(status) && (method === undefined || allows(preset, method, status) !== false);
  return [...new Set([...Object.keys(preset.statuses), ...lookup.registry.statuses])]
    .filter((status) => roles.every((role) => suits(status, role)))
    .sort()
    .map((status) => statusCandidate(status, context));
}

function valuesFor(role: FieldRole, context: CursorContext): Candidate[] {
  const { body } = context.preset;
  const { registry } = context.lookup;
  if (role.field === body.code) return codesOf(role.status, context).map((code) => codeCandidate(code, context));
  if (role.field === body.reason) {
    return siblingCodes(role, context).flatMap((code) =>
      registry.reasonsOf(code).map((reason) => reasonCandidate(code, reason, context)),
    );
  }
  if (role.field === body.message || role.field === body.detail || role.field === body.docs)
    return textsFor(role, context);
  return Object.entries(body.titles ?? {})
    .filter(([status]) => covers(role.status, status))
    .flatMap(([status, titles]) =>
      ((member(titles, role.field) ?? []) as string[]).map((text) => ({
        text,
        summary: aboutStatus(status, context.preset, registry).title,
      })),
    );
}

/** Returns what the entry of the error at the cursor sends as its title, message or link, if it can be filled in. */
function textsFor(role: FieldRole, context: CursorContext): Candidate[] {
  const { registry } = context.lookup;
  const likelyCodes = siblingCodes(role, context);
  const { code: codeField, reason: reasonField } = context.preset.body;
  const errors = context.siblingValues(role, reasonField ?? codeField).flatMap((name) => {
    if (reasonField === undefined) return { code: name, reason: undefined as string | undefined };
    const owners = preferring(registry.owners.get(name) ?? [], (code) => likelyCodes.includes(code));
    return owners.map((code) => ({ code, reason: name }));
  });
  return errors.flatMap(({ code, reason }) => {
    if (!registry.entryOf(code, reason)) return [];
    const { error, missing } = exampleError(registry, context.preset, { code, reason });
    const [{ text = '' } = {}] = valuesOfField(rootOf({ uri: '', data: error }), context.preset.body, role.field);
    if (!text || missing.some((name) => text.includes(`{${name}}`))) return [];
    return { text: text.trim(), isOwn: context.lookup.isOwn(code, reason), summary: reason ?? code };
  });
}

function codesOf(status: string, { preset, lookup: { registry } }: CursorContext): string[] {
  return [...registry.codes.keys()].filter((code) => suitsStatus(code, status, { preset, registry }));
}

/** Returns the registered codes that are written in the same error. If there are none, returns those of the status. */
function siblingCodes(role: FieldRole, context: CursorContext): string[] {
  const written = context
    .siblingValues(role, context.preset.body.code)
    .filter((code) => context.lookup.registry.codes.has(code));
  if (written.length === 0) return codesOf(role.status, context);
  return preferring(written, (code) =>
    suitsStatus(code, role.status, { preset: context.preset, registry: context.lookup.registry }),
  );
}

/** Returns the codes that pass the test, or all of them if none does. */
function preferring(codes: string[], test: (code: string) => boolean): string[] {
  return codes.some(test) ? codes.filter(test) : codes;
}
