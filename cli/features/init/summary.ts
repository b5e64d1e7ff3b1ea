import { count, series } from '../../../functions/text/wording.ts';
import { type Finding, isBlocking } from '../../engine/finding.ts';
import type { Run } from '../../engine/job.ts';
import { absolute, isWithin, relativeTo, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { tally } from '../../output/report.ts';
import { shortCodeHint } from '../../output/short-code-hint.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import { pathExists } from './file-plan.ts';
import type { InitPlan, Setup } from './init.ts';
import { missingFromClone } from './missing-from-clone.ts';
import { commandLines, pathspecWord } from './shell.ts';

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

type NextStep = readonly [purpose: string, ...commands: string[]];

/** Returns what `init` prints: the files that it wrote, what the lint found, and one next step. */
export function initSummary(initPlan: InitPlan, linted: InitLintResult | UserError): string[] {
  const updated = initPlan.updatedSettings && absolute(SETTINGS_NAME);
  return summary(initPlan, updated, resultLines(initPlan, linted), (forceAdd) => nextStep(initPlan, linted, forceAdd));
}

/** Returns what `init --registry-only` prints. `checked` is the output of `registry check`. */
export function registryOnlySummary(setup: Setup, checked: readonly string[], isValid: boolean): string[] {
  const check = `${setup.runner.command} registry check`;
  return summary(setup, undefined, checked, (forceAdd) =>
    isValid
      ? commitStep(setup, [], forceAdd, 'Set up the error registry', ['check the registry after each change', check])
      : ['fix that, and check the registry', check],
  );
}

function summary(
  setup: Setup,
  updatedFile: string | undefined,
  results: readonly string[],
  stepAfter: (forceAddCommand: string | undefined) => NextStep | undefined,
): string[] {
  const lacking = missingFromClone(setup.repository, entriesOf(setup));
  const step = stepAfter(lacking.forceAddCommand);
  const advice = [...setup.plan.advice, ...lacking.advice];
  return [
    ...fileLines(setup, updatedFile),
    ...(advice.length > 0 ? ['', ...advice] : []),
    '',
    ...results,
    ...(step
      ? ['', `Next, ${step[0]}:`, ...commandLines(step.slice(1)).map((line) => `  ${line}`)]
      : ['The setup is complete.']),
  ];
}

/** Lists the planned files, with the copy's folder as a single entry. */
function entriesOf({ plan, repository: { copy } }: Setup): string[] {
  return [...new Set(plan.files.map((file) => (isWithin(copy, file) ? copy : file)))];
}

function fileLines(setup: Setup, updatedFile: string | undefined): string[] {
  const { plan, repository } = setup;
  return entriesOf(setup).map((entry) => {
    const isNew = [...plan.newFiles.keys()].some((file) => isWithin(entry, file));
    const verb = isNew ? 'created' : entry === updatedFile ? 'updated' : 'kept   ';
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
    ...shortCodeHint(linted.run),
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
  if (!findings.some(({ severity }) => severity === 0)) {
    const files = linted.run.contracts.flatMap((contract) => contract.files);
    return commitStep(initPlan, files, forceAddCommand, 'Lint the API contract', ['lint after each change', command]);
  }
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

/**
 * Suggests a commit. It includes the dependency's files and the contracts, so that CI checks what passed here. If git
 * has nothing to add to a new setup, it suggests `otherwise`.
 */
function commitStep(
  setup: Setup,
  contractFiles: readonly string[],
  forceAddCommand: string | undefined,
  subject: string,
  otherwise: NextStep,
): NextStep | undefined {
  const files = new Set([...entriesOf(setup), ...(setup.runner.dependency?.files ?? []), ...contractFiles]);
  const names = setup.repository.uncommitted([...files]).map((file) => pathspecWord(relativeTo('.', file)));
  const adding = [
    ...(forceAddCommand ? [forceAddCommand] : []),
    ...(names.length > 0 ? [`git add ${names.join(' ')}`] : []),
  ];
  if (adding.length === 0) return setup.plan.newFiles.size > 0 ? otherwise : undefined;
  return ['commit the setup', ...adding, `git commit -m "${subject}"`];
}
