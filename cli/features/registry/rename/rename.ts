import { rootOf } from '../../../../functions/document/node.ts';
import { isRemote } from '../../../../functions/document/uri.ts';
import { count, printable, series } from '../../../../functions/text/wording.ts';
import { discover } from '../../../files/discover.ts';
import { unifiedDiff } from '../../../files/edit/diff.ts';
import { decode, encode } from '../../../files/encoding.ts';
import { commandName } from '../../../files/installation.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { relativeTo, shown } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { disk } from '../../../files/workspace.ts';
import { isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import { recover, save } from '../../../files/write/save.ts';
import { type Configuration, namesContracts, withOwnSettings } from '../../../project/configuration.ts';
import { requireCodes } from '../../../project/registry.ts';
import type { Reply } from '../../reply.ts';
import { readScope } from './contracts.ts';
import { entriesOf, registriesOf } from './entries.ts';
import type { RenderOutputs } from './outputs.ts';
import { planRename, type RenamedFile, subjectNamed } from './plan.ts';
import { isInComponents } from './references.ts';
import { offsetsOf } from './text.ts';

/** Renames a code or reason in the registry and in the contracts, and generates the outputs again. It writes all files or none. */
export async function rename(
  configuration: Configuration,
  old: string,
  name: string,
  { code, dryRun }: { code?: string | undefined; dryRun?: boolean | undefined },
  render: RenderOutputs,
): Promise<Reply> {
  requireCodes(configuration.preset);
  const discovery = configuration.contracts.length > 0 ? await discover(configuration.contracts) : undefined;
  const all = await readScope(discovery?.targets ?? [], configuration, disk);
  if (!dryRun)
    await recover(
      [
        ...all.contracts.flatMap(({ files }) => [...files.parsed.keys()]),
        ...configuration.registryFiles,
        ...(configuration.settingsFile?.generate ?? []),
      ].filter((file) => !isRemote(file)),
    );
  const roots = new Set([...all.contracts.map(({ files }) => files.root.source.uri), ...all.problems.keys()]);
  for (const [argument, files] of (namesContracts(configuration) && discovery?.searches) || [])
    if (!files.some((file) => roots.has(file)))
      throw new UserError(`${printable(argument)}: no OpenAPI contract is among its files.`);
  const skipped = withOwnSettings({ contracts: [...roots].map((file) => ({ file })) }, configuration);
  const skipNotes = skipped.map(
    ([settings, contracts]) =>
      `${series(
        contracts.map(({ file }) => shown(file)),
        'and',
        3,
      )} cannot be edited in this run, because ${shown(settings)} applies there. Run this in its folder, or pass it to --config.`,
  );
  const others = new Set(skipped.flatMap(([, contracts]) => contracts.map(({ file }) => file)));
  if (skipNotes[0] && configuration.options.contracts?.length && others.size === roots.size)
    throw new UserError(skipNotes[0]);
  // The skipped contracts stay in the scope, so that a fragment which they share with the others is not edited either.
  const scope = { ...all, problems: new Map([...all.problems].filter(([file]) => !others.has(file))) };
  const contracts = scope.contracts.filter(({ files }) => !others.has(files.root.source.uri));
  const registries = registriesOf({ ...scope, contracts });
  if (registries.length === 0)
    throw new UserError(
      [...scope.problems.values(), ...skipNotes][0] ??
        'there is no registry. Pass --registry <file>, or a contract that links one.',
    );
  const subject = subjectNamed(old, code, registries);
  const { changed, outputs, advice } = await planRename(scope, registries, subject, name, render);
  const writes = [
    ...changed.map(({ before, after }) => ({ file: before.source.uri, before: before.decoded, after })),
    ...outputs,
  ];

  const entries = registries.flatMap(({ registry }) =>
    entriesOf(subject, registry).map((entry) => ({ registry, ...entry })),
  );
  const retryNotes = entries.flatMap(({ registry, code: owner, reason }) => {
    const next = reason === undefined ? ([name] as const) : ([owner, name] as const);
    const [before, after] = [registry.retryOf(owner, reason), registry.retryOf(next[0], next[1])];
    return registry.entryOf(next[0], next[1]) && before !== after
      ? `The retry condition of ${name} is ${after ?? 'not set'}, and that of ${old} is ${before ?? 'not set'}.`
      : [];
  });
  const nameNotes = entries.flatMap(({ registry, code: owner, reason }) => {
    const constant = registry.entryOf(owner, reason)?.name;
    const exists = reason === undefined ? registry.codes.has(name) : registry.has(owner, name);
    return constant === undefined || exists
      ? []
      : `${old} keeps "name: ${constant}", because code may use its constant. You can give ${name} a name of its own.`;
  });
  const notes = [...configuration.notes, ...skipNotes, ...retryNotes, ...nameNotes];
  if (writes.length === 0)
    return {
      lines: [
        `${old} is already replaced by ${name}${advice.length > 0 ? '' : ', and no contract uses it'}.`,
        ...advice,
      ],
      notes,
    };
  if (dryRun) {
    const diffs = writes.map(({ file, before, after }) =>
      unifiedDiff(relativeTo('.', file), before.text, decode(after, before.charset).text),
    );
    const text = (await Promise.all(diffs)).join('');
    return {
      text: process.stdout.isTTY ? text.split(/\r?\n/).map(printable).join('\n') : text,
      notes: [...notes, ...advice],
    };
  }
  await save(writes.map(({ file, before, after }) => ({ file, content: after, before: encode(before.text, before) })));

  const texts = new Map(
    contracts.flatMap(({ files }) =>
      [...files.parsed]
        .filter(
          ([uri, { source }]) =>
            !isInComponents(rootOf(source)) && !isGeneratedContract(uri, configuration.generatedContracts),
        )
        .map(([uri, { decoded }]: [string, ParsedFile]) => [uri, decoded.text] as const),
    ),
  );
  for (const file of changed) texts.set(file.before.source.uri, textOf(file));
  for (const { uri } of registries.flatMap(({ layers }) => layers)) texts.delete(uri);
  const left = [...texts].flatMap(([uri, text]) => linesWith(old, text).map((line) => `${shown(uri)}:${line}`));
  const describe = ({ before, uses, hasEntries, links, references }: RenamedFile) =>
    `  ${shown(before.source.uri)}: ${series([...(hasEntries ? [`${old} is marked as replaced`] : []), ...(uses.length > 0 ? [count(uses.length, 'use')] : []), ...(links ? [count(links, 'link')] : []), ...(references ? [count(references, 'reference')] : [])])}`;
  const under =
    subject.kind === 'reason' ? ` under ${series([...new Set(entries.map((entry) => entry.code))], 'and', 4)}` : '';
  const lines = [
    `Renamed the ${subject.kind} ${old} to ${name}${under}:`,
    ...changed.map(describe),
    ...outputs.map(({ file }) => `  ${shown(file)}: generated again`),
    ...advice,
    ...(left.length > 0
      ? [`The same text is left at ${series(left, 'and', 5)}. Check whether it should change too.`]
      : []),
    ...(discovery ? [] : ['No contract was named, so only the registry changed.']),
    ...(configuration.team?.generated ? [`Run "${commandName()} init --refresh" to update the editor's ruleset.`] : []),
  ];
  return { lines, notes };
}

function textOf({ before, after }: RenamedFile): string {
  return decode(after, before.decoded.charset).text;
}

/** Returns the numbers of the lines that have the name as a whole word. */
function linesWith(name: string, text: string): number[] {
  const isWhole = (line: string) =>
    offsetsOf(name, line).some((at) => !/[\w-]/.test((line[at - 1] ?? '') + (line[at + name.length] ?? '')));
  return text.includes(name) ? text.split('\n').flatMap((line, index) => (isWhole(line) ? index + 1 : [])) : [];
}
