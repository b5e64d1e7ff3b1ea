import { count, printable, series } from '../../../functions/text/wording.ts';
import type { Overview } from '../../engine/overview.ts';
import { jsonArray } from '../../files/json-text.ts';
import { commentText } from '../../output/markup.ts';
import type { Configuration } from '../../project/configuration.ts';
import { codesInForce } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import type { Change } from './change.ts';
import { byImportance } from './contract-changes.ts';
import type { EarlierRegistry } from './earlier-registry.ts';
import { changeLines, changeTables, markdownSections } from './formats.ts';
import { presetChanges } from './preset-changes.ts';
import { compareRegistries } from './registry-changes.ts';
import { operationNames } from './wording.ts';

export interface RegistryDiffOptions {
  readonly format: 'text' | 'markdown' | 'json';
  readonly all?: boolean;
  readonly failOnBreaking?: boolean;
}

/** Compares the registry and preset with earlier versions, and names the operations of `contracts` and `consumers` that each change affects. */
export function diffRegistry(
  earlier: EarlierRegistry,
  { standard }: Configuration,
  contracts: readonly Overview[],
  consumers: readonly Overview[],
  { format, all = false, failOnBreaking = false }: RegistryDiffOptions,
): Reply {
  const pair = { before: earlier.codes, after: codesInForce(standard), contracts: [...contracts, ...consumers] };
  const changes = [
    ...presetChanges(earlier.preset, standard.preset, { hasOtherUsers: true }),
    ...compareRegistries([pair], { hasOtherUsers: true }).map(({ change }) => change),
  ].sort(byImportance);
  const breaking = changes.filter((change) => change.breaking).length;
  const failed = failOnBreaking && breaking > 0;
  const exitCode = failed ? 1 : 0;
  if (format === 'json') return { text: ['{"changes":', ...jsonArray(changes, (change) => change), '}\n'], exitCode };

  const headline = `${series([
    breaking > 0 ? count(breaking, 'breaking change') : changes.length > 0 ? 'No breaking changes' : 'No changes',
    ...(changes.length > breaking ? [count(changes.length - breaking, 'other change')] : []),
  ])}.`;
  const searched = [
    ...(contracts.length > 0 ? [count(contracts.length, 'contract')] : []),
    ...(consumers.length > 0 ? [count(consumers.length, 'consumer')] : []),
  ];
  const summary = [
    printable(earlier.basis),
    searched.length > 0
      ? `Looked for affected operations in ${series(searched)}.`
      : 'No contract was given, so no affected operation is named.',
  ];
  // A consumer is named even if it is the only one.
  const operationsOf = (change: Change) => operationNames(change, consumers.length > 0 ? [] : contracts);
  if (format === 'markdown') {
    const mark = failed ? '❌' : breaking > 0 ? '⚠️' : '✅';
    const tables = markdownSections(changeTables(changes, operationsOf), '`-f json`');
    return {
      text: [`## ${mark} Registry: ${headline}\n`, ...tables, `\n${commentText(summary.join(' '))}\n`],
      exitCode,
    };
  }
  const mark = failed ? '✖' : breaking > 0 ? '⚠' : '✔';
  return { lines: [...changeLines(changes, operationsOf, all), `${mark} ${headline}`, ...summary], exitCode };
}
