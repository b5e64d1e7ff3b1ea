import { count, printable } from '../../functions/text/wording.ts';
import { reviewFormats } from '../features/review/formats.ts';
import { compareWithBase } from '../features/review/review.ts';
import { comparisonOf } from '../features/review/wording.ts';
import { disk } from '../files/workspace.ts';
import { destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';
import { note } from '../output/terminal.ts';
import { setUp } from '../project/setup.ts';
import { conclude, deliverReport, hasSummary, inputsOf, notesOf } from './conclude.ts';
import type { CheckOptions } from './options.ts';
import { printNotes } from './reply.ts';

export async function review(
  arguments_: readonly string[],
  options: CheckOptions & { base: string; failOnBreaking?: boolean },
): Promise<number> {
  const destinations = destinationsOf(options, Object.keys(formats));
  const setup = await setUp(options);
  const settings = {
    standard: setup.standard,
    charset: options.encoding,
    allowRemoteRefs: options.allowRemoteRefs,
    overviews: true,
  };
  const { run, fresh, review, remarks } = await compareWithBase(
    arguments_,
    options.base,
    setup,
    settings,
    options.ignoreUnknownFormat ?? false,
  );
  protectInputs(destinations, inputsOf(run, setup));
  printNotes(notesOf(run, setup, options));

  const old = run.findings.length - fresh.length;
  const basis = `Compared with ${review.commit.slice(0, 7)}, the merge base with ${review.base}${old > 0 ? `; ${count(old, 'finding')} from before left out` : ''}.`;
  const concluded = conclude(
    { run, setup, workspace: disk, findings: fresh, remarks: [basis, ...remarks].map(printable) },
    options,
  );
  const failed =
    concluded.failed || (options.failOnBreaking === true && review.changes.some(({ breaking }) => breaking));
  const report = { ...concluded, review, failed };
  await deliverReport({ ...report, comparison: comparisonOf(report) }, destinations, reviewFormats);
  if (!options.quiet && !hasSummary(destinations)) {
    printNotes(remarks);
    if (failed && !concluded.failed)
      note('failed on a breaking change. The default format, markdown, json and html show it.');
  }
  return failed ? 1 : 0;
}
