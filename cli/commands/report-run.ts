import { remember } from '../../functions/remember.ts';
import { count, series } from '../../functions/text/wording.ts';
import type { Finding } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import type { Discovery } from '../files/discover.ts';
import { compare, shown } from '../files/paths.ts';
import type { Workspace } from '../files/workspace.ts';
import { DEFAULT_FORMAT, type Destinations, deliver } from '../output/destinations.ts';
import { loadFormat } from '../output/formats/index.ts';
import { Frames } from '../output/frames.ts';
import type { Report } from '../output/report.ts';
import { rulePageUrl } from '../output/rule-page.ts';
import { usesColour } from '../output/terminal.ts';
import type { Configuration } from '../project/configuration.ts';
import { nearerSettings } from '../project/settings.ts';
import type { Reporting } from './report-options.ts';

export const FORMATS_WITH_SUMMARY = [DEFAULT_FORMAT, 'markdown', 'html', 'github-actions'];

/** Whether a format on stdout includes a summary. If none does, the caller prints the summary's lines to stderr. */
export function hasSummary(destinations: Destinations): boolean {
  return FORMATS_WITH_SUMMARY.some((format) => destinations.has(format) && destinations.get(format) === undefined);
}

interface Outcome {
  readonly run: Run;
  readonly configuration: Configuration;
  readonly workspace: Workspace;
  /** The findings to report: those of the run, without the baselined ones or those that a review's base had too. */
  readonly findings: readonly Finding[];
  readonly summaryLines: readonly string[];
}

/** Builds the report of a run: which findings are shown, and whether the run fails. */
export function reportRun({ run, configuration, workspace, ...outcome }: Outcome, reporting: Reporting): Report {
  const { failSeverity } = reporting;
  const fails = ({ severity }: Finding) => severity <= failSeverity;
  const counted = configuration.findings.concat(outcome.findings);
  const findings = reporting.displayOnlyFailures ? counted.filter(fails) : counted;
  const leftOut = counted.length - findings.length;
  return {
    findings: withDocumentation(findings, reporting.showDocumentationUrl),
    run,
    configuration,
    frames: new Frames(workspace, configuration.charset),
    failSeverity,
    failed: counted.some(fails),
    summaryLines: [
      ...outcome.summaryLines,
      ...(leftOut > 0 ? [`${count(leftOut, 'finding')} below the fail severity not shown.`] : []),
    ],
    all: reporting.all ?? false,
    quiet: reporting.quiet ?? false,
    colour: false,
  };
}

/**
 * Adds or removes each finding's documentation URL. Our rule pages ship with the package, so their URLs work offline.
 */
function withDocumentation(findings: readonly Finding[], wanted = false): Finding[] {
  const urls = new Map<string, string | null>();
  const urlOf = (code: string) => remember(urls, code, () => rulePageUrl(code) ?? null);
  return findings.map((finding) => {
    const documentationUrl = wanted ? (urlOf(finding.code) ?? finding.documentationUrl) : undefined;
    return documentationUrl === finding.documentationUrl ? finding : { ...finding, documentationUrl };
  });
}

/**
 * Returns the notes for stderr about how the configuration and the contracts were read. Given the run's `workspace`, it
 * also explains each override in the team's ruleset that had no effect.
 */
export async function notesOf(
  run: Run,
  configuration: Configuration,
  { quiet, verbose }: Reporting,
  workspace?: Workspace,
): Promise<string[]> {
  const { standard, settingsFile, registryFiles, options, notes, team } = configuration;
  if (quiet) return [];
  const isUnused = registryFiles.length > 0 && standard.preset.body.code === undefined;
  return [
    ...(isUnused ? [`the ${standard.preset.name} preset has no codes, so the registry is not used.`] : []),
    ...run.contracts.flatMap((contract) => contract.notes),
    ...notes,
    ...(options.config ? [] : [...nearerSettings(run.contracts, settingsFile).keys()]).map(
      (file) =>
        `${shown(file)} was not used, as it is not the nearest to the working folder. Run this in its folder, or pass it to --config.`,
    ),
    ...withoutOperations(run),
    ...(verbose ? run.contracts : []).map(
      ({ file, operations, rules, files }) =>
        `linted ${shown(file)}: ${count(operations, 'operation')}, ${count(files.length, 'file')}, ${count(rules.length, 'rule')}.`,
    ),
    ...(workspace && team?.ruleset.overrides
      ? (await import('../project/overrides.ts')).ineffectiveOverrideNotes(team, run, workspace)
      : []),
  ];
}

/** Returns a note for each skipped file that may be a contract. With `--verbose`, every skipped file gets one. */
export function skipNotes(
  { passedOver }: Pick<Discovery, 'passedOver'>,
  run: Run,
  { quiet, verbose }: Reporting,
): string[] {
  if (quiet) return [];
  const read = new Set(run.contracts.flatMap(({ files }) => files));
  const skipped = [
    ...passedOver.filter(({ file, isSuspect }) => (verbose || isSuspect) && !read.has(file)),
    ...(verbose ? run.skipped : []).map(({ file, reason }) => ({ file, reason: reason() })),
  ];
  return [...new Set(skipped.map(({ file, reason }) => `skipped ${shown(file)}: ${reason}.`))].sort(compare);
}

/** Returns a note if contracts have no operations. In a format with no summary, such a run would look like a pass. */
function withoutOperations({ contracts }: Run): string[] {
  if (contracts.length === 0) return ['no contract was linted, so no operations were checked.'];
  const used = new Set(contracts.flatMap(({ file, files }) => files.filter((other) => other !== file)));
  // A contract that does not parse already has a finding. One that others refer to is a library of components.
  const idle = contracts.filter(
    ({ file, operations, rules }) => operations === 0 && rules.length > 0 && !used.has(file),
  );
  if (idle.length === 0) return [];
  return [
    `no operations were found in ${series(idle.map(({ file }) => shown(file)))}, so no response was checked there.`,
  ];
}

/** Returns every file that a run read, so that no output overwrites one. */
export function inputsOf(
  run: Run,
  { team, presetFiles, registryFiles, pulledFiles, settingsFile, baseline }: Configuration,
): (string | undefined)[] {
  return [
    ...run.contracts.flatMap(({ files }) => files),
    ...presetFiles,
    ...registryFiles,
    ...pulledFiles,
    team?.file,
    team?.generated,
    settingsFile?.file,
    // The settings' baseline is protected even when a flag names another one, or none.
    settingsFile?.baseline,
    baseline?.file,
  ];
}

/** Writes a report to each destination. `own` holds the formats that a command renders itself. */
export function deliverReport<R extends Report>(
  report: R,
  destinations: Destinations,
  own: Readonly<Record<string, (report: R) => Iterable<string>>> = {},
): Promise<void> {
  return deliver(destinations, async (name, toStdout) =>
    (own[name] ?? (await loadFormat(name)))({ ...report, colour: toStdout && usesColour() }),
  );
}
