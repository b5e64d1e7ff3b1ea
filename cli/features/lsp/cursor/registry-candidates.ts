// What completion offers, and what hover describes, in a registry.
import type { Preset } from '../../../../functions/preset.ts';
import { RETRIES } from '../../../../functions/registry/definition.ts';
import { KEYS_BY_LEVEL, rowOf, STRUCTURE_KEYS } from '../../../../functions/registry/keys.ts';
import type { EntryName, Registry } from '../../../../functions/registry/registry.ts';
import { RETRY_MEANINGS } from '../../explain/topics.ts';
import { type Candidate, codeCandidate, described, reasonCandidate } from './candidate.ts';
import type { CursorContext } from './cursor.ts';
import type { RegistryRole } from './registry-roles.ts';
import { schemaCandidatesAt, schemaCompletions } from './schema-candidates.ts';

const EMPTY_VALUES: Readonly<Record<string, string>> = {
  codes: '{}',
  reasons: '{}',
  params: '{}',
  fields: '{}',
  deprecated: 'true',
};

/** Returns the keys or values that are valid at the cursor. */
export function registryCompletions(role: RegistryRole, context: CursorContext): Candidate[] {
  if (role.at === 'name') return [];
  if (role.at === 'key') {
    return KEYS_BY_LEVEL[role.level]
      .filter((key) => !role.taken.includes(key) && hasEffect(key, context.preset))
      .map(keyCandidate);
  }
  if (role.at !== 'value') return schemaCompletions(role);
  const { entry, key } = role;
  if (!entry) return key === 'extends' && context.preset.builtInRegistry ? [{ text: 'guardia' }] : [];
  if (key === 'retry') return RETRIES.map((retry) => described(retry, RETRY_MEANINGS[retry]));
  if (key !== 'replacedBy') return [];
  const { registry } = context.lookup;
  const isEntry = ({ code, reason }: EntryName) => (reason ?? code) === (entry.reason ?? entry.code);
  // To name the entry itself, or one that it replaces in the end, would form a circle.
  return entriesLike(entry, registry)
    .filter((target) => ![...registry.chainFrom(target)].some(isEntry))
    .map((target) => entryCandidate(target, context));
}

/** Describes the name, key or value that is written at the cursor. */
export function registryCandidatesAt(role: RegistryRole, text: string, context: CursorContext): Candidate[] {
  if (role.at === 'key') return KEYS_BY_LEVEL[role.level].includes(text) ? [keyCandidate(text)] : [];
  if (role.at === 'value') {
    const matches = registryCompletions(role, context).filter((candidate) => candidate.text === text);
    // If several codes have the reason, the first is the one that replaces this entry.
    return matches.slice(0, 1);
  }
  if (role.at !== 'name') return schemaCandidatesAt(role, text);
  const name: EntryName = role.entry ? { code: role.entry.code, reason: text } : { code: text };
  return context.lookup.registry.entryOf(name.code, name.reason) ? [entryCandidate(name, context)] : [];
}

function hasEffect(key: string, { builtInRegistry, body }: Preset): boolean {
  if (key === 'extends') return builtInRegistry !== undefined;
  return key !== 'reasons' || body.code === undefined || body.reason !== undefined;
}

/** Returns every code for a code. For a reason it returns every reason, starting with those of the same code. */
function entriesLike({ code: own, reason }: EntryName, registry: Registry): EntryName[] {
  const codes = [...registry.codes.keys()];
  if (reason === undefined) return codes.map((code) => ({ code }));
  return [...new Set([own, ...codes])].flatMap((code) => registry.reasonsOf(code).map((reason) => ({ code, reason })));
}

function entryCandidate({ code, reason }: EntryName, context: CursorContext): Candidate {
  return reason === undefined ? codeCandidate(code, context) : reasonCandidate(code, reason, context);
}

function keyCandidate(key: string): Candidate {
  return { ...described(key, rowOf(key)?.meaning ?? STRUCTURE_KEYS[key]), emptyValue: EMPTY_VALUES[key] ?? '""' };
}
