// Runs the fixer on what `traffic` saw.

import type { Contract } from '../../functions/contract/model.ts';
import { addressOf, type Node } from '../../functions/document/node.ts';
import { isSuccess } from '../../functions/status.ts';
import { count, printable, series } from '../../functions/text/wording.ts';
import type { Observations } from '../../functions/traffic/observations.ts';
import { type Undocumented, undocumentedIn } from '../../functions/traffic/undocumented.ts';
import type { Job } from '../engine/job.ts';
import { runOf } from '../engine/run.ts';
import { ObservedFixer } from '../features/fix/add-observed.ts';
import { diffOf, type FixCheck, fixInRounds, saveFixes } from '../features/fix/fix.ts';
import { regeneratedLines } from '../features/fix/regenerate.ts';
import { modelsOf, type OpenContract } from '../features/traffic/contracts.ts';
import { locateExchangeViolations } from '../features/traffic/findings.ts';
import { commandName } from '../files/installation.ts';
import { shown } from '../files/paths.ts';
import type { Workspace } from '../files/workspace.ts';
import { generatedAdvice, isGeneratedContract } from '../files/write/generated-contracts.ts';
import { retryIfChanged } from '../files/write/save.ts';
import { print } from '../output/terminal.ts';
import type { ComponentsOutput } from '../project/components/output.ts';

const MOST_OBSTACLES_SHOWN = 10;

interface TrafficFixing {
  readonly job: Pick<Job, 'workspace' | 'settings'>;
  readonly opened: readonly OpenContract[];
  readonly reopen: (workspace: Workspace) => Promise<OpenContract[]>;
  readonly observations: Observations;
  readonly isDryRun: boolean;
  readonly output: ComponentsOutput | undefined;
}

/** Documents what was seen, or prints the diff. It returns the lines for the summary, and whether it wrote a file. */
export async function fixFromTraffic({ job, opened, reopen, observations, isDryRun, output }: TrafficFixing) {
  // Each round checks the contracts again. `first` is what they lacked in the first round. `left` is what they lack in
  // the latest one, with the reason to give if it is never added.
  let first: Undocumented[] | undefined;
  let left = new Map<Undocumented, string>();
  const generated = new Set<string>();
  const isGenerated = (file: string) => isGeneratedContract(file, job.settings.generatedContracts);
  const check: FixCheck = async (workspace, mayRefer) => {
    const contracts = await reopen(workspace);
    const models = modelsOf(contracts);
    left = new Map();
    const results = contracts.map(({ result, loaded }) => {
      if (!loaded) return result;
      const { contract, files } = loaded;
      const isShared = usedBy(models.filter((other) => other !== contract));
      const fixer = new ObservedFixer(contract, files, mayRefer, isShared, output);
      const findings = undocumentedIn(contract, observations).flatMap((item) =>
        locateExchangeViolations(loaded, item.operation, [item.violation]).map((finding) => {
          const planned = fixer.plan(item);
          const edited = typeof planned === 'string' ? [finding.source] : planned.edits.map(({ file }) => file);
          const readOnly = edited.find(isGenerated);
          if (readOnly) generated.add(readOnly);
          const fix = readOnly ? `${shown(readOnly)} is generated` : planned;
          left.set(item, typeof fix === 'string' ? fix : 'its file could not be edited safely');
          return { ...finding, fix: typeof fix === 'string' ? undefined : fix };
        }),
      );
      return { ...result, findings: [...result.findings, ...findings] };
    });
    first ??= [...left.keys()];
    return runOf(results);
  };
  const fixes = await retryIfChanged(async () => {
    first = undefined;
    const fixes = await fixInRounds(check, job, runOf(opened.map(({ result }) => result)), { unsafe: true, output });
    if (isDryRun) await print(await diffOf(fixes));
    else await saveFixes(fixes);
    return fixes;
  });

  const files = [...fixes.after.keys()].map(shown);
  const [before, after] = [totalsOf(first ?? []), totalsOf([...left.keys()])];
  const statuses = count(before.statuses - after.statuses, 'status', 'statuses');
  const amounts = `${statuses} and ${count(before.errors - after.errors, 'error')}`;
  const unlisted = (first ?? []).filter(
    ({ usage, isAllowed, status, errors }) => !usage && isAllowed && !isSuccess(status) && errors.length === 0,
  ).length;
  const summaryLines = [
    files.length > 0
      ? `${isDryRun ? 'Would add' : 'Added'} ${amounts} to ${series(files, 'and', 4)}.`
      : 'Added nothing to the contract.',
    ...regeneratedLines(fixes.regenerated, isDryRun),
    ...(unlisted > 0 && files.length > 0
      ? [
          `No registered error was seen with ${count(unlisted, 'new status', 'new statuses')}, so "lint" may ask for an example there.`,
        ]
      : []),
    ...obstacleLines(left),
    ...[...generated].map(generatedAdvice),
    ...(observations.newEntries().length > 0
      ? [
          `Only registered errors are added. Register the others with "${commandName()} registry add --from <recordings>".`,
        ]
      : []),
  ];
  return { summaryLines, hasWritten: !isDryRun && files.length > 0 };
}

function totalsOf(items: readonly Undocumented[]): { statuses: number; errors: number } {
  return { statuses: items.filter(({ usage }) => !usage).length, errors: items.flatMap(({ errors }) => errors).length };
}

/** Returns a function that tells whether a node is an operation, a `responses` map or a response of these contracts. */
function usedBy(contracts: readonly Contract[]): (node: Node) => boolean {
  let addresses: Set<string> | undefined;
  return (node) => {
    addresses ??= new Set(
      contracts
        .flatMap(({ allOperations }) => allOperations)
        .flatMap(({ node, responses }) => [node, ...responses.flatMap(({ map, layers }) => [map, ...layers])])
        .map(addressOf),
    );
    return addresses.has(addressOf(node));
  };
}

function obstacleLines(left: ReadonlyMap<Undocumented, string>): string[] {
  const lines = [...left].slice(0, MOST_OBSTACLES_SHOWN).map(([{ operation, status, usage, errors }, obstacle]) => {
    const names = errors.map(({ code, reason }) => reason ?? code ?? '');
    const subject = usage ? `${series(names, 'and', 3)} to the ${status} of` : `${status} to`;
    return printable(`Could not add ${subject} ${operation.name}, because ${obstacle}.`);
  });
  const more = left.size - lines.length;
  return more > 0 ? [...lines, `${count(more, 'more response')} could not be completed.`] : lines;
}
