import { remember } from '../../../../functions/remember.ts';
import type { Job, Planner } from '../../../engine/job.ts';
import { runJob } from '../../../engine/run.ts';
import { decode } from '../../../files/encoding.ts';
import { overlaid, type Workspace } from '../../../files/workspace.ts';
import { fixAll } from '../../fix/fix.ts';
import { planSafeFixes } from '../../fix/plan.ts';
import type { LintedContract, ServerView } from '../view.ts';
import type { FileChange, PlannedAction } from './planned-action.ts';
import { splicesBetween } from './text-diff.ts';

/**
 * Returns the action that applies those fixes of `--fix` that edit only `file`. An editor may run it on every save, so
 * it must not change a file that the user is not looking at.
 */
export function fixAllAction(file: string, contracts: readonly LintedContract[], view: ServerView): PlannedAction {
  const planner: Planner = (contract, files) => {
    const fixOf = planSafeFixes(contract, files);
    return (violation) => {
      const fix = fixOf(violation);
      return fix?.edits.every((edit) => view.isSame(edit.file, file)) ? fix : undefined;
    };
  };
  let changes: Promise<FileChange[]> | undefined;
  return {
    title: 'Fix all that is safe (guardia-oas-lint)',
    key: '',
    changes() {
      changes ??= safeChanges(contracts, view.workspace, planner);
      return changes;
    },
  };
}

async function safeChanges(
  contracts: readonly LintedContract[],
  workspace: Workspace,
  planner: Planner,
): Promise<FileChange[]> {
  const originals = new Map<string, Buffer>();
  const fixed = new Map<string, Buffer>();
  for (const job of jobsOf(contracts, overlaid(fixed, workspace), planner)) {
    const { before, after } = await fixAll(job, await runJob(job));
    for (const [file, bytes] of before) remember(originals, file, () => bytes);
    for (const [file, bytes] of after) fixed.set(file, bytes);
  }
  return Promise.all(
    [...fixed].map(async ([file, bytes]) => {
      const before = decode(originals.get(file) as Buffer);
      return { file, before, splices: await splicesBetween(before.text, decode(bytes).text) };
    }),
  );
}

/** Creates one job for each settings file. Contracts in one job must agree on any fix to a file that they share. */
function jobsOf(contracts: readonly LintedContract[], workspace: Workspace, planner: Planner): Job[] {
  const configurations = new Map(
    contracts.map(({ configuration }) => [configuration.settingsFile?.file, configuration]),
  );
  return [...configurations].map(([settingsFile, { standard, team, pulledFiles, generatedContracts }]) => ({
    targets: contracts
      .filter(({ configuration }) => configuration.settingsFile?.file === settingsFile)
      .map(({ file }) => ({ file, named: true })),
    settings: { standard, pulledFiles, generatedContracts },
    workspace,
    team,
    planner,
  }));
}
