import fs from 'node:fs';
import path from 'node:path';
import type { ListedError } from '../../functions/contract/declared-errors.ts';
import { count, series } from '../../functions/text/wording.ts';
import type { Finding } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import type { Overview } from '../engine/overview.ts';
import { absolute, relativeTo, shown } from '../files/paths.ts';
import type { Configuration } from '../project/configuration.ts';
import type { Frames } from './frames.ts';

/** Everything that a format may show. */
export interface Report {
  /** The findings to show. A baseline or a severity filter can make them fewer than `run.findings`. */
  readonly findings: readonly Finding[];
  readonly run: Run;
  readonly configuration: Configuration;
  readonly frames: Frames;
  readonly failSeverity: number;
  readonly failed: boolean;
  /** More lines for the summary: what a baseline, a fix or a filter did. */
  readonly summaryLines: readonly string[];
  /** In a review, what the change does to the error contract. */
  readonly comparison?: ShownComparison;
  readonly traffic?: ShownTraffic;
  readonly all: boolean;
  readonly quiet: boolean;
  readonly colour: boolean;
}

export interface ShownComparison {
  readonly headline: string;
  /** There is a breaking change, or one may be hidden. */
  readonly needsAttention: boolean;
  readonly changes: readonly ShownChange[];
  /** The base's version of each contract, by the file name that the changes use. */
  readonly earlier: ReadonlyMap<string, Overview | undefined>;
}

export interface ShownChange {
  readonly title: string;
  readonly breaking: boolean;
  readonly isToPreset: boolean;
  readonly operations: readonly string[];
  /** The same operations as data. For an added or removed status, `status` is that status. */
  readonly affected: readonly { contract: string; method: string; path: string; status?: string | undefined }[];
  /** Set if the change removes the affected operations, or a status from each of them. */
  readonly removes: 'operation' | 'status' | undefined;
}

/** What the recordings of a `traffic` run showed. */
export interface ShownTraffic {
  /** Describes the exchanges that were checked, such as `9 of 12 exchanges in run.har`. */
  readonly checked: string;
  /** Sentences about the exchanges that were not checked, and about coverage. */
  readonly summaryLines: readonly string[];
  /** Set if coverage is below `--min-coverage`. It fails the run even with no findings, and says why. */
  readonly coverageFailure: string | undefined;
  /** What the traffic contained, by contract file, then by the operation's index in the overview, then by status. */
  readonly seen: ReadonlyMap<string, readonly (ReadonlyMap<string, SeenCell> | undefined)[]>;
}

export interface SeenCell {
  readonly count: number;
  /** The declared errors that occurred in the traffic. */
  readonly errors: readonly ListedError[];
}

export type Format = (report: Report) => Iterable<string>;

const SEVERITY_WORDS = ['error', 'warning', 'info', 'hint'];

export function severityWord({ severity }: Pick<Finding, 'severity'>): string {
  return SEVERITY_WORDS[severity] as string;
}

export function lineAndColumn({ range: { start } }: Finding): string {
  return `${start.line + 1}:${start.character + 1}`;
}

/** Groups consecutive findings by file. */
export function* byFile(findings: readonly Finding[]): Iterable<[file: string, findings: Finding[]]> {
  for (let start = 0, end = 0; start < findings.length; start = end) {
    const { source } = findings[start] as Finding;
    while (findings[end]?.source === source) end++;
    yield [source, findings.slice(start, end)];
  }
}

/** Counts findings by severity, as in `3 errors and 1 warning`. */
export function tally(findings: readonly Finding[]): string {
  const counts = SEVERITY_WORDS.map(() => 0);
  for (const { severity } of findings) counts[severity] = (counts[severity] as number) + 1;
  return series(
    SEVERITY_WORDS.flatMap((word, severity) =>
      counts[severity] ? count(counts[severity], word, word === 'info' ? word : `${word}s`) : [],
    ),
  );
}

/** Returns the run's one-line result: the counts of findings, and any other reason why it fails. */
export function headlineOf({ findings, traffic }: Report): string {
  return `${tally(findings) || 'No findings'}.${traffic?.coverageFailure ? ` ${traffic.coverageFailure}` : ''}`;
}

/** Returns a line for each breaking change of a review, and each change to the preset, with the first few operations that it affects. */
export function breakingChangeLines({ comparison }: Report): string[] {
  return (comparison?.changes ?? [])
    .filter(({ breaking, isToPreset }) => breaking || isToPreset)
    .map(
      ({ title, breaking, operations }) =>
        `${breaking ? 'Breaking change: ' : ''}${title}${operations.length > 0 ? ` (${series(operations)})` : ''}`,
    );
}

/** Returns the summary, one sentence per line: what was checked, against which standard, and what was left out. */
export function summaryOf({ run, configuration, summaryLines, traffic }: Report): string[] {
  const { contracts, waived, skipped } = run;
  const operations = contracts.reduce((sum, contract) => sum + contract.operations, 0);
  const files = new Set(contracts.flatMap((contract) => contract.files)).size;
  const rules = new Set(contracts.flatMap((contract) => contract.rules)).size;
  const names = {
    given: series(configuration.registryFiles.map(shown)) || 'that of the ruleset',
    contract: 'x-known-errors',
    'built-in': 'built-in',
    missing: 'none',
  };
  const registries = [...new Set(contracts.map(({ registryOrigin }) => registryOrigin))].flatMap((origin) =>
    origin && origin !== 'none' ? names[origin] : [],
  );
  const against = [
    `preset: ${series([...new Set(contracts.flatMap(({ preset }) => preset ?? []))].sort()) || configuration.standard.preset.name}`,
    ...(registries.length > 0 ? [`registry: ${series(registries.sort())}`] : []),
    ...(configuration.settingsFile ? [`settings: ${shown(configuration.settingsFile.file)}`] : []),
    ...(configuration.team ? [`ruleset: ${shown(configuration.team.file)}`] : []),
  ];
  const scope = `${count(contracts.length, 'contract')}${files > contracts.length ? ` (${count(files, 'file')})` : ''}`;
  return [
    traffic
      ? `Checked ${traffic.checked} against ${count(contracts.length, 'contract')} (${against.join('; ')}).`
      : `Checked ${count(operations, 'operation')} in ${scope} with ${count(rules, 'rule')} (${against.join('; ')}).`,
    ...(traffic?.summaryLines ?? []),
    ...(contracts.some(({ registryOrigin }) => registryOrigin === 'missing')
      ? ['There is no registry, so the registry rules did not run. Name one with --registry, or in the settings.']
      : []),
    ...(skipped.length > 0
      ? [
          `Skipped ${count(skipped.length, 'file that is not a contract', 'files that are not contracts')}. -v says which, and why.`,
        ]
      : []),
    ...(waived > 0 ? [`${count(waived, 'finding')} waived by x-guardia-ignore.`] : []),
    ...summaryLines,
  ];
}

/**
 * Returns a function that makes paths relative to the repository's root, as CI services expect. Outside a repository
 * they are relative to the working folder.
 */
export function repositoryPaths(): (file: string) => string {
  let root = absolute('.');
  while (!fs.existsSync(path.join(root, '.git')) && path.dirname(root) !== root) root = path.dirname(root);
  const base = fs.existsSync(path.join(root, '.git')) ? root : checkoutWithoutGit();
  let last = ['', ''];
  return (file) => {
    if (last[0] !== file) last = [file, relativeTo(base, file)];
    return last[1] as string;
  };
}

/**
 * Returns the root of a checkout with no `.git`. Without git, GitHub's checkout action unpacks an archive into
 * GITHUB_WORKSPACE.
 */
function checkoutWithoutGit(): string {
  const workspace = process.env.GITHUB_WORKSPACE || '.';
  return `${absolute('.')}/`.startsWith(`${absolute(workspace)}/`) ? workspace : '.';
}
