import { count, printable } from '../../functions/text/wording.ts';
import type { Base } from '../features/review/base/base.ts';
import { FolderBase } from '../features/review/base/folder.ts';
import { mergeBase, NEEDS_BASE } from '../features/review/base/merge-base.ts';
import { reviewFormats } from '../features/review/formats.ts';
import { compareWithBase } from '../features/review/review.ts';
import { comparisonOf, uncomparedLines } from '../features/review/wording.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';
import { breakingChangeLines } from '../output/report.ts';
import { note } from '../output/terminal.ts';
import { resolveConfiguration } from '../project/configuration.ts';
import type { CheckOptions } from './options.ts';
import { printNotes } from './reply.ts';
import { deliverReport, hasSummary, inputsOf, notesOf, reportRun, skipNotes } from './report-run.ts';

export async function review(
  arguments_: readonly string[],
  options: CheckOptions & { base?: string; baseDir?: string; failOnBreaking?: boolean },
): Promise<number> {
  const destinations = destinationsOf(options, Object.keys(formats));
  const configuration = await resolveConfiguration(options);
  const base = baseOf(options.base, options.baseDir, configuration.settingsFile !== undefined);
  const settings = {
    standard: configuration.standard,
    charset: options.encoding,
    allowRemoteRefs: options.allowRemoteRefs,
    overviews: true,
  };
  const { run, fresh, review } = await compareWithBase(
    { contracts: arguments_, registry: options.registry ?? [] },
    base,
    configuration,
    settings,
    options.ignoreUnknownFormat ?? false,
  );
  protectInputs(destinations, inputsOf(run, configuration));
  printNotes([...skipNotes({ passedOver: [] }, run, options), ...notesOf(run, configuration, options)]);

  const old = run.findings.length - fresh.length;
  const basis = `Compared with ${base.title}${old > 0 ? `; ${count(old, 'finding')} from before left out` : ''}.`;
  const summaryLines = [printable(basis), ...uncomparedLines(review)];
  const baseReport = reportRun({ run, configuration, workspace: disk, findings: fresh, summaryLines }, options);
  const failed =
    baseReport.failed || (options.failOnBreaking === true && review.changes.some(({ breaking }) => breaking));
  const report = { ...baseReport, review, failed };
  const compared = { ...report, comparison: comparisonOf(report) };
  await deliverReport(compared, destinations, reviewFormats);
  if (!options.quiet && !hasSummary(destinations)) {
    printNotes([...breakingChangeLines(compared), ...uncomparedLines(review)]);
    if (failed && !baseReport.failed) note('failed on a breaking change.');
  }
  return failed ? 1 : 0;
}

function baseOf(ref: string | undefined, folder: string | undefined, hasSettings: boolean): Base {
  if (folder !== undefined) return new FolderBase(folder);
  if (ref !== undefined || hasSettings) return mergeBase(ref);
  throw new UserError(NEEDS_BASE);
}
