// Declares the flags that several commands share. `program.ts` adds those that belong to one command.

import { type Command, Option } from 'commander';
import { RETRIES } from '../../functions/registry/definition.ts';
import { quote, series } from '../../functions/text/wording.ts';
import { DEFAULT_PRESET, PRESET_NAMES } from '../../ruleset/presets/index.ts';
import { SEVERITIES } from '../engine/finding.ts';
import { parseRetryChoice, RETRY_EXAMPLE } from '../features/registry/retry-choice.ts';
import type { Charset } from '../files/encoding.ts';
import { UserError } from '../files/user-error.ts';

/** The argument parser for a flag that may be repeated. It collects the values in a list. */
export const repeatable = (value: string, earlier: string[] = []) => [...earlier, value];

export function presetOption(more: readonly string[] = []): Option {
  const choices = series([...PRESET_NAMES, ...more, 'a preset file'], 'or');
  return new Option('--preset <name>', `the standard: ${choices} (default: ${DEFAULT_PRESET})`);
}

export function registryOption(): Option {
  return new Option(
    '--registry <file>',
    'a Known Errors registry in YAML, JSON or Markdown; repeat to merge',
  ).argParser(repeatable);
}

export function retryOption(): Option {
  return new Option(
    '--retry <conditions>',
    `the retry condition of new entries: ${series(RETRIES, 'or')}; or one for each status, as in ${RETRY_EXAMPLE}`,
  ).argParser(parseRetryChoice);
}

export function configOption(): Option {
  return new Option('--config <file>', 'the settings file (default: the nearest guardia-oas-lint.yaml)');
}

/** Adds the flags that choose the settings file, the preset, the registry and the ruleset. */
export function withStandardOptions(command: Command): Command {
  return command
    .addOption(configOption())
    .addOption(presetOption())
    .addOption(registryOption())
    .option('-r, --ruleset <file>', 'a Spectral ruleset (default: .spectral.yaml or the like, if there is one)');
}

/** Adds the arguments of `registry attach` and `registry detach`. `flag` is the one that names operations. */
export function withAttachOptions(command: Command, flag: '--to' | '--from'): Command {
  return withStandardOptions(command)
    .argument('[errors...]', 'registered codes or reasons')
    .option(
      `${flag} <operation>`,
      'an operationId, "GET /orders", or a pattern such as "/orders/**"; repeatable',
      repeatable,
    )
    .option('--tag <tag>', 'every operation with this tag; repeatable', repeatable)
    .option('--all', 'every operation')
    .option('--status <status>', 'the status, for an error that has several or none')
    .option('--code <code>', 'the code, for a reason that is registered under several')
    .option('--contract <file>', 'a contract to edit (default: those of the settings); repeatable', repeatable)
    .option('--dry-run', 'print the changes as a diff, and write nothing')
    .option('--allow-remote-refs', 'fetch $refs to HTTP URLs');
}

/** Adds the standard flags, and those that decide which findings fail a run and how they are shown. */
export function withReportOptions(command: Command, formats: readonly string[]): Command {
  return withStandardOptions(command)
    .option('-f, --format <name>', `${formats.join(', ')}; repeat for several`, repeatable)
    .option('-o, --output <file>', 'write to a file; with several formats, -o.<format> <file>')
    .addOption(new Option('--output-of <format=file>').argParser(repeatable).hideHelp())
    .addOption(
      new Option('-F, --fail-severity <level>', 'the lowest severity that fails the run')
        .choices(SEVERITIES)
        .default('error'),
    )
    .option('-D, --display-only-failures', 'hide findings below the fail severity')
    .option('--all', 'show every finding, not the first few of each rule');
}

export function withBaselineOptions(command: Command): Command {
  return command
    .option('--baseline <file>', 'report and fail only on findings that are not in this file')
    .option('--no-baseline', 'ignore the baseline in the settings, and show its findings too')
    .option('--update-baseline', 'record all current findings in the baseline, including new ones')
    .addOption(
      new Option('--prune-baseline', 'remove the entries that no longer match, without adding new ones').conflicts(
        'updateBaseline',
      ),
    )
    .option('--fail-on-stale', 'fail if a baseline entry no longer matches')
    .option('--no-fail-on-stale', 'override "failOnStale" in the settings');
}

export function dryRunOption(): Option {
  return new Option('--fix-dry-run', 'print what --fix would change, as a diff').conflicts([
    'fix',
    'updateBaseline',
    'pruneBaseline',
  ]);
}

/** Adds the flags that say which recorded requests belong to the API. */
export function withRoutingOptions(command: Command): Command {
  return command
    .option('--server <url>', 'another URL at which the API was recorded; repeat for several', repeatable)
    .option('--ignore-case', 'match recorded paths in any letter case, as ASP.NET does')
    .option('--no-ignore-case', 'override "ignoreCase" in the settings');
}

export function withTrafficOptions(command: Command, formats: readonly string[]): Command {
  withRoutingOptions(command)
    .option(
      '--contract <file>',
      'a contract, folder or glob; repeat for several (default: those of the settings)',
      repeatable,
    )
    .option('--fix', 'add the statuses and registered errors that were seen to the contract')
    .addOption(dryRunOption())
    .option('--retries', 'check how clients retry; each recording must be of one client')
    .option('--min-coverage <percent>', 'fail if a smaller share of the documented statuses was recorded', percentOf);
  return withBaselineOptions(withReportOptions(command, formats))
    .option('--show-documentation-url', "add each rule's page to its findings")
    .option('-q, --quiet', 'print findings only: no summary, no notes');
}

function percentOf(text: string): number {
  const percent = Number.parseFloat(text);
  if (/^\d+(?:\.\d+)?%?$/.test(text) && percent <= 100) return percent;
  throw new UserError(`--min-coverage takes a percentage from 0 to 100, such as 80, and not ${quote(text)}.`);
}

/** Adds the flags that `lint` and `review` share. */
export function withCheckOptions(command: Command, formats: readonly string[]): Command {
  return withReportOptions(command, formats)
    .option('--allow-remote-refs', 'fetch $refs to HTTP URLs')
    .option('--ignore-unknown-format', 'skip a named file that is not a contract')
    .option('--fail-on-unmatched-globs', 'always on; accepted for compatibility with spectral lint')
    .option('--show-documentation-url', "add each rule's page to its findings")
    .option(
      '-e, --encoding <name>',
      'for files with no byte-order mark: utf8, utf16le or latin1 (default: detect)',
      charsetOf,
    )
    .option('-q, --quiet', 'print findings only: no summary, no notes')
    .option('-v, --verbose', 'name each contract and each skipped file on stderr')
    .addOption(new Option('--resolver <file>').hideHelp().argParser(rejectResolver));
}

function charsetOf(name: string): Charset {
  if (/^(?:utf-?8|ascii)$/i.test(name)) return 'utf-8';
  if (/^(?:utf-?16le|ucs-?2)$/i.test(name)) return 'utf-16le';
  if (/^(?:latin1|windows-1252)$/i.test(name)) return 'windows-1252';
  throw new UserError(
    `--encoding ${name} is not supported. Use utf8, utf16le or latin1, or drop the flag to have it detected.`,
  );
}

function rejectResolver(): never {
  throw new UserError(
    '--resolver of spectral lint is not supported, because guardia-oas-lint resolves references itself. For URLs, pass --allow-remote-refs.',
  );
}

/** Rewrites two spellings that Spectral accepts and Commander does not: `-o.json file` and `-f=json`. */
export function normalizeArguments(argv: readonly string[]): string[] {
  const result: string[] = [];
  for (let index = 0; index < argv.length; index++) {
    const argument = argv[index] as string;
    if (argument === '--') return [...result, ...argv.slice(index)];
    const [, format, inline] = /^(?:-o|--output)\.([\w-]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (format === undefined)
      result.push(...(/^-[a-zA-Z]=/.test(argument) ? [argument.slice(0, 2), argument.slice(3)] : [argument]));
    else {
      const file = inline ?? argv[++index];
      if (!file) throw new UserError(`${argument} needs a file.`);
      result.push('--output-of', `${format}=${file}`);
    }
  }
  return result;
}
