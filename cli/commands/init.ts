import { requireContracts, runJob } from '../engine/run.ts';
import { BaselineFile } from '../features/baseline/baseline-file.ts';
import { applyBaseline } from '../features/baseline/open.ts';
import { planSafeFixes } from '../features/fix/plan.ts';
import { type InitOptions, type InitPlan, planInit } from '../features/init/init.ts';
import { refresh } from '../features/init/refresh.ts';
import { planRegistryOnly } from '../features/init/registry-only.ts';
import { type InitLintResult, initSummary, registryOnlySummary } from '../features/init/summary.ts';
import { add, declaredEntries } from '../features/registry/add.ts';
import type { Reply } from '../features/reply.ts';
import { discover } from '../files/discover.ts';
import { commandName } from '../files/installation.ts';
import { UserError } from '../files/user-error.ts';
import { save } from '../files/write/save.ts';
import { type Configuration, jobOf, resolveConfiguration } from '../project/configuration.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { registryCheck } from './registry.ts';

const UNREGISTERED = /^guardia-error-(?:code-known|reason-known|reason-pending)$/;

/** Runs the `init` command: plans the files, writes them, lints once, and says what to do next. */
export async function init(
  contracts: readonly string[],
  options: InitOptions & { refresh?: boolean; registryOnly?: boolean },
): Promise<Reply> {
  if (options.refresh) return refresh();
  rejectUrls(options);
  if (options.registryOnly) return initRegistryOnly(contracts, options);
  const initPlan = await planInit(contracts, options);
  const linted = await initPlan.plan.write(async () => {
    const result = await lintWith(initPlan, options.baseline).catch((error) => {
      // The files are worth keeping even if the lint cannot run, unless the user asked it to record a baseline.
      if (error instanceof UserError && options.baseline === undefined) return error;
      throw error;
    });
    if (initPlan.updatedSettings) await save([initPlan.updatedSettings]);
    return result;
  });
  return { notes: initPlan.contracts.notes, lines: initSummary(initPlan, linted) };
}

/** `init` creates the files that its flags name, so it would turn a URL into a folder. */
function rejectUrls({ registry = [], baseline }: InitOptions): void {
  const isUrl = (name: string) => /^(?:[a-z][a-z\d+.-]+:\/\/|git\+|[\w.-]+@[\w.-]+:)/i.test(name);
  if (baseline !== undefined && isUrl(baseline)) throw new UserError('--baseline takes a file, and not a URL.');
  // The URL is not repeated, because it may hold a credential.
  if (registry.some(isUrl))
    throw new UserError(
      `--registry takes a file, and not a URL. To use a shared registry, run "init" without it, add "- { file: company-errors.yaml, from: <the URL> }" first under "registry" in ${SETTINGS_NAME}, and run "${commandName()} registry pull".`,
    );
}

async function initRegistryOnly(contracts: readonly string[], options: InitOptions): Promise<Reply> {
  const setup = await planRegistryOnly(contracts, options);
  const {
    lines = [],
    notes = [],
    exitCode,
  } = await setup.plan.write(() => registryCheck([], { failSeverity: 'error' }));
  return { lines: registryOnlySummary(setup, [...notes, ...lines], exitCode === 0) };
}

/** Lints as the command would with no arguments, but skips the contracts that do not exist yet. */
async function lintWith({ contracts, newBaseline }: InitPlan, named: string | undefined): Promise<InitLintResult> {
  const configuration = await resolveConfiguration({ baseline: named });
  const file = configuration.baseline?.file;
  const baseline = file === undefined ? undefined : new BaselineFile(file, file === newBaseline ? 'update' : 'check');
  const discovery = await discover(contracts.present);
  const run = await runJob({ ...jobOf(configuration, discovery.targets), planner: planSafeFixes });
  requireContracts(discovery, run);
  const { findings, summaryLines } = await applyBaseline(baseline, run);
  return {
    run,
    findings: [...configuration.findings, ...findings],
    summaryLines,
    hasBaseline: baseline !== undefined,
    registryAddCommand: findings.some(({ code }) => UNREGISTERED.test(code))
      ? await registryAddCommand(configuration)
      : undefined,
  };
}

/** Returns the form of `registry add` that would add something. It tries each form without writing. */
async function registryAddCommand(configuration: Configuration): Promise<string | undefined> {
  for (const retry of [undefined, 'after-fix'] as const) {
    try {
      let wouldWrite = false;
      await add(configuration, await declaredEntries(configuration), retry, async () => {
        wouldWrite = true;
      });
      if (!wouldWrite) return undefined;
      return retry ? `registry add --retry ${retry}` : 'registry add';
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return undefined;
}
