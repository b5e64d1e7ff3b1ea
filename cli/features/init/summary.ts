import { count, series } from '../../../functions/text/wording.ts';
import { type Finding, isBlocking } from '../../engine/finding.ts';
import type { Run } from '../../engine/job.ts';
import { absolute, isWithin, relativeTo, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { tally } from '../../output/report.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import { pathExists } from './file-plan.ts';
import type { InitPlan } from './init.ts';
import { missingFromClone } from './missing-from-clone.ts';
import { pathWord } from './shell.ts';

/** The result of the lint that `init` ends with. */
export interface InitLintResult {
  readonly run: Run;
  /** The findings that are not baselined. */
  readonly findings: readonly Finding[];
  readonly summaryLines: readonly string[];
  readonly hasBaseline: boolean;
  /** The form of `registry add` that would add something, if there is one. */
  readonly registryAddCommand: string | undefined;
}

type NextStep = readonly [purpose: string, command: string];

/** Returns what `init` prints: the files that it wrote, what the lint found, and one next step. */
export function initSummary(initPlan: InitPlan, linted: InitLintResult | UserError): string[] {
  const lacking = missingFromClone(initPlan.repository, entriesOf(initPlan));
  const step = nextStep(initPlan, linted, lacking.forceAddCommand);
  const advice = [...initPlan.plan.advice, ...lacking.advice];
  return [
    ...fileLines(initPlan),
    ...(advice.length > 0 ? ['', ...advice] : []),
    '',
    ...resultLines(initPlan, linted),
    ...(step ? ['', `Next, ${step[0]}:`, `  ${step[1]}`] : ['The setup is complete.']),
  ];
}

/** Lists the planned files, with the copy's folder as a single entry. */
function entriesOf({ plan, repository: { copy } }: InitPlan): string[] {
  return [...new Set(plan.files.map((file) => (isWithin(copy, file) ? copy : file)))];
}

function fileLines(initPlan: InitPlan): string[] {
  const { plan, repository, updatedSettings } = initPlan;
  return entriesOf(initPlan).map((entry) => {
    const isNew = [...plan.newFiles.keys()].some((file) => isWithin(entry, file));
    const verb = isNew ? 'created' : updatedSettings && entry === absolute(SETTINGS_NAME) ? 'updated' : 'kept   ';
    return `${verb}  ${shown(entry)}${entry === repository.copy ? '/' : ''}`;
  });
}

function resultLines({ contracts }: InitPlan, linted: InitLintResult | UserError): string[] {
  if (linted instanceof UserError) return [`Could not lint: ${linted.message}`];
  const files = linted.run.contracts.map(({ file }) => shown(file));
  const missing = contracts.missing.filter((entry) => entry !== '.');
  const lacking =
    missing.length > 0 ? [`No contract is at ${series(missing.map(absolute).map(shown), 'or')} yet.`] : [];
  if (files.length === 0) return lacking.length > 0 ? lacking : ['No OpenAPI contract is below this folder yet.'];
  const operations = linted.run.contracts.reduce((sum, contract) => sum + contract.operations, 0);
  const result = tally(linted.findings) || (linted.run.findings.length > 0 ? 'no new findings' : 'no findings');
  return [
    `Checked ${count(operations, 'operation')} in ${series(files, 'and', 4)}: ${result}.`,
    ...linted.summaryLines.slice(0, 1),
    ...lacking,
  ];
}

function nextStep(
  initPlan: InitPlan,
  linted: InitLintResult | UserError,
  forceAddCommand: string | undefined,
): NextStep | undefined {
  const { contracts, repository, newBaseline } = initPlan;
  const { command } = initPlan.runner;
  if (linted instanceof UserError) return ['fix that, and lint', command];
  if (contracts.missing.length > 0 || linted.run.contracts.length === 0) {
    return newBaseline
      ? ['write or generate the contract, and record its findings in the baseline', `${command} --update-baseline`]
      : ['write or generate the contract, and lint it', command];
  }
  const { findings, registryAddCommand, hasBaseline } = linted;
  if (findings.some(isBlocking)) return ['see what could not be read, and fix it', command];
  if (registryAddCommand) return [registerPurpose(registryAddCommand), `${command} ${registryAddCommand}`];

  // Do not suggest fixing a file that git ignores. It is probably generated, so the edit would be lost.
  const fixable = findings.filter(({ fix }) => fix);
  const lasting = [...new Set(fixable.map(({ source }) => source))].every(
    (file) => !repository.isMissingFromClone(file),
  );
  if (fixable.length > 0 && lasting) return fixStep(fixable, command);
  if (!findings.some(({ severity }) => severity === 0)) return commitStep(initPlan, linted.run, forceAddCommand);
  if (hasBaseline || pathExists('baseline.json')) return ['see the findings, and fix them', command];
  return [
    "record today's findings in a baseline, so that only new ones fail",
    `${command} init --baseline baseline.json`,
  ];
}

function registerPurpose(registryAddCommand: string): string {
  const purpose = 'register the errors that the contracts list';
  return registryAddCommand.includes('--retry') ? `${purpose} (--retry says when a client may retry them)` : purpose;
}

function fixStep(fixable: readonly Finding[], command: string): NextStep {
  const fixing = `fix ${count(fixable.length, 'finding')}`;
  return fixable.some(({ fix }) => fix?.unsafe)
    ? [`${fixing}, and read the diff, as it changes what the contract promises`, `${command} --fix --unsafe-fixes`]
    : [fixing, `${command} --fix`];
}

/** Suggests a commit. It includes the dependency's files and the contracts, so that CI lints what passed here. */
function commitStep(initPlan: InitPlan, { contracts }: Run, forceAddCommand: string | undefined): NextStep | undefined {
  const files = new Set([
    ...entriesOf(initPlan),
    ...(initPlan.runner.dependency?.files ?? []),
    ...contracts.flatMap((contract) => contract.files),
  ]);
  const names = initPlan.repository.uncommitted([...files]).map((file) => pathWord(relativeTo('.', file)));
  const adding = [
    ...(forceAddCommand ? [forceAddCommand] : []),
    ...(names.length > 0 ? [`git add ${names.join(' ')}`] : []),
  ];
  if (adding.length === 0)
    return initPlan.plan.newFiles.size > 0 ? ['lint after each change', initPlan.runner.command] : undefined;
  return ['commit the setup', [...adding, "git commit -m 'Lint the API contract'"].join(' && ')];
}
