import { isBlocking } from '../engine/finding.ts';
import { requireContracts, runJob } from '../engine/run.ts';
import { BaselineFile } from '../features/baseline/baseline-file.ts';
import { applyBaseline } from '../features/baseline/open.ts';
import { planSafeFixes } from '../features/fix/plan.ts';
import { FilePlan, pathExists } from '../features/init/file-plan.ts';
import { type InitOptions, type InitPlan, planInit } from '../features/init/init.ts';
import { refresh } from '../features/init/refresh.ts';
import { planRegistryOnly } from '../features/init/registry-only.ts';
import { withBaseline } from '../features/init/settings-file.ts';
import { type InitLintResult, initSummary, registryOnlySummary } from '../features/init/summary.ts';
import { add, declaredEntries } from '../features/registry/add.ts';
import type { Reply } from '../features/reply.ts';
import { discover } from '../files/discover.ts';
import { commandName } from '../files/installation.ts';
import { absolute, shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, readNamed } from '../files/workspace.ts';
import { save } from '../files/write/save.ts';
import { type Configuration, jobOf, resolveConfiguration } from '../project/configuration.ts';
import type { SharedStandard } from '../project/pulled-copies.ts';
import { loadSettings, SETTINGS_NAME } from '../project/settings.ts';
import { registryCheck } from './registry.ts';

const UNREGISTERED = /^guardia-error-(?:code-known|reason-known|reason-pending)$/;

/** Runs the `init` command: plans the files, writes them, lints once, and says what to do next. */
export async function init(
  contracts: readonly string[],
  options: InitOptions & { refresh?: boolean; registryOnly?: boolean; from?: string },
): Promise<Reply> {
  if (options.refresh) return refresh();
  rejectUrls(options);
  if (options.registryOnly) return initRegistryOnly(contracts, options);
  const shared = options.from === undefined ? undefined : await fetchShared(options.from, options.preset);
  const initPlan = await planInit(contracts, { ...options, shared });
  const linted = await initPlan.plan.write(async () => {
    const result = await lintWith(initPlan, options.baseline).catch((error) => {
      // The files are worth keeping even if the lint cannot run, unless the user asked for a passing gate.
      if (error instanceof UserError && options.baseline === undefined && !shared) return error;
      throw error;
    });
    if (initPlan.updatedSettings) await save([initPlan.updatedSettings]);
    return shared && !(result instanceof UserError) ? withPassingGate(initPlan, result) : result;
  });
  return { notes: initPlan.contracts.notes, lines: initSummary(initPlan, linted) };
}

async function fetchShared(from: string, preset: string | undefined): Promise<SharedStandard> {
  if (preset === 'infer') throw new UserError('--from takes the shared preset, so it cannot infer one.');
  const file = absolute(SETTINGS_NAME);
  const { fetchSharedStandard } = await import('../features/registry/shared-standard.ts');
  return fetchSharedStandard(from, { preset, settings: pathExists(file) ? loadSettings(file) : undefined });
}

/** If the new settings would fail on the contracts as they are, this records their findings in a baseline. */
async function withPassingGate(initPlan: InitPlan, linted: InitLintResult): Promise<InitLintResult> {
  const [file, baseline] = [absolute(SETTINGS_NAME), absolute('baseline.json')];
  const { findings, hasBaseline } = linted;
  const fails = findings.some(({ severity }) => severity === 0) && !findings.some(isBlocking);
  if (!fails || hasBaseline || pathExists(baseline) || !initPlan.plan.newFiles.has(file)) return linted;

  const before = readNamed(disk, file);
  const recording = new FilePlan();
  for (const plan of [recording, initPlan.plan]) plan.add(baseline);
  initPlan.plan.advice.push(
    `The contracts do not meet the shared standard yet. ${shown(baseline)} accepts today's findings, so that only new ones fail. "${initPlan.runner.command} --no-baseline" shows them.`,
  );
  return recording.write(async () => {
    const result = await lintWith({ ...initPlan, newBaseline: baseline }, baseline);
    await save([{ file, content: withBaseline(loadSettings(file), baseline) ?? before, before }]);
    return result;
  });
}

/** `init` creates the files that its flags name, so it would turn a URL into a folder. */
function rejectUrls({ registry = [], baseline }: InitOptions): void {
  const isUrl = (name: string) => /^(?:[a-z][a-z\d+.-]+:\/\/|git\+|[\w.-]+@[\w.-]+:)/i.test(name);
  if (baseline !== undefined && isUrl(baseline)) throw new UserError('--baseline takes a file, and not a URL.');
  // The URL is not repeated, because it may hold a credential.
  if (registry.some(isUrl))
    throw new UserError(
      `--registry takes a file, and not a URL. To use a shared registry, run "${commandName()} init --from <the URL>".`,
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
      await add(configuration, await declaredEntries(configuration), retry && { default: retry }, async () => {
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
