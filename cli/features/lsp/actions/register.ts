import { declaredValuesOf } from '../../../../functions/contract/declared-errors.ts';
import type { Contract } from '../../../../functions/contract/model.ts';
import { occurrencesOf } from '../../../../functions/contract/occurrences.ts';
import { schemaMessages } from '../../../../functions/contract/schema-messages.ts';
import {
  addressOf,
  child,
  isMapping,
  isText,
  type Mapping,
  type Node,
  rootOf,
} from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import { Additions, type NewEntry } from '../../../../functions/registry/addition.ts';
import { RETRIES } from '../../../../functions/registry/definition.ts';
import { learnedEntry } from '../../../../functions/registry/learn.ts';
import { isPlaceholder } from '../../../../functions/registry/placeholder.ts';
import { isRule } from '../../../../functions/rule-id.ts';
import { leaksIn } from '../../../../functions/text/leaks.ts';
import { shorten } from '../../../../functions/text/wording.ts';
import type { Violation } from '../../../../functions/violation.ts';
import { allOf, EditMaker, type Edits } from '../../../engine/edit-maker.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import type { Workspace } from '../../../files/workspace.ts';
import { whyReadOnly } from '../../../files/write/replaceable.ts';
import { isMarkdown, registryReader } from '../../../project/registry.ts';
import type { ServerView } from '../view.ts';
import { actionOf, type ContractFinding, openerOf, type PlannedAction } from './planned-action.ts';
import { withUpdatedComponents } from './regenerate.ts';

/** A reason in an enum may be combined with every code. Above this many codes, no action is offered for it. */
const MAX_CODES = 4;

/** A registry's source, with the means to follow its references and to open its files. */
interface RegistrySource {
  readonly root: Node;
  readonly references: References;
  readonly open: (file: string) => ParsedFile;
}

/** Returns the actions that add an unknown code or reason to the team's registry. */
export function registerActions(reported: ContractFinding, view: ServerView): PlannedAction[] {
  const { contract } = reported.checked;
  if (!contract.registry) return [];
  const additions = new Additions(contract.registry, contract.preset);
  const entries = newEntriesOf(reported)
    .map((entry) => learnedEntry(entry, occurrencesOf(contract, [entry.reason ?? entry.code]), contract.preset.body))
    .filter((entry) => !additions.obstacleTo(entry));
  const editable = entries.length > 0 && editableRegistry(reported, view.workspace);
  if (!editable) return [];
  return entries.flatMap((entry) =>
    (additions.needsRetry(entry) ? RETRIES : [undefined]).flatMap((retry) => {
      const { path, value } = additions.patchFor(entry, retry);
      const nested = path.reduceRight<Mapping>((inner, key) => ({ [key]: inner }), value);
      const edits = editsToAdd(editable, editable.root, JSON.parse(JSON.stringify(nested)));
      const name = [entry.reason, entry.code].flatMap((part) => (part ? shorten(part) : [])).join(' under ');
      const title = `Register ${name}${retry ? ` (retry: ${retry})` : ''}`;
      if (!edits) return [];
      const action = { ...actionOf(title, edits, editable.open), targetFile: editable.root.source.uri };
      return contract.registryOrigin === 'contract'
        ? action
        : withUpdatedComponents(action, reported.configuration, view);
    }),
  );
}

function newEntriesOf({ finding, violation, checked }: ContractFinding): NewEntry[] {
  if (isRule(finding.code, 'guardia-error-code-known')) return [codeEntry(checked.contract, finding.subject)];
  return isRule(finding.code, 'guardia-error-reason-known', 'guardia-error-reason-pending')
    ? reasonEntries(checked.contract, violation)
    : [];
}

function codeEntry(contract: Contract, code: string): NewEntry {
  const all = [...declaredValuesOf(contract, contract.preset.body.code)].filter(([{ text }]) => text === code);
  const messages = [...all.map(([{ message }]) => message), schemaMessages(contract, [code]).get(code)];
  const statuses = all.flatMap(([, { usages, catalogue }]) => (catalogue ? [] : usages.map(({ status }) => status)));
  return { code, statuses, message: messages.find(isUsableMessage) };
}

function isUsableMessage(text: string | undefined): boolean {
  return isText(text) && !isPlaceholder(text) && leaksIn(text).length === 0;
}

/**
 * Returns an entry for each code that the reason appears with. Its message comes from the reported example, or else
 * from another example, or else from the schema.
 */
function reasonEntries(contract: Contract, { at, subject: reason }: Violation): NewEntry[] {
  const all = [...declaredValuesOf(contract, contract.preset.body.reason)]
    .map(([declared]) => declared)
    .filter(({ text }) => text === reason);
  const here = all.filter((declared) => addressOf(declared.at) === addressOf(at));
  const codes = [...new Set(here.flatMap(({ codes }) => codes))].filter((code) => contract.registry?.codes.has(code));
  const messages = [...here, ...all].map(({ message }) => message);
  const message = [...messages, schemaMessages(contract, [reason]).get(reason)].find(isUsableMessage);
  return codes.length > MAX_CODES ? [] : codes.map((code) => ({ code, reason, message }));
}

/**
 * Chooses the registry to edit: the contract's `x-known-errors` if that is in use, or else the last editable registry
 * file in the settings, as `registry add` does.
 */
function editableRegistry(reported: ContractFinding, workspace: Workspace): RegistrySource | undefined {
  const { root, references, registryOrigin } = reported.checked.contract;
  if (registryOrigin === 'contract')
    return { root: child(root, 'x-known-errors') as Node, references, open: openerOf([reported]) };
  const { registryFiles, pulledFiles } = reported.configuration;
  const file = registryFiles.findLast((one) => !isMarkdown(one) && !whyReadOnly(one, pulledFiles));
  if (!file) return undefined;
  const reader = registryReader(workspace);
  return { ...reader, root: rootOf(reader.open(file).source) };
}

/**
 * Merges `additions` into the registry. It follows each `$ref`, so that the edit goes into the file that has the text.
 */
function editsToAdd(editable: RegistrySource, node: Node, additions: Mapping): Edits {
  const owner = editable.references.follow(node);
  const editor = new EditMaker({ of: ({ uri }) => editable.open(uri) });
  return allOf(
    ...Object.entries(additions).map(([key, value]) => {
      const old = child(owner, key);
      return old && isMapping(value) ? editsToAdd(editable, old, value) : editor.add(owner, { [key]: value });
    }),
  );
}
