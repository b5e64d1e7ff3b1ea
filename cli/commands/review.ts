import { count, printable } from '../../functions/text/wording.ts';
import type { Base } from '../features/review/base/base.ts';
import { FolderBase } from '../features/review/base/folder.ts';
import { mergeBase, needsBase } from '../features/review/base/merge-base.ts';
import { reviewFormats } from '../features/review/formats.ts';
import { compareWithBase } from '../features/review/review.ts';
import { comparisonOf, uncomparedLines } from '../features/review/wording.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import { breakingChangeLines } from '../output/report.ts';
import { note } from '../output/terminal.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { printNotes } from './reply.ts';
import { type ReportOptions, resolveReporting } from './report-options.ts';
import { deliverReport, hasSummary, inputsOf, notesOf, reportRun, skipNotes } from './report-run.ts';

interface ReviewFlags extends ConfigurationOptions, ReportOptions {
  readonly base?: string;
  readonly baseDir?: string;
  readonly failOnBreaking?: boolean;
}

/** Runs the `review` command and returns its exit code. */
export async function review(contracts: readonly string[], flags: ReviewFlags): Promise<number> {
  const reporting = resolveReporting(flags);
  const configuration = await resolveConfiguration({ ...flags, contracts });
  const base = baseOf(flags.base, flags.baseDir, configuration.settingsFile !== undefined);
  const { destinations } = reporting;

  const { run, fresh, review } = await compareWithBase(base, configuration);
  checkOutputs(destinations.values(), inputsOf(run, configuration));
  printNotes([...skipNotes({ passedOver: [] }, run, reporting), ...(await notesOf(run, configuration, reporting))]);

  const old = run.findings.length - fresh.length;
  const basis = `Compared with ${base.title}${old > 0 ? `; ${count(old, 'finding')} from before left out` : ''}.`;
  const summaryLines = [printable(basis), ...uncomparedLines(review)];
  const baseReport = reportRun({ run, configuration, workspace: disk, findings: fresh, summaryLines }, reporting);
  const failed =
    baseReport.failed || (flags.failOnBreaking === true && review.changes.some(({ breaking }) => breaking));
  const report = { ...baseReport, review, failed };
  const compared = { ...report, comparison: comparisonOf(report) };
  await deliverReport(compared, destinations, reviewFormats);
  if (!reporting.quiet && !hasSummary(destinations)) {
    printNotes([...breakingChangeLines(compared), ...uncomparedLines(review)]);
    if (failed && !baseReport.failed) note('failed on a breaking change.');
  }
  return failed ? 1 : 0;
}

function baseOf(ref: string | undefined, folder: string | undefined, hasSettings: boolean): Base {
  if (folder !== undefined) return new FolderBase(folder);
  if (ref !== undefined || hasSettings) return mergeBase(ref);
  throw new UserError(needsBase());
}
