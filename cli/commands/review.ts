import { count, printable } from '../../functions/text/wording.ts';
import { reviewFormats } from '../features/review/formats.ts';
import { compareWithBase } from '../features/review/review.ts';
import { disk } from '../files/workspace.ts';
import { deliver, destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats, loadFormat } from '../output/formats/index.ts';
import { note, usesColour } from '../output/terminal.ts';
import { setUp } from '../project/setup.ts';
import { conclude, hasSummary, inputsOf, noteReading } from './conclude.ts';
import type { CheckOptions } from './options.ts';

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
  noteReading(run, setup, options);

  const old = run.findings.length - fresh.length;
  const basis = `Compared with ${review.commit.slice(0, 7)}, the merge base with ${review.base}${old > 0 ? `; ${count(old, 'finding')} from before left out` : ''}.`;
  const concluded = conclude(
    { run, setup, workspace: disk, findings: fresh, remarks: [basis, ...remarks].map(printable) },
    options,
  );
  const failed =
    concluded.failed || (options.failOnBreaking === true && review.changes.some(({ breaking }) => breaking));
  await deliver(destinations, async (name, toStdout) =>
    (reviewFormats[name] ?? (await loadFormat(name)))({
      ...concluded,
      review,
      failed,
      colour: toStdout && usesColour(),
    }),
  );
  if (!options.quiet && !hasSummary(destinations)) {
    remarks.forEach(note);
    if (failed && !concluded.failed)
      note('failed on a breaking change. The default format, markdown, json and html show it.');
  }
  return failed ? 1 : 0;
}
