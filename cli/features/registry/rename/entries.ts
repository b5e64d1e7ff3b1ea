import type { Contract } from '../../../../functions/contract/model.ts';
import { child, type Mapping, type Node, pathOf, rootOf } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import type { Preset } from '../../../../functions/preset.ts';
import {
  type CodeDefinition,
  definitionAt,
  entryPath,
  type RegistryDefinition,
} from '../../../../functions/registry/definition.ts';
import { rowOf } from '../../../../functions/registry/keys.ts';
import { namingOf } from '../../../../functions/registry/names.ts';
import { readRegistry } from '../../../../functions/registry/read.ts';
import { type EntryName, flatten, Registry } from '../../../../functions/registry/registry.ts';
import { remember } from '../../../../functions/remember.ts';
import { quote, series } from '../../../../functions/text/wording.ts';
import type { Patch } from '../../../files/edit/splice.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { realPath } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { isMarkdown, registryReader } from '../../../project/registry.ts';
import type { OpenContract, RenameScope } from './contracts.ts';
import type { Subject } from './uses.ts';

/** One file of a registry, or a contract's `x-known-errors`. */
interface Layer {
  readonly uri: string;
  readonly definition: RegistryDefinition;
  /** It is undefined for a Markdown page. */
  readonly written?: { root: Node; references: References; open(uri: string): ParsedFile } | undefined;
}

/** A registry, where it is written, and the contracts that are checked against it. */
export interface RegistryInScope {
  readonly registry: Registry;
  readonly layers: readonly Layer[];
  readonly contracts: OpenContract[];
}

export interface EntryEdit {
  readonly uri: string;
  /** It is undefined for a Markdown page. */
  readonly file: ParsedFile | undefined;
  readonly patch: Patch;
}

/** Returns the configured registry or, if there is none, each registry that the contracts link. */
export function registriesOf({ configuration, contracts, workspace }: RenameScope): RegistryInScope[] {
  const { standard, loadedRegistry, team } = configuration;
  const own = contracts.filter(
    ({ files }) => !team?.overridingOptions?.(files.root.source.uri)?.registry || team.pinned.includes('registry'),
  );
  if (standard.registry) {
    const { open, references } = registryReader(workspace);
    const layers = (loadedRegistry?.files ?? []).map(({ uri, definition }) => ({
      uri,
      definition,
      written: isMarkdown(uri) ? undefined : { root: rootOf(open(uri).source), references, open },
    }));
    return [{ registry: new Registry(flatten(standard.registry, standard.preset)), layers, contracts: own }];
  }
  const found = new Map<string, RegistryInScope>();
  for (const one of own) {
    const { registry, references, preset, root: top }: Contract = one.contract;
    const link = child(top, 'x-known-errors');
    const root = link && references.follow(link);
    if (!registry) continue;
    const layerAt = (at: Node) => ({
      uri: at.source.uri,
      definition: readRegistry(at, references, preset).definition,
      written: { root: at, references, open: (uri: string) => one.files.parsed.get(uri) as ParsedFile },
    });
    const key = root ? `${realPath(root.source.uri)} ${pathOf(root)}` : '';
    remember(found, key, () => ({ registry, layers: root ? [layerAt(root)] : [], contracts: [] })).contracts.push(one);
  }
  return [...found.values()];
}

/** Returns the entries that the subject names. A reason has one for each of its codes. */
export function entriesOf({ kind, name, under }: Subject, registry: Registry): EntryName[] {
  if (kind === 'code') return registry.codes.has(name) ? [{ code: name }] : [];
  return (registry.owners.get(name) ?? [])
    .filter((code) => code === (under ?? code))
    .map((code) => ({ code, reason: name }));
}

/** Follows a path as far as the registry has it, through any `$ref`. Returns the last node, and the keys that remain. */
export function reach({ root, references }: NonNullable<Layer['written']>, path: readonly string[]): [Node, string[]] {
  let node = references.follow(root);
  for (const [index, key] of path.entries()) {
    const next = references.get(node, key);
    if (!next) return [node, path.slice(index)];
    node = references.follow(next);
  }
  return [node, []];
}

/** Returns the edits that add the new entry and mark the old one as replaced. There are none if it already is. */
export function entryEdits(
  old: EntryName,
  name: string,
  { registry, layers }: RegistryInScope,
  preset: Preset,
): EntryEdit[] {
  const { code, reason } = old;
  const next: EntryName = reason === undefined ? { code: name } : { code, reason: name };
  const problem = problemWith(old, next, registry, preset);
  if (problem) throw new UserError(problem);
  if (registry.entryOf(code, reason)?.replacedBy !== undefined) return [];

  const holders = layers.filter(({ definition }) => definitionAt(definition, code, reason));
  const owner = holders[0] ?? layers.findLast(({ definition }) => definition.extends);
  if (!owner)
    throw new UserError(
      `${reason ?? code} is not in a registry file. Pass --registry <file>, or name one in the settings.`,
    );
  const extendsBuiltIn = layers.some(({ definition }) => definition.extends);
  const builtIn = extendsBuiltIn ? definitionAt(preset.builtInRegistry, code, reason) : undefined;
  const exists = registry.entryOf(next.code, next.reason) !== undefined;
  const edit = ({ uri, written }: Layer, at: EntryName, value: unknown): EntryEdit => {
    if (!written) return { uri, file: undefined, patch: { path: [] } };
    const [node, rest] = reach(written, entryPath(at.code, at.reason));
    const patch = { path: pathOf(node), value: rest.reduceRight((inner, key): Mapping => ({ [key]: inner }), value) };
    return { uri: node.source.uri, file: written.open(node.source.uri), patch };
  };
  const copies = [...new Set([owner, ...holders])].flatMap((layer) => {
    const parts: (CodeDefinition | undefined)[] = [
      layer === owner ? builtIn : undefined,
      definitionAt(layer.definition, code, reason),
    ];
    const isCopied = ([key]: [string, unknown]) => key !== 'reasons' && !rowOf(key)?.staysOnRename;
    const fields = Object.fromEntries(Object.entries(Object.assign({}, ...parts)).filter(isCopied));
    const moved = parts
      .flatMap((part) => Object.entries(part?.reasons ?? {}))
      .filter(([one]) => !registry.has(name, one));
    // Two entries cannot have the same `name`, and code may use the old reason's constant.
    const withoutName = ({ name: _, ...entry }: CodeDefinition) => entry;
    // A reason that joins an existing code keeps the retry condition that it had.
    const retryOf = (one: string) =>
      exists && registry.retryOf(code, one) !== registry.retryOf(name) ? { retry: registry.retryOf(code, one) } : {};
    const reasons = moved.length > 0 && {
      reasons: Object.fromEntries(moved.map(([one, entry]) => [one, { ...withoutName(entry), ...retryOf(one) }])),
    };
    return exists && !reasons ? [] : edit(layer, next, { ...(!exists && fields), ...reasons });
  });
  const isInteger = /^(?:0|-?[1-9]\d{0,14})$/.test(name);
  return [edit(owner, old, { replacedBy: isInteger ? Number(name) : name }), ...copies];
}

function problemWith(old: EntryName, next: EntryName, registry: Registry, preset: Preset): string | undefined {
  const [from, to] = [old.reason ?? old.code, next.reason ?? next.code];
  const kind = old.reason === undefined ? 'code' : 'reason';
  const naming = namingOf(preset);
  if (!naming[kind].accepts(to)) return `the ${kind} ${quote(to)} is not ${naming[kind].form}.`;
  if (kind === 'code' && [from, to].includes(preset.body.defaultCode as string))
    return `${preset.body.defaultCode} stands for an error with no code, so it takes no part in a rename.`;
  const { replacedBy } = registry.entryOf(old.code, old.reason) ?? {};
  if (replacedBy !== undefined) {
    const last = registry.replacementOf(old.code, old.reason);
    const replacement = last?.reason ?? last?.code ?? replacedBy;
    if (replacement !== to)
      return `${from} is already replaced by ${replacement}. Rename it to that, or remove its "replacedBy".`;
    if (
      last &&
      kind === 'reason' &&
      last.code !== old.code &&
      !registry.has(registry.replacementOf(old.code)?.code ?? '', to)
    )
      return `${to} is under ${last.code}, and ${from} is under ${old.code}. A rename does not change an error's code.`;
  }
  if (registry.entryOf(next.code, next.reason)?.deprecated) return `${to} is deprecated, so it cannot replace ${from}.`;
  if (kind === 'reason') {
    const [owner] = registry.owners.get(to) ?? [];
    const isElsewhere = replacedBy === undefined && preset.builtInRegistry && owner && !registry.has(old.code, to);
    return isElsewhere
      ? `${to} is registered under ${owner}, and ${from} is under ${old.code}. A rename does not change an error's code.`
      : undefined;
  }
  const before = registry.codes.get(from)?.statuses ?? [];
  const after = registry.codes.get(to)?.statuses ?? [naming.statusIn(to) ?? []].flat();
  if (after.length === 0 || (before.length > 0 && before.every((status) => after.includes(status)))) return undefined;
  return `${to} is for status ${series(after)}, and ${from} is for ${series(before) || 'any status'}. A rename does not change an error's status.`;
}
