import { requireContracts, runJob } from '../engine/run.ts';
import { BaselineFile } from '../features/baseline/apply.ts';
import { planSafeFixes } from '../features/fix/plan.ts';
import { type InitOptions, planSetting, type Setting } from '../features/init/init.ts';
import { type Linted, outcomeLines } from '../features/init/outcome.ts';
import { refresh } from '../features/init/refresh.ts';
import { add } from '../features/registry/add.ts';
import type { Reply } from '../features/reply.ts';
import { discover } from '../files/discover.ts';
import { absolute } from '../files/paths.ts';
import { save } from '../files/save.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { setUp } from '../project/setup.ts';

const UNREGISTERED = /^guardia-error-(?:code-known|reason-known|reason-pending)$/;

export async function init(contracts: readonly string[], options: InitOptions & { refresh?: boolean }): Promise<Reply> {
  if (options.refresh) return refresh();
  const setting = await planSetting(contracts, options);
  const linted = await setting.plan.carryOut(async () => {
    const result = await lintWith(setting, options.baseline).catch((error) => {
      // The set-up is of use though a team's ruleset does not load. A baseline that was not recorded is not.
      if (error instanceof UserError && options.baseline === undefined) return error;
      throw error;
    });
    if (setting.updatedSettings) save(absolute(SETTINGS_NAME), setting.updatedSettings);
    return result;
  });
  return { notes: setting.contracts.notes, lines: outcomeLines(setting, linted) };
}

/** Lints as the command with no arguments now would, but for contracts that are not there yet. */
async function lintWith({ contracts, newBaseline }: Setting, named: string | undefined): Promise<Linted> {
  const setup = await setUp({});
  const file = named === undefined ? setup.settingsFile?.baseline : absolute(named);
  const baseline = file === undefined ? undefined : new BaselineFile(file, file === newBaseline ? 'update' : 'check');
  const discovery = await discover(contracts.present);
  const run = await runJob({
    targets: discovery.targets,
    settings: { standard: setup.standard },
    workspace: disk,
    team: setup.team,
    planner: planSafeFixes,
  });
  requireContracts(discovery, run);
  const { findings, summaryLines } = (await baseline?.apply(run, false)) ?? {
    findings: run.findings,
    summaryLines: [],
  };
  return {
    run,
    findings: [...setup.findings, ...findings],
    summaryLines,
    hasBaseline: baseline !== undefined,
    registering: findings.some(({ code }) => UNREGISTERED.test(code)) ? await registering() : undefined,
  };
}

/** Tries `registry add` without writing, so that it is only advised in a form that works. */
async function registering(): Promise<string | undefined> {
  for (const retry of [undefined, 'after-fix'] as const) {
    try {
      const written: string[] = [];
      await add([], retry ? { retry } : {}, (file) => written.push(file));
      if (written.length === 0) return undefined;
      return retry ? `registry add --retry ${retry}` : 'registry add';
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return undefined;
}
