// `registry import`: adds the errors of an existing list to the registry.
import fs from 'node:fs';
import { describeProblem } from '../../../../functions/document/problem.ts';
import type { Preset } from '../../../../functions/preset.ts';
import { Additions } from '../../../../functions/registry/addition.ts';
import { flatten, Registry, statusesOfCode } from '../../../../functions/registry/registry.ts';
import { count, printable, series } from '../../../../functions/text/wording.ts';
import { unifiedDiff } from '../../../files/edit/diff.ts';
import { decode } from '../../../files/encoding.ts';
import { commandName } from '../../../files/installation.ts';
import { absolute, relativeTo, shown } from '../../../files/paths.ts';
import { fileError } from '../../../files/user-error.ts';
import { disk, overlaid, readNamed } from '../../../files/workspace.ts';
import { save } from '../../../files/write/save.ts';
import { InvalidRegistry, loadRegistry } from '../../../project/registry.ts';
import type { Reply } from '../../reply.ts';
import { editedRegistry } from '../edit.ts';
import { RETRY_EXAMPLE, type RetryChoice, retryFor } from '../retry-choice.ts';
import { filterTables } from './filter.ts';
import { type ImportPlan, labelOf, newEntryOf, patchesFor, planImport } from './plan.ts';
import { type Recognised, type Refusal, recognise } from './recognise.ts';
import type { Row } from './rows.ts';
import { readTables, type Table } from './table.ts';

export interface ImportRequest {
  readonly lists: readonly string[];
  /** The registry file to add to, which may not exist yet. It is one of `registryFiles`. */
  readonly file: string;
  readonly registryFiles: readonly string[];
  readonly preset: Preset;
  readonly columns: readonly string[];
  /** The `--where` flags. */
  readonly filters: readonly string[];
  readonly retries: RetryChoice | undefined;
  readonly dryRun: boolean;
  /** The command's arguments, which a refusal repeats. */
  readonly arguments: readonly string[];
}

/** The exit code is 1 if a row was skipped or conflicts with an entry, and 2 if nothing could be written. */
export async function importLists(request: ImportRequest): Promise<Reply & { hasWritten?: boolean }> {
  const { file, registryFiles, preset, retries } = request;
  const lists = [...new Set(request.lists.map(absolute))];
  const own = lists.find((list) => registryFiles.includes(list));
  if (own) throw fileError(own, 'it is the registry itself. Name the file to import into with --registry.');
  const tables = lists.flatMap(readTables);
  const filtered = filterTables(tables, request.filters);
  const recognised = recognise(filtered, request.columns, preset);
  if ('reasons' in recognised) return refuse(recognised, request, 'Check the columns in this command, and run it:');

  const before = fs.existsSync(file) ? readNamed(disk, file) : null;
  const workspace = before?.length ? disk : overlaid(new Map([[file, emptyRegistry(file, preset)]]));
  const registry = new Registry(flatten((await loadRegistry(registryFiles, workspace, preset)).definition, preset));
  const plan = planImport(recognised.rows, registry, preset);
  const retryOf = ({ code, statuses }: Row) =>
    retryFor(retries, statuses.length > 0 ? statuses : statusesOfCode(code, { preset, registry }));
  const additions = new Additions(registry, preset);
  const codesWithRetry = new Set(plan.added.flatMap((row) => (!row.reason && row.values.retry ? row.code : [])));
  const undecided = plan.added.filter(
    (row) =>
      !row.values.retry && !retryOf(row) && !codesWithRetry.has(row.code) && additions.needsRetry(newEntryOf(row)),
  );
  if (undecided.length > 0) {
    const reason = `the ${preset.name} preset requires a retry condition, and none is given for ${series(undecided.map(labelOf), 'or', 4)}.`;
    const flag = ['--retry', retries ? 'never' : RETRY_EXAMPLE];
    return refuse({ reasons: [reason], arguments: flag }, request, 'Check the conditions in this command, and run it:');
  }

  const placeholders = plan.added.filter((row) =>
    Object.keys(additions.placeholdersFor(row)).some((key) => !(key in row.values)),
  );
  const lines = reportOf(recognised, plan, placeholders, request);
  const unmatched = countRows(tables) - countRows(filtered);
  if (unmatched > 0) lines.push(`--where left out ${count(unmatched, 'row')}.`);
  const exitCode = recognised.skipped.length + plan.skipped.length + plan.conflicts.length > 0 ? 1 : 0;
  if (plan.added.length === 0) return request.dryRun ? { notes: lines, exitCode } : { lines, exitCode };
  let bytes: Buffer;
  try {
    const patches = patchesFor(plan.added, registry, preset, retryOf);
    ({ bytes } = await editedRegistry(file, patches, registryFiles, preset, workspace));
  } catch (error) {
    if (!(error instanceof InvalidRegistry)) throw error;
    const heading = `nothing was written, because ${shown(file)} would have these problems:`;
    return { notes: [heading, ...error.problems.map(describeProblem)], exitCode: 2 };
  }
  if (request.dryRun) {
    const diff = await unifiedDiff(relativeTo('.', file), before ? decode(before).text : '', decode(bytes).text);
    return {
      text: process.stdout.isTTY ? diff.split(/\r?\n/).map(printable).join('\n') : diff,
      notes: lines,
      exitCode,
    };
  }
  await save([{ file, content: bytes, before }]);
  return { lines, exitCode, hasWritten: true };
}

function countRows(tables: readonly Table[]): number {
  return tables.reduce((sum, { rows }) => sum + rows.length, 0);
}

function emptyRegistry(file: string, { builtInRegistry }: Preset): Buffer {
  const data = { ...(builtInRegistry && { extends: 'guardia' }), codes: {} };
  const yaml = `${data.extends ? `extends: ${data.extends}\n` : ''}codes: {}\n`;
  return Buffer.from(/\.json$/i.test(file) ? `${JSON.stringify(data, null, 2)}\n` : yaml);
}

function refuse({ reasons, arguments: added }: Refusal, request: ImportRequest, advice: string): Reply {
  const words = [...request.arguments, ...added].map(shellWord);
  return {
    notes: [...reasons, `nothing was written. ${advice}`],
    lines: [`  ${commandName()} ${words.join(' ')}`],
    exitCode: 2,
  };
}

/** Quotes an argument, with double quotes where that is safe, because every shell on Windows reads those too. */
function shellWord(word: string): string {
  if (/^[\w./=:,@+-]+$/.test(word)) return word;
  return /^[^"$`\\!%]+$/.test(word) ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function reportOf(
  { rows, legend, skipped, ignored }: Recognised,
  plan: ImportPlan,
  placeholders: readonly Row[],
  { file, dryRun }: ImportRequest,
): string[] {
  const section = (heading: string, items: readonly string[]) =>
    items.length > 0 ? [heading, ...items.map((item) => `  ${item}`)] : [];
  const added = plan.added.length > 0 ? count(plan.added.length, 'entry', 'entries') : 'nothing';
  const repeated = plan.repeated > 0 ? ` ${count(plan.repeated, 'row repeats', 'rows repeat')} an entry.` : '';
  const allSkipped = [...skipped, ...plan.skipped];
  const lacksMessages =
    plan.added.some(({ values }) => values.description) && !rows.some(({ values }) => values.message);
  return [
    ...legend,
    `${dryRun ? 'Would add' : 'Added'} ${added} to ${shown(file)}, from ${count(rows.length, 'row')}.${repeated}`,
    ...section(`Skipped ${allSkipped.length}:`, allSkipped),
    ...section(`Left out ${count(plan.conflicts.length, 'conflicting row')}:`, plan.conflicts),
    ...section('Ignored, because these hold no error:', ignored),
    ...section('Check these values:', plan.remarks),
    ...(lacksMessages
      ? ['No column holds a message. If the descriptions are the messages, start again with --column message=<header>.']
      : []),
    ...(placeholders.length > 0
      ? [
          `${count(placeholders.length, 'entry lacks', 'entries lack')} a key that the preset requires. Replace each "TODO:" in ${shown(file)}.`,
        ]
      : []),
    ...(plan.added.some(({ values }) => values.params)
      ? ['Placeholders in messages became "params". Check their names and types, and give each an example.']
      : []),
  ].map(printable);
}
