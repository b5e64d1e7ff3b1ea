import { isDefaultCode } from '../../../functions/default-code.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import type { Preset } from '../../../functions/preset.ts';
import { Additions, type NewEntry } from '../../../functions/registry/addition.ts';
import { RETRIES } from '../../../functions/registry/definition.ts';
import { learnedEntry } from '../../../functions/registry/learn.ts';
import { namingOf } from '../../../functions/registry/names.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { flatten, Registry, statusesOfCode } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';
import { isSuccess } from '../../../functions/status.ts';
import { count, printable, quote, series } from '../../../functions/text/wording.ts';
import { catalogueOf } from '../../engine/error-usage.ts';
import type { Overview } from '../../engine/overview.ts';
import { commandName } from '../../files/installation.ts';
import { shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, readNamed } from '../../files/workspace.ts';
import { retryIfChanged, save } from '../../files/write/save.ts';
import { type Configuration, requiredContracts } from '../../project/configuration.ts';
import { readOverviews } from '../../project/read-overviews.ts';
import { loadRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { editableRegistry, editedRegistry } from './edit.ts';
import { RETRY_EXAMPLE, type RetryChoice, retryFor } from './retry-choice.ts';

/** The errors that the contracts or the recordings show, and that the registry may lack. */
export interface FoundEntries {
  readonly source: 'contract' | 'recording';
  readonly entries: readonly NewEntry[];
  readonly overviews: readonly Overview[];
  readonly notes: readonly string[];
  /** Sentences about errors that were found but are not among the entries. */
  readonly omissions?: readonly string[];
}

export async function declaredEntries(configuration: Configuration): Promise<FoundEntries> {
  const { overviews, notes } = await readOverviews(requiredContracts(configuration), configuration, {
    errorsOnly: true,
  });
  return { source: 'contract', entries: newEntries(overviews, configuration.standard.preset), overviews, notes };
}

/**
 * Registers the codes and reasons that the registry lacks. `retries` gives the new entries their retry conditions. The
 * exit code is 1 if something could not be added.
 */
export async function add(
  configuration: Configuration,
  { source, entries: wanted, overviews, notes, omissions = [] }: FoundEntries,
  retries: RetryChoice | undefined,
  write = save,
): Promise<Reply> {
  const file = targetOf(configuration, overviews);
  const files = configuration.registryFiles.length > 0 ? configuration.registryFiles : [file];
  const { preset } = configuration.standard;
  const register = async () => {
    // A parallel run may have added entries since the contracts were read.
    const before = readNamed(disk, file);
    const registry = new Registry(flatten((await loadRegistry(files, disk, preset)).definition, preset));
    const additions = new Additions(registry, preset);
    const lacking = wanted
      .filter(({ code, reason }) => !registry.entryOf(code, reason))
      .map((entry) => {
        const registered = statusesOfCode(entry.code, { preset, registry });
        const retry = retryFor(retries, registered.length > 0 ? registered : (entry.statuses ?? []));
        return { ...entry, retry, obstacle: additions.obstacleTo(entry) };
      });
    const withLinks = lacking.filter(({ obstacle, links }) => !obstacle && links?.length);
    // Only the edited registry can say which link an entry gets from a template or from its code.
    const drafts = withLinks.map((entry) => additions.patchFor(entry, entry.retry ?? 'never'));
    const draft = drafts.length > 0 ? (await editedRegistry(file, drafts, files, preset)).registry : registry;
    const unregistered = lacking.map((entry) => {
      if (entry.obstacle) return entry;
      const linked = additions.withLink(entry, draft.docsOf(entry.code, entry.reason));
      return {
        ...entry,
        ...(linked ?? { obstacle: 'it has another link than the "docs" of the registry would give it' }),
      };
    });
    const entries = unregistered.filter(({ obstacle }) => !obstacle);
    requireKnownRetries(
      entries.filter(({ retry }) => !retry),
      additions,
      source,
      retries,
    );
    const patches = entries.map((entry) => additions.patchFor(entry, entry.retry));
    if (patches.length > 0)
      await write([{ file, content: (await editedRegistry(file, patches, files, preset)).bytes, before }]);
    return { registry, additions, unregistered, entries };
  };
  const { registry, additions, unregistered, entries } = await retryIfChanged(register);

  const nameOf = ({ code, reason }: NewEntry) => [code, reason].filter(Boolean).join(' ');
  const lacksMessage = (entry: NewEntry) => additions.getsPlaceholder(entry);
  const placeholders = entries.filter(lacksMessage).length;
  const lineOf = ({ retry, ...entry }: (typeof entries)[number]) => {
    const inherited = registry.retryOf(entry.code);
    const status = entry.reason === undefined && additions.statusOf(entry);
    const details = [
      status && `status: ${[status].flat().join(', ')}`,
      (retry ?? inherited) && `retry: ${retry ?? `${inherited}, from its code`}`,
      entry.params && `params: ${printable(Object.keys(entry.params).join(', '))}`,
      entry.fields && `fields: ${printable(Object.keys(entry.fields).join(', '))}`,
      lacksMessage(entry) && 'no message yet',
    ].filter(Boolean);
    return `  ${nameOf(entry)}${details.length > 0 ? `  (${details.join('; ')})` : ''}`;
  };
  const left = unregistered.filter(({ obstacle }) => obstacle);
  const lines = [
    entries.length > 0
      ? `Added ${count(entries.length, 'entry', 'entries')} to ${shown(file)}:`
      : `Added nothing to ${shown(file)}.`,
    ...(source === 'contract' ? noCodeLines(overviews) : []),
    ...(source === 'recording' && wanted.length + omissions.length + registry.codes.size === 0
      ? [
          `No error code was found in the recordings. Either they have no error response with its body, or the errors have another format than the ${preset.name} preset's.`,
        ]
      : []),
    ...entries.map(lineOf),
    ...(source === 'recording' ? recordedMessageLines(entries, additions) : []),
    ...(entries.some(({ params }) => params)
      ? ['An id in a message became a parameter. Give it an example, so that fixes can write the message.']
      : []),
    ...(source === 'recording' && entries.some(({ fields }) => fields)
      ? ['Recorded fields are optional. Remove "optional" from those that the service always sends.']
      : []),
    ...(placeholders > 0
      ? [
          `${source === 'contract' ? 'No example or description gives a message to' : 'No recorded message is both constant and safe to commit for'} ${count(placeholders, preset.body.reason === undefined ? 'code' : 'reason')}. Replace each "TODO:" in ${shown(file)}; "registry check" warns until then.`,
        ]
      : []),
    ...(preset.builtInRegistry && entries.some(({ reason }) => !reason)
      ? ['Give each new code a description of the business context that justifies it.']
      : []),
    ...(entries.length > 0 && configuration.team?.generated
      ? [`Run "${commandName()} init --refresh" to update the editor's ruleset.`]
      : []),
    ...(left.length > 0 ? [`Left out ${left.length}:`] : []),
    ...left.map((entry) => `  ${quote(nameOf(entry))}: ${entry.obstacle}.`),
    ...omissions,
  ];
  return { lines, notes: [...configuration.notes, ...notes], exitCode: left.length + omissions.length > 0 ? 1 : 0 };
}

/** If no contract declares any code, says so with the likely causes, so that an empty registry is not taken for complete. */
function noCodeLines(overviews: readonly Overview[]): string[] {
  if (overviews.some(({ whyNoCodes }) => whyNoCodes === undefined)) return [];
  return [...groupBy(overviews, ({ whyNoCodes }) => whyNoCodes)].map(([cause, group]) =>
    printable(
      `No error code was found in ${series(
        group.map(({ file }) => shown(file)),
        'and',
        3,
      )}. ${cause}`,
    ),
  );
}

/**
 * Returns the errors that the contracts declare and the registry lacks. Each takes its message from an example, or else
 * from a schema.
 */
function newEntries(overviews: readonly Overview[], preset: Preset): NewEntry[] {
  const isCode = (code: string) => namingOf(preset).code.accepts(code);
  const all = catalogueOf([overviews[0]?.registry ?? {}], overviews);
  const lacking = all.filter(({ registered, code }) => !registered && !isDefaultCode(code, preset.body));
  // A reason in a shared enum has no code. Skip it if a response declares the same reason with a code.
  const paired = new Set(lacking.flatMap(({ code, reason }) => (isCode(code) && reason) || []));
  const described = new Map(overviews.toReversed().flatMap(({ schemaMessages }) => [...schemaMessages]));
  const statuses = new Map(all.flatMap(({ code, reason, usedUnder }) => (reason ? [] : [[code, [...usedUnder]]])));
  const occurrences = groupBy(
    overviews.flatMap((overview) => overview.occurrences),
    ({ name }) => name,
  );
  const learned = (entry: NewEntry) =>
    entry.reason === undefined && preset.body.reason !== undefined
      ? entry
      : learnedEntry(entry, occurrences.get(entry.reason ?? entry.code) ?? [], preset.body);
  return lacking
    .filter(({ code, reason }) => reason === undefined || (code === '' ? !paired.has(reason) : isCode(code)))
    .map(({ code, reason, text }) => ({
      code,
      reason,
      // A health check may share one response between 200 and 503.
      statuses: statuses.get(code)?.filter((status) => !isSuccess(status)),
      message: [text, described.get(reason ?? code)].find((one) => one && one !== 'string' && !isPlaceholder(one)),
    }))
    .map(learned);
}

/** No pattern finds every private value, so the user must read each message that came from a recording. */
function recordedMessageLines(entries: readonly NewEntry[], additions: Additions): string[] {
  const lines = entries.flatMap((entry) => {
    const message = additions.messageOf(entry);
    return message === undefined || isPlaceholder(message)
      ? []
      : printable(`  ${entry.reason ?? entry.code}: ${message}`);
  });
  if (lines.length === 0) return [];
  return [
    'These messages were copied from the recordings. Check that they hold nothing private before you commit:',
    ...lines,
  ];
}

function requireKnownRetries(
  entries: readonly NewEntry[],
  additions: Additions,
  source: string,
  retries: RetryChoice | undefined,
): void {
  const undecided = entries.filter((entry) => additions.needsRetry(entry)).map(({ code, reason }) => reason ?? code);
  if (undecided.length === 0) return;
  const names = series(undecided, 'or', 4);
  throw new UserError(
    retries
      ? `--retry gives no single condition to ${names}. Name each status or class, and give the statuses of one code the same condition. A condition without a status applies to all the others.`
      : `a ${source} does not say when a client may retry ${names}. Pass --retry with ${series(RETRIES, 'or')}, or with one for each status, as in ${RETRY_EXAMPLE}.`,
  );
}

/** Chooses the file to add to, among those of the configuration or else the one that the contracts link. */
function targetOf(configuration: Configuration, overviews: readonly Overview[]): string {
  if (configuration.registryFiles.length > 0) return editableRegistry(configuration.registryFiles, configuration);
  const [linked, ...others] = new Set(overviews.map(({ registryFile }) => registryFile));
  if (linked && others.length === 0 && !isRemote(linked)) return editableRegistry([linked], configuration);
  const unlinked = overviews.find(({ registryFile }) => !registryFile);
  throw new UserError(
    `${unlinked ? `${shown(unlinked.file)} names no registry file` : 'the contracts name different registry files'} in x-known-errors. Pass --registry <file>; "${commandName()} init" writes a starter.`,
  );
}
