import { count } from '../../functions/text/wording.ts';
import { type Job, type Run, requireContracts, runJob } from '../engine/run.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { absolute, shown } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';
import { disk, overlaid, readStandardInput, type Workspace } from '../files/workspace.ts';
import { deliver, destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats, loadFormat } from '../output/formats/index.ts';
import { note, print, progressLine, usesColour } from '../output/terminal.ts';
import { setUp } from '../project/setup.ts';
import { conclude, hasSummary, inputsOf, noteReading, WITH_SUMMARY } from './conclude.ts';
import type { CheckOptions } from './options.ts';

export interface LintOptions extends CheckOptions {
  readonly stdinFilepath?: string;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly fix?: boolean;
  readonly fixDryRun?: boolean;
}

export async function lint(arguments_: readonly string[], options: LintOptions): Promise<number> {
  const destinations = destinationsOf(options, Object.keys(formats));
  const onStdout = [...destinations].find(([, file]) => !file)?.[0];
  if (options.updateBaseline && options.baseline === undefined)
    throw new Refusal('--update-baseline needs --baseline <file>.');
  if (options.fixDryRun && onStdout && options.format)
    throw new Refusal(`--fix-dry-run prints a diff. Send ${onStdout} to a file with -o.${onStdout} <file>.`);

  const setup = await setUp(options);
  const baselineFile = options.baseline === undefined ? undefined : absolute(options.baseline);
  const baseline =
    baselineFile &&
    new (await import('../features/baseline/apply.ts')).BaselineFile(baselineFile, options.updateBaseline ?? false);
  const { discovery, workspace } = await gather(arguments_, options);
  const fixing = options.fix || options.fixDryRun;
  const job: Job = {
    targets: options.ignoreUnknownFormat
      ? discovery.targets.map((target) => ({ ...target, optional: true }))
      : discovery.targets,
    settings: {
      standard: setup.standard,
      charset: options.encoding,
      allowRemoteRefs: options.allowRemoteRefs,
      mends: fixing || WITH_SUMMARY.some((format) => destinations.has(format)),
      overviews: destinations.has('html'),
    },
    workspace,
    team: setup.team,
    onProgress: options.quiet ? undefined : progressLine(),
  };
  const first = await runJob(job);
  requireContracts(discovery, first);
  protectInputs(destinations, [...inputsOf(first, setup), baselineFile]);
  noteReading(first, setup, options);

  const { run, remarks } = fixing ? await fix(job, first, options) : { run: first, remarks: [] };
  const known = baseline ? baseline.apply(run, options.all ?? false) : { findings: run.findings, remarks: [] };
  remarks.push(...known.remarks);
  const fixable = fixing ? 0 : known.findings.filter(({ mend }) => mend).length;
  const hint =
    fixable > 0
      ? [`${count(fixable, 'finding is', 'findings are')} fixable with --fix; --fix-dry-run shows the diff.`]
      : [];
  const report = conclude({ run, setup, workspace, findings: known.findings, remarks: [...remarks, ...hint] }, options);

  // The diff of a dry run has stdout to itself.
  const wanted = new Map([...destinations].filter(([, file]) => file || !options.fixDryRun));
  await deliver(wanted, async (name, toStdout) =>
    (await loadFormat(name))({ ...report, colour: toStdout && usesColour() }),
  );
  if (!options.quiet && (options.fixDryRun || !hasSummary(destinations))) remarks.forEach(note);
  return report.failed ? 1 : 0;
}

async function gather(
  arguments_: readonly string[],
  options: LintOptions,
): Promise<{ discovery: Discovery; workspace: Workspace }> {
  const discovery = await discover(arguments_.filter((argument) => argument !== '-'));
  if (arguments_.length > 0 && !arguments_.includes('-')) return { discovery, workspace: disk };
  const nothingNamed = new Refusal(
    'name a contract, a folder or a glob, as in "guardia-oas-lint api.yaml". See --help.',
  );
  if (arguments_.length === 0 && process.stdin.isTTY) throw nothingNamed;
  if (options.fix) throw new Refusal('--fix cannot write to standard input. Name the file, or use --fix-dry-run.');
  const file = absolute(options.stdinFilepath ?? '<STDIN>');
  const bytes = await readStandardInput(file);
  if (arguments_.length === 0 && bytes.length === 0) throw nothingNamed;
  const targets = [{ file, named: true }, ...discovery.targets.filter((target) => target.file !== file)];
  return { discovery: { ...discovery, targets }, workspace: overlaid(new Map([[file, bytes]])) };
}

/** A dry run leaves the files as they are, so its verdict is the one on the files as they are. */
async function fix(job: Job, first: Run, { fixDryRun }: LintOptions): Promise<{ run: Run; remarks: string[] }> {
  const { fixAll, saveFixes, diffOf } = await import('../features/fix/fix.ts');
  const fixes = await fixAll(job, first);
  if (fixDryRun) await print(await diffOf(fixes));
  else saveFixes(fixes, job.workspace);
  const remarks = [
    fixes.mended > 0
      ? `${fixDryRun ? 'Would fix' : 'Fixed'} ${count(fixes.mended, 'finding')} in ${count(fixes.after.size, 'file')}; ${count(fixes.run.findings.length, 'finding')} left.`
      : 'No finding has an automatic fix.',
    ...[...fixes.resisted].map(
      (file) => `${shown(file)} is written in a way that could not be edited safely. Mend it by hand.`,
    ),
  ];
  return { run: fixDryRun ? first : fixes.run, remarks };
}
