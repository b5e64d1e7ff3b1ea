import { remember } from '../../functions/remember.ts';
import type { RuleId } from '../../functions/rule-id.ts';
import { realPath } from '../files/paths.ts';
import { type Finding, identityOf } from './finding.ts';
import type { Job, Run } from './job.ts';
import { Linter } from './linter.ts';
import { NonErrorUsage } from './non-error-usage.ts';

const RESPELLING_RULES = new Set<string>([
  'guardia-error-code-format',
  'guardia-error-reason-format',
] satisfies RuleId[]);

/**
 * Findings with the same key lose their fixes together. Respelling a code in an enum but not in its examples would
 * break them.
 */
function keyOf(finding: Finding): string {
  return RESPELLING_RULES.has(finding.code) ? `${finding.code} ${finding.subject}` : identityOf(finding);
}

/**
 * A fix is planned from one contract, but another contract may use the same schema for a request or a success. This
 * removes such safe fixes from the run. A contract is read again only if a safe fix would edit a file that it shares.
 */
export async function withoutFixesThatHarmOthers(run: Run, job: Job): Promise<Run> {
  if (!job.planner || run.contracts.length < 2) return run;
  const fixable = run.contracts.flatMap(({ findings }) => findings.filter(({ fix }) => fix?.unsafe === false));
  if (fixable.length === 0) return run;
  const realPaths = new Map<string, string>();
  const realOf = (file: string) => remember(realPaths, file, () => (job.realOf ?? realPath)(file));
  const readers = new Map<string, Set<string>>();
  for (const { file, files } of run.contracts)
    for (const read of files) remember(readers, realOf(read), () => new Set()).add(file);

  const byReader = new Map<string, Finding[]>();
  for (const finding of fixable) {
    const sharers = readers.get(realOf(finding.source)) ?? new Set();
    if (sharers.size > 1) for (const reader of sharers) remember(byReader, reader, () => []).push(finding);
  }
  const disputed = new Set(run.findings.filter(({ fix }) => !fix).map(identityOf));
  const withheld = new Set([...byReader.values()].flat().filter((finding) => disputed.has(identityOf(finding))));
  const linter = new Linter({ ...job, planner: undefined });
  for (const [file, findings] of byReader) {
    const checked = (await linter.examine({ file, named: true }))?.checked;
    const usage = checked && new NonErrorUsage(checked.contract, checked.files, realOf);
    for (const finding of findings)
      if (finding.fix?.edits.some((edit) => usage?.isChangedBy(edit))) withheld.add(finding);
  }
  if (withheld.size === 0) return run;

  const keys = new Set([...withheld].map(keyOf));
  const findings = run.findings.map((finding) => (keys.has(keyOf(finding)) ? { ...finding, fix: undefined } : finding));
  return { ...run, findings };
}
