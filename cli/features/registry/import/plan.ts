// Compares imported rows with the registry and with each other, and decides what to write.
import type { Mapping } from '../../../../functions/document/node.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { Additions, type NewEntry } from '../../../../functions/registry/addition.ts';
import type { Retry } from '../../../../functions/registry/definition.ts';
import { comparableName } from '../../../../functions/registry/entry-problems.ts';
import { ENTRY_KEYS } from '../../../../functions/registry/keys.ts';
import { namingOf } from '../../../../functions/registry/names.ts';
import type { Registry } from '../../../../functions/registry/registry.ts';
import { groupBy } from '../../../../functions/remember.ts';
import { quote, series } from '../../../../functions/text/wording.ts';
import type { Patch } from '../../../files/edit/splice.ts';
import type { Row, RowValues } from './rows.ts';

export interface ImportPlan {
  readonly added: Row[];
  /** The number of rows that say nothing new. */
  repeated: number;
  /** Each of these is a line that starts with a row's file and line. */
  readonly skipped: string[];
  readonly conflicts: string[];
  readonly remarks: string[];
}

export const labelOf = ({ code, reason }: Row) => [code, reason].filter(Boolean).join(' ');
export const newEntryOf = ({ code, reason, statuses }: Row): NewEntry => ({
  code,
  reason,
  statuses: statuses.map(String),
});

export function planImport(rows: readonly Row[], registry: Registry, preset: Preset): ImportPlan {
  const plan: ImportPlan = { added: [], repeated: 0, skipped: [], conflicts: [], remarks: [] };
  const additions = new Additions(registry, preset);
  const entries = new Map<string, Row>();
  const codeOfReason = new Map<string, string>();
  for (const written of rows) {
    const row = written.code === '' && written.reason ? withCodeOfStatus(written, registry) : written;
    const { at, code, reason } = row;
    const owner = preset.builtInRegistry && reason ? (codeOfReason.get(reason) ?? code) : code;
    const obstacle =
      obstacleTo(row, registry, preset) ??
      (owner === code ? undefined : `an earlier row has the reason ${reason} under ${owner}`) ??
      (registry.entryOf(code, reason) || entries.has(labelOf(row)) ? undefined : additions.obstacleTo(newEntryOf(row)));
    if (obstacle) {
      plan.skipped.push(`${at}: ${obstacle}.`);
      continue;
    }
    if (reason) codeOfReason.set(reason, code);
    const first = entries.get(labelOf(row));
    const differing = Object.keys(row.values).filter(
      (key) => first && key in first.values && key !== 'params' && first.values[key] !== row.values[key],
    );
    if (!first) entries.set(labelOf(row), row);
    else if (differing.length > 0)
      plan.conflicts.push(`${at}: ${labelOf(row)} has another ${series(differing)} at ${first.at}.`);
    else {
      plan.repeated++;
      entries.set(labelOf(row), {
        ...first,
        statuses: [...new Set([...first.statuses, ...row.statuses])].sort(),
        values: { ...row.values, ...first.values },
        remarks: [...first.remarks, ...row.remarks],
      });
    }
  }

  const ownerOfName = namesIn(registry);
  for (const entry of entries.values()) {
    const row = withFreeName(entry, ownerOfName);
    if (!registry.entryOf(row.code, row.reason)) {
      plan.added.push(row);
      plan.remarks.push(...row.remarks.map((remark) => `${row.at}: ${remark}.`));
      continue;
    }
    const differences = differencesFrom(registry, row);
    if (differences.length === 0) plan.repeated++;
    else plan.conflicts.push(`${row.at}: in the registry, ${labelOf(row)} has ${series(differences)}.`);
  }
  return plan;
}

/** A reason without a code keeps the one that it has in the registry, or else goes under the only code of its status. */
function withCodeOfStatus(row: Row, registry: Registry): Row {
  const [code = '', ...others] = registry.owners.get(row.reason ?? '') ?? codesOfStatus(row, registry);
  return others.length === 0 ? { ...row, code } : row;
}

function codesOfStatus({ statuses }: Row, registry: Registry): string[] {
  return [...registry.codes].flatMap(([code, entry]) =>
    statuses.length > 0 && statuses.every((status) => entry.statuses.includes(String(status))) ? code : [],
  );
}

function obstacleTo(row: Row, registry: Registry, preset: Preset): string | undefined {
  const { code, reason, statuses } = row;
  const naming = namingOf(preset);
  if (statuses.some((status) => status < 400)) return `${series(statuses)} is not the status of an error`;
  if (code === '' && reason && statuses.length > 0) {
    const codes = codesOfStatus(row, registry);
    const cause =
      codes.length > 0 ? `it could go under ${series(codes, 'or', 4)}` : 'no registered code has its status';
    return `${quote(reason)} has no code, and ${cause}`;
  }
  if (code === '') return 'it has no code';
  if (!naming.code.accepts(code)) return `the code ${quote(code)} is not ${naming.code.form}`;
  if (reason !== undefined && !naming.reason.accepts(reason))
    return `the reason ${quote(reason)} is not ${naming.reason.form}`;
  // A reason has no status of its own, and a status in a code's name cannot be replaced.
  const fixed = (reason && registry.codes.get(code)?.statuses) || [naming.statusIn(code) ?? []].flat();
  return fixed.length > 0 && statuses.some((status) => !fixed.includes(String(status)))
    ? `it has the status ${series(statuses)}, but ${code} has ${series(fixed)}`
    : undefined;
}

/** Returns the code or reason that has each `name`. */
function namesIn(registry: Registry): Map<string, string> {
  const owners = new Map<string, string>();
  for (const [code, entry] of registry.codes) {
    for (const [owner, { name }] of [[code, entry] as const, ...Object.entries(entry.reasons ?? {})])
      if (name) owners.set(comparableName(name), owner);
  }
  return owners;
}

/** Two entries cannot share a name, so the later one keeps it only as text. */
function withFreeName(row: Row, owners: Map<string, string>): Row {
  const { name, ...values } = row.values;
  if (name === undefined) return row;
  const self = row.reason ?? row.code;
  const owner = owners.get(comparableName(name)) ?? self;
  owners.set(comparableName(name), owner);
  if (owner === self) return row;
  const remark = `${owner} already has the name ${name}, so ${self} keeps it as x-name`;
  return { ...row, values: { ...values, 'x-name': name }, remarks: [...row.remarks, remark] };
}

/** Parameters are not compared, because the team may have refined their types. */
function differencesFrom(registry: Registry, { code, reason, statuses, values }: Row): string[] {
  const entry: Mapping = { ...registry.entryOf(code, reason), retry: registry.retryOf(code, reason) };
  const known = registry.codes.get(code)?.statuses ?? [];
  const hasStatuses = reason !== undefined || statuses.every((status) => known.includes(String(status)));
  return [
    ...(hasStatuses ? [] : [known.length > 0 ? `the status ${series(known)}` : 'no status']),
    ...Object.keys(values)
      .filter((key) => key !== 'params' && String(entry[key]).trim() !== String(values[key]))
      .map((key) => `${entry[key] === undefined ? 'no' : 'another'} ${key}`),
  ];
}

/** Returns a patch for each code. `retryFor` gives the retry condition of a row that has none. */
export function patchesFor(
  rows: readonly Row[],
  registry: Registry,
  preset: Preset,
  retryFor: (row: Row) => Retry | undefined,
): Patch[] {
  const additions = new Additions(registry, preset);
  return [...groupBy(rows, ({ code }) => code)].map(([code, group]) => {
    const own = group.find(({ reason }) => reason === undefined);
    const statuses = [...new Set(group.flatMap((row) => row.statuses))].map(String);
    const fields = registry.codes.get(code)?.fields ?? {};
    const entryOf = (row: Row, inherited?: Retry): Mapping => {
      const { params = {}, retry = inherited ? undefined : retryFor(row), ...values }: RowValues = row.values;
      const unfilled = Object.entries(params).filter(([name]) => !Object.hasOwn(fields, name));
      return ordered({
        ...additions.placeholdersFor(row),
        ...values,
        params: unfilled.length > 0 ? Object.fromEntries(unfilled) : undefined,
        retry: retry === inherited ? undefined : retry,
      });
    };
    const status = registry.codes.has(code) ? undefined : additions.statusOf({ code, statuses });
    const ofCode = own && entryOf(own);
    const inherited = registry.retryOf(code) ?? (ofCode?.retry as Retry | undefined);
    const reasons = group.flatMap((row) => (row.reason === undefined ? [] : [[row.reason, entryOf(row, inherited)]]));
    const value = {
      ...(status && { status }),
      ...ofCode,
      ...(reasons.length > 0 && { reasons: Object.fromEntries(reasons) }),
    };
    return { path: ['codes', code], value };
  });
}

/** Puts the keys in the order of a converted registry, with the `x-` keys last. */
function ordered(entry: Mapping): Mapping {
  const keys = new Set([...ENTRY_KEYS, ...Object.keys(entry)]);
  return Object.fromEntries([...keys].filter((key) => entry[key] !== undefined).map((key) => [key, entry[key]]));
}
