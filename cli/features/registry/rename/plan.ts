// Plans a rename for both the command and the editor. Nothing here writes a file.

import { declaredValuesOf } from '../../../../functions/contract/declared-errors.ts';
import { ENUM_NOTE_EXTENSIONS } from '../../../../functions/contract/enum-notes.ts';
import {
  child,
  elements,
  member,
  type Node,
  type Path,
  pathOf,
  pointerOf,
  textOf,
} from '../../../../functions/document/node.ts';
import { describeProblem } from '../../../../functions/document/problem.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import { remember } from '../../../../functions/remember.ts';
import { suggestion } from '../../../../functions/text/nearest.ts';
import { count, quote } from '../../../../functions/text/wording.ts';
import { NonErrorUsage } from '../../../engine/non-error-usage.ts';
import { schemaRejects } from '../../../engine/schema-rejects.ts';
import { patched } from '../../../files/edit/patch.ts';
import type { Patch } from '../../../files/edit/splice.ts';
import { encode } from '../../../files/encoding.ts';
import { isAmong } from '../../../files/links.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { realPath, shown } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { overlaid, type Workspace } from '../../../files/workspace.ts';
import { isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import { whyReadOnly } from '../../../files/write/replaceable.ts';
import { Components } from '../../../project/components/components.ts';
import type { Configuration } from '../../../project/configuration.ts';
import { inspectRegistry } from '../../../project/registry.ts';
import { type OpenContract, type RenameScope, readScope } from './contracts.ts';
import { entriesOf, entryEdits, type RegistryInScope } from './entries.ts';
import { linkEdits } from './links.ts';
import { configurationOfOutputs, type RegeneratedFile, type RenderOutputs, regenerated } from './outputs.ts';
import { componentReferencesIn, isInComponents, referencePatches, successorOf } from './references.ts';
import { offsetOf, withRenamed } from './text.ts';
import { fieldOf, partsOfErrors, type Subject, schemaListing, type Use, usesIn } from './uses.ts';

export interface RenamedFile {
  readonly before: ParsedFile;
  readonly after: Buffer;
  readonly uses: readonly Use[];
  readonly hasEntries: boolean;
  /** How many links to the entry's documentation changed. */
  readonly links?: number;
  /** How many references to generated components changed. */
  readonly references?: number;
}

export interface RenamePlan {
  readonly changed: readonly RenamedFile[];
  readonly outputs: readonly RegeneratedFile[];
  /** For each generated contract that has the old name, a sentence that says what to change in the code. */
  readonly advice: readonly string[];
}

/** The patches of each file, by its real path and then by where they apply. */
type Edits = Map<string, { file: ParsedFile; patches: Map<string, readonly Patch[]> }>;

interface PendingFile {
  readonly file: ParsedFile;
  readonly uses: Map<string, Use>;
  readonly entries: Patch[];
}

/** Decides whether a name is a code or a reason. With `under`, it is a reason of that code. */
export function subjectNamed(name: string, under: string | undefined, registries: readonly RegistryInScope[]): Subject {
  const subjects = (under === undefined ? (['code', 'reason'] as const) : (['reason'] as const))
    .map((kind) => ({ kind, name, under }))
    .filter((subject) => registries.some(({ registry }) => entriesOf(subject, registry).length > 0));
  if (subjects[0]) return subjects[0];
  if (under !== undefined) throw new UserError(`${quote(name)} is not a registered reason of ${quote(under)}.`);
  const names = registries.flatMap(({ registry }) => [...registry.codes.keys(), ...registry.owners.keys()]);
  throw new UserError(`${quote(name)} is not a registered code or reason.${suggestion(name, names)}`);
}

/** Returns the new content of each file that changes. Throws a user error if any part of the rename cannot be made. */
export async function planRename(
  scope: RenameScope,
  registries: readonly RegistryInScope[],
  subject: Subject,
  name: string,
  render: RenderOutputs,
): Promise<RenamePlan> {
  const { configuration } = scope;
  const { pulledFiles, generatedContracts } = configuration;
  const { preset } = configuration.standard;
  const old = subject.name;
  const [unread] = scope.problems.values();
  if (unread) throw new UserError(`${unread} Nothing was renamed, because that may hide a use.`);
  if (name === old) throw new UserError('the new name is the same as the old one.');
  const pending = new Map<string, PendingFile>();
  const pendingOf = (file: ParsedFile) =>
    remember(pending, realPath(file.source.uri), () => ({ file, uses: new Map(), entries: [] }));
  const obstacles = new Set<string>();
  const affected = registries.filter(({ registry }) => entriesOf(subject, registry).length > 0);

  for (const one of affected) {
    for (const { uri, file, patch } of entriesOf(subject, one.registry).flatMap((entry) =>
      entryEdits(entry, name, one, preset),
    )) {
      const why = file ? whyReadOnly(uri, pulledFiles, generatedContracts) : 'is a Markdown page';
      if (!file || why)
        throw new UserError(
          `${shown(uri)} has ${old}, and is not edited because it ${why}. Give the entry "replacedBy" at its source; this command then updates the contracts.`,
        );
      pendingOf(file).entries.push(patch);
    }
  }
  const renamed = affected.flatMap(({ contracts }) => contracts);
  const usages = scope.contracts.map(({ contract, files }) => new NonErrorUsage(contract, files));
  const isGenerated = (file: string) => isGeneratedContract(file, generatedContracts);
  const generated = new Set<string>();
  const usedComponents = new Set<string>();
  for (const one of renamed) {
    const root = one.files.root.source.uri;
    const all = usesIn(one.contract, subject);
    for (const { at } of all) if (isInComponents(at)) usedComponents.add(at.source.uri);
    if (all.length > 0 && isGenerated(root)) generated.add(root);
    for (const { at } of all) if (!isInComponents(at) && isGenerated(at.source.uri)) generated.add(at.source.uri);
    const uses = all.filter(({ at }) => !isInComponents(at) && !isGenerated(at.source.uri));
    const conflict = (isGenerated(root) ? uses : all).length > 0 && conflictIn(one, subject, name);
    if (conflict) obstacles.add(`${shown(one.files.root.source.uri)}: ${conflict}`);
    for (const use of uses) {
      const file = one.files.of(use.at.source);
      const path = pathOf(use.at);
      const key = `${pointerOf(path)} ${use.part}`;
      if (!use.obstacle && pendingOf(file).uses.has(key)) continue;
      const obstacle = use.obstacle ?? obstacleTo(use, file, old, name, scope, usages);
      if (!obstacle) pendingOf(file).uses.set(key, use);
      else if (!use.isLabel) obstacles.add(`${file.formatLocation(path)}: ${obstacle}`);
    }
  }
  for (const { contract, files } of scope.contracts.filter((one) => !renamed.includes(one))) {
    for (const { at, part } of usesIn(contract, subject))
      if (pending.get(realPath(at.source.uri))?.uses.has(`${pointerOf(pathOf(at))} ${part}`))
        obstacles.add(
          `${files.of(at.source).formatLocation(pathOf(at))}: ${shown(files.root.source.uri)} uses it too, with another registry.`,
        );
  }
  const [first] = obstacles;
  if (first) {
    const more = obstacles.size > 1 ? ` ${count(obstacles.size - 1, 'other use')} cannot be renamed either.` : '';
    throw new UserError(`${first}${more} Nothing was renamed.`);
  }

  const changed = [...pending.values()]
    .filter(({ uses, entries }) => uses.size + entries.length > 0)
    .map((file) => edited(file, old, name));
  if (changed.some(({ hasEntries }) => hasEntries)) await requireValidRegistries(changed, scope);
  const linked = preset.body.docs === undefined ? changed : await withNewLinks(changed, renamed, scope, subject, name);
  const advice = [...generated].map(
    (file) =>
      `${shown(file)} is generated from code, so it is not edited. Change ${old} to ${name} in the code, and generate it again.`,
  );

  const generating = await configurationOfOutputs(configuration, registries, workspaceAfter(linked, scope.workspace));
  const unlisted = [...usedComponents].find((file) => !isAmong(file, generating?.settingsFile?.generate ?? []));
  if (unlisted)
    throw new UserError(
      `${shown(unlisted)} has ${old}, and must be generated again. List it under "generate" in the settings, and run this with their registry and preset. Nothing was renamed.`,
    );
  if (!generating) return { changed: linked, outputs: [], advice };
  const followed = await withNewReferences(linked, affected, scope, generating, subject, name);
  const outputs = await regenerated(generating, workspaceAfter(followed, scope.workspace), render);
  return { changed: followed, outputs, advice };
}

/** Adds the edits of the references to generated components, whose new names come from the new registry. */
async function withNewReferences(
  changed: readonly RenamedFile[],
  [inScope]: readonly RegistryInScope[],
  { configuration, workspace }: RenameScope,
  { standard, preset, settingsFile }: Configuration,
  subject: Subject,
  name: string,
): Promise<readonly RenamedFile[]> {
  const referring = inScope?.contracts.filter((one) => componentReferencesIn(one).length > 0) ?? [];
  if (!inScope || referring.length === 0) return changed;
  const before = new Components(inScope.registry, preset);
  const after = new Components(new Registry(flatten(standard.registry ?? {}, preset)), preset);
  const { contracts } = await readScope(targetsOf(referring), configuration, workspaceAfter(changed, workspace));
  const edits: Edits = new Map();
  for (const reference of contracts.flatMap(componentReferencesIn)) {
    const { file, at, component, componentsFile } = reference;
    const { uri } = file.source;
    if (!isAmong(componentsFile, settingsFile?.generate ?? [])) continue;
    const next = successorOf(reference, subject, name, before, after);
    if (next === component || isGeneratedContract(uri, configuration.generatedContracts)) continue;
    const refusal = (problem: string) =>
      new UserError(`${file.formatLocation(pathOf(at))}: ${problem} Nothing was renamed.`);
    if (!next)
      throw refusal(
        `The registry would have no component in place of ${quote(component)}. Remove this reference first.`,
      );
    const why = whyReadOnly(uri, configuration.pulledFiles);
    if (why) throw refusal(`This file is not edited, because it ${why}.`);
    const { patches } = remember(edits, realPath(uri), () => ({ file, patches: new Map() }));
    patches.set(pointerOf(pathOf(at)), referencePatches(reference, next, subject, name));
  }
  return withEdits(changed, edits, 'references');
}

/** Adds the edits of the errors' links. The new links are known only once the registry has the new entry. */
async function withNewLinks(
  changed: readonly RenamedFile[],
  renamed: readonly OpenContract[],
  { configuration, workspace }: RenameScope,
  subject: Subject,
  name: string,
): Promise<RenamedFile[]> {
  const after = workspaceAfter(changed, workspace);
  const { registryFiles, standard, pulledFiles, generatedContracts } = configuration;
  const loaded = registryFiles.length > 0 && (await inspectRegistry(registryFiles, after, standard.preset));
  const configured = loaded && new Registry(flatten(loaded.definition, standard.preset));
  const edits: Edits = new Map();
  const { contracts } = await readScope(targetsOf(renamed), configuration, after);
  const usages = contracts.map(({ contract, files }) => new NonErrorUsage(contract, files));
  for (const { contract, files } of contracts) {
    const registry = configured || contract.registry;
    for (const { at, patch } of registry ? linkEdits(contract, subject, name, registry) : []) {
      const { uri } = at.source;
      // JSON that was parsed out of a string is in no file. The string itself has an edit.
      const file = files.parsed.get(uri);
      if (file?.source !== at.source || isInComponents(at) || whyReadOnly(uri, pulledFiles, generatedContracts))
        continue;
      if (usages.some((usage) => usage.isChangedBy({ file: uri, path: patch.path }))) continue;
      remember(edits, realPath(uri), () => ({ file, patches: new Map() })).patches.set(pointerOf(patch.path), [patch]);
    }
  }
  return withEdits(changed, edits, 'links');
}

/** Applies edits that were planned on the text after `changed`, and counts them under `kind`. */
function withEdits(changed: readonly RenamedFile[], edits: Edits, kind: 'links' | 'references'): RenamedFile[] {
  const result = new Map(changed.map((file) => [realPath(file.before.source.uri), file]));
  for (const [key, { file, patches }] of edits) {
    const all = [...patches.values()].flat();
    const content = patched(file, all);
    if (!content) {
      const refused = all.find((patch) => !patched(file, [patch]));
      throw new UserError(`${whyNotEditable(file, refused?.path)} Nothing was renamed.`);
    }
    const earlier = result.get(key) ?? { before: file, uses: [], hasEntries: false };
    result.set(key, { ...earlier, after: content, [kind]: patches.size });
  }
  return [...result.values()];
}

function workspaceAfter(changed: readonly RenamedFile[], workspace: Workspace): Workspace {
  return overlaid(new Map(changed.map(({ before, after }) => [before.source.uri, after])), workspace);
}

function targetsOf(contracts: readonly OpenContract[]) {
  return contracts.map(({ files }) => ({ file: files.root.source.uri, named: true }));
}

function obstacleTo(
  use: Use,
  file: ParsedFile,
  old: string,
  name: string,
  scope: RenameScope,
  usages: readonly NonErrorUsage[],
): string | undefined {
  const { at, part, isLabel } = use;
  const why = whyReadOnly(at.source.uri, scope.configuration.pulledFiles);
  if (why) return `This file is not edited, because it ${why}.`;
  const paths = [at, ...aliasesOf(at)].map(pathOf).map((path) => (part === 'key' ? path.slice(0, -1) : path));
  if (usages.some((usage) => paths.some((path) => usage.isChangedBy({ file: at.source.uri, path }))))
    return 'This also describes something other than an error, such as a request or a success. Give the error its own copy first.';
  if (typeof part === 'number' && offsetOf(use, old, file) === undefined)
    return 'The name is written with escapes inside this string. Change it by hand.';
  if (
    typeof part === 'number' &&
    isLabel &&
    elements(child(at.parent, 'enum')).some(({ value }) => textOf(value) === name)
  )
    return `The enum already has ${name}.`;
  if (part !== 'key') return undefined;
  const existing = member(at.parent?.value, name);
  if (existing !== undefined && (isLabel || (at.parent?.key === 'mapping' && existing !== at.value)))
    return `This mapping already has ${name}. Merge the two by hand.`;
  const isReferenced = ({ files }: OpenContract) =>
    [...files.parsed.values()].some(({ decoded }) => decoded.text.includes(pointerOf([at.parent?.key ?? '', old])));
  return isLabel && scope.contracts.some(isReferenced) ? 'A $ref names this key.' : undefined;
}

/** Returns the collections that repeat a value through a YAML alias or a merge key. */
function aliasesOf(at: Node): Node[] {
  if (!at.source.borrowed) return [];
  const holders = new Set(
    [...at.source.borrowed]
      .filter(([, members]) =>
        [...members.values()].some((one) => one.parent?.value === at.parent?.value && one.key === at.key),
      )
      .map(([holder]) => holder),
  );
  const nodes = new Map<unknown, Node>(
    holders.size > 0
      ? [[at.source.data, { source: at.source, parent: undefined, key: '', value: at.source.data }]]
      : [],
  );
  for (const node of nodes.values()) {
    for (const [key, value] of Object.entries(node.value as object))
      if (typeof value === 'object' && value !== null && !nodes.has(value))
        nodes.set(value, { source: at.source, parent: node, key, value });
  }
  return [...holders].flatMap((holder) => nodes.get(holder) ?? []);
}

/** Returns why the contract's schemas would reject an error with the new name, if they would. */
function conflictIn({ contract }: OpenContract, subject: Subject, name: string): string | undefined {
  if (schemaRejects(contract, subject.name, name))
    return `The pattern or maxLength of an error's ${subject.kind} does not allow ${name}. Change that first.`;
  const responsesWithOnly = (text: string, other: string, isWritten = false) =>
    [...declaredValuesOf(contract, fieldOf(contract, subject))]
      .filter(([value]) => value.text === text && schemaListing(value.at) && !isBeside(value.at, other))
      .filter(([value]) => !isWritten || !isInComponents(value.at))
      .flatMap(([, { usages }]) => usages.flatMap(({ response }) => response ?? []));
  // Two references to generated components are merged, so one of the branches must be written out.
  const withBoth = [true, false].flatMap((isOldWritten) => {
    const withNew = new Set(responsesWithOnly(name, subject.name, !isOldWritten));
    return responsesWithOnly(subject.name, name, isOldWritten).filter((response) => withNew.has(response));
  });
  return partsOfErrors(contract, withBoth).some(({ key }) => key === 'oneOf')
    ? `A oneOf has one branch for ${subject.name} and another for ${name}, so an error would match both. Merge them by hand.`
    : undefined;
}

function isBeside({ parent }: Node, text: string): boolean {
  return elements(parent).some(({ value }) => textOf(value) === text);
}

/** Where a list or mapping already has the new name, returns the members to remove in place of a rename. */
function duplicatesOf({ at, part }: Use, name: string): Node[] {
  if (part === 'key') return member(at.parent?.value, name) === undefined ? [] : [at];
  if (part !== 'value') return [];
  if (at.key === 'value' && elements(at.parent?.parent).some(({ value }) => textOf(member(value, 'value')) === name))
    return [at.parent as Node];
  if (!isBeside(at, name)) return [];
  const lists = [...ENUM_NOTE_EXTENSIONS, 'x-enum-varnames', 'x-enumNames'].map((key) =>
    elements(child(schemaListing(at), key)),
  );
  return [at, ...lists.flatMap((list) => (list.length === elements(at.parent).length && list[at.key as number]) || [])];
}

function edited({ file, uses: byKey, entries }: PendingFile, old: string, name: string): RenamedFile {
  const uses = [...byKey.values()];
  const removals = uses
    .flatMap((use) => duplicatesOf(use, name))
    .map((node): Patch => ({ path: pathOf(node), remove: true }));
  const renamed = withRenamed(
    file,
    uses.filter((use) => duplicatesOf(use, name).length === 0),
    old,
    name,
  );
  const patches = [...removals, ...entries];
  const after =
    renamed && (patches.length > 0 ? patched(renamed, patches) : encode(renamed.decoded.text, renamed.decoded));
  if (after) return { before: file, after, uses, hasEntries: entries.length > 0 };
  const refused = renamed
    ? patches.find((patch) => !patched(renamed, [patch]))?.path
    : uses.filter((use) => !withRenamed(file, [use], old, name)).map(({ at }) => pathOf(at))[0];
  throw new UserError(`${whyNotEditable(file, refused)} Nothing was renamed.`);
}

/** Names the YAML anchor that is in the way of an edit at `path`, or else the place of the edit. */
function whyNotEditable(file: ParsedFile, path: Path | undefined): string {
  if (!path) return `${shown(file.source.uri)} is written in a way that could not be edited safely.`;
  // An alias repeats the anchored value itself, and a merge key repeats its members.
  const anchored = [...(file.source.borrowed?.values() ?? [])].flatMap((members) =>
    [...members.values()].flatMap((node) => [node, ...(node.parent ? [node.parent] : [])]),
  );
  const [anchor] = anchored
    .map(pathOf)
    .filter((at) => at.every((key, index) => key === path[index]) && hasAnchor(file, at))
    .sort((left, right) => right.length - left.length);
  return anchor
    ? `${file.formatLocation(anchor)}: This has a YAML anchor, so an edit would change its aliases too. Write the aliases out in full first.`
    : `${file.formatLocation(path)}: This could not be edited safely, for example because it is a YAML alias. Write it out in full first.`;
}

function hasAnchor({ outline, decoded }: ParsedFile, path: Path): boolean {
  const { keyEnd, start } = outline.closest(path);
  return /(?:^|\s)&\S/.test(decoded.text.slice(keyEnd, start));
}

async function requireValidRegistries(
  changed: readonly RenamedFile[],
  { configuration, contracts, workspace }: RenameScope,
): Promise<void> {
  const after = workspaceAfter(changed, workspace);
  const { registryFiles, standard } = configuration;
  const [problem] =
    registryFiles.length > 0
      ? (await inspectRegistry(registryFiles, after, standard.preset)).problems.map(describeProblem)
      : (await readScope(targetsOf(contracts), configuration, after)).problems.values();
  if (problem) throw new UserError(`the registry would not be valid, so nothing was renamed. ${problem}`);
}
