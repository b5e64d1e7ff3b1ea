import { relativeTo, shown } from '../../../files/paths.ts';
import { type FilePlan, pathExists, textOf } from '../file-plan.ts';
import type { InitRepository } from '../repository.ts';
import { yamlScalar } from '../yaml-scalar.ts';
import { type CiJob, NODE_VERSION } from './job.ts';

const REPORT = 'gl-code-quality-report.json';
/** This pattern includes the jobs of all services, even those that are added later. */
const PARTS = '.gitlab/guardia-oas-lint*.yml';
/** A branch pipeline has no merge request, so it compares with the default branch. */
const DIFF_BASE = `\${CI_MERGE_REQUEST_DIFF_BASE_SHA:-origin/$CI_DEFAULT_BRANCH}`;

/**
 * Plans a GitLab job. It goes in `.gitlab-ci.yml` if that file is new and the job is for the whole repository, and
 * otherwise in an included file.
 */
export function planGitlab(plan: FilePlan, repository: InitRepository, job: CiJob): void {
  const pipeline = repository.path('.gitlab-ci.yml');
  const text = pathExists(pipeline) ? textOf(pipeline) : undefined;
  const content = jobText(job, relativeTo('.', repository.path(REPORT)), lacksTestStage(text ?? ''));
  if (text === undefined ? repository.service === '.' : text.split('\n').includes(`${job.name}:`)) {
    plan.add(pipeline, content);
    return;
  }
  const part = `.gitlab/${job.name}.yml`;
  plan.add(repository.path(part), content);
  if (!plan.add(pipeline, `include:\n  - local: ${PARTS}\n`) && ![part, PARTS].some((name) => text?.includes(name)))
    plan.advice.push(`${shown(pipeline)} was there already: add "local: ${part}" under "include".`);
}

/** A job with no stage is in `test`, and GitLab rejects the pipeline if its `stages` leave that out. */
function lacksTestStage(pipeline: string): boolean {
  const stages = /^stages:.*(?:\n(?:[\s#\]-].*)?)*/m.exec(pipeline)?.[0].replace(/#.*/g, '');
  return stages !== undefined && !/(?:[[,]\s*|- +)["']?test["']?\s*(?:[,\]]|$)/m.test(stages);
}

function jobText(job: CiJob, report: string, needsStage: boolean): string {
  const { name, install, enter, needsSubmodules } = job;
  const isRegistry = job.kind === 'registry';
  const commands = isRegistry
    ? [job.check, `${job.diff} --base "${DIFF_BASE}" --fail-on-breaking`]
    : [`${job.lint} --output.gitlab ${report}`];
  const lines = [
    `${name}:`,
    needsStage && '  stage: .pre',
    `  image: node:${NODE_VERSION}`,
    isRegistry && '  rules:\n    - if: $CI_MERGE_REQUEST_IID\n    - if: $CI_COMMIT_BRANCH',
    (needsSubmodules || isRegistry) && '  variables:',
    needsSubmodules && '    GIT_SUBMODULE_STRATEGY: recursive',
    isRegistry && "    GIT_DEPTH: '0' # The diff needs the merge base.",
    '  script:',
    ...[install, enter, ...commands, job.checkGenerated].map((command) => command && `    - ${yamlScalar(command)}`),
    !isRegistry && `  artifacts:\n    when: always\n    reports:\n      codequality: ${REPORT}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
