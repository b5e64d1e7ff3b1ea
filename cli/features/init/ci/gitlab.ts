import { quote } from '../../../../functions/text/wording.ts';
import { relativeTo, shown } from '../../../files/paths.ts';
import { type FilePlan, pathExists, textOf } from '../file-plan.ts';
import type { InitRepository } from '../repository.ts';
import { yamlScalar } from '../yaml-scalar.ts';
import { type Pipeline, readPipeline } from './gitlab-pipeline.ts';
import { type CiJob, NODE_VERSION } from './job.ts';

const REPORT = 'gl-code-quality-report.json';
/** This pattern includes the jobs of all services, even those that are added later. */
const PARTS = '.gitlab/guardia-oas-lint*.yml';
/**
 * A merged results pipeline runs on a merge with the target branch, so the merge request's own base would show the
 * target's later commits as changes. Only such a pipeline sets the first variable. A branch pipeline sets neither.
 */
const DIFF_BASE = `\${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-\${CI_MERGE_REQUEST_DIFF_BASE_SHA:-origin/$CI_DEFAULT_BRANCH}}`;

/**
 * Plans a GitLab job. It goes in `.gitlab-ci.yml` if that file is new and the job is for the whole repository, and
 * otherwise in an included file.
 */
export function planGitlab(plan: FilePlan, repository: InitRepository, job: CiJob): void {
  const pipeline = repository.path('.gitlab-ci.yml');
  const text = pathExists(pipeline) ? textOf(pipeline) : undefined;
  const existing = text === undefined ? undefined : readPipeline(pipeline, repository);
  const stage = stageAmong(existing?.stages);
  const content = jobText(job, relativeTo('.', repository.path(REPORT)), stage);
  if (text === undefined ? repository.service === '.' : text.split('\n').includes(`${job.name}:`)) {
    plan.add(pipeline, content);
    return;
  }
  const part = `.gitlab/${job.name}.yml`;
  if (plan.add(repository.path(part), content) && existing) plan.advice.push(...adviceOn(existing, stage, part));
  if (!plan.add(pipeline, `include:\n  - local: ${PARTS}\n`) && ![part, PARTS].some((name) => text?.includes(name)))
    plan.advice.push(`${shown(pipeline)} was there already: add "local: ${part}" under "include".`);
}

/** Chooses a stage that the pipeline has. GitLab does not run a pipeline that has jobs only in `.pre` and `.post`. */
function stageAmong(stages: readonly string[] = []): string {
  const ordinary = stages.filter((stage) => stage !== '.pre' && stage !== '.post');
  if (ordinary.includes('test')) return 'test';
  return ordinary.find((stage) => /lint|test|check|valid|verif/i.test(stage)) ?? ordinary[0] ?? 'test';
}

function adviceOn({ mayHaveOtherStages, mentionsMergeRequests }: Pipeline, stage: string, part: string): string[] {
  return [
    mayHaveOtherStages &&
      `Not every file of the pipeline could be read. Check that it has the stage ${quote(stage)}, or change "stage" in ${part}.`,
    !mentionsMergeRequests &&
      'The job runs in merge request pipelines. Check that your other jobs do too, because GitLab lets only that pipeline decide a merge; a "workflow: rules" section applies to them all.',
  ].filter((line) => line !== false);
}

function jobText(job: CiJob, report: string, stage: string): string {
  const { name, install, enter, needsSubmodules } = job;
  const isRegistry = job.kind === 'registry';
  const commands = isRegistry
    ? [job.check, `${job.diff} --base "${DIFF_BASE}" --fail-on-breaking`]
    : [`${job.lint} --output.gitlab ${report}`];
  const lines = [
    `${name}:`,
    `  stage: ${yamlScalar(stage)}`,
    '  needs: []',
    `  image: node:${NODE_VERSION}`,
    '  inherit:',
    "    default: [tags] # The pipeline's before_script, cache and services are for other images.",
    '  rules:',
    '    - if: $CI_PIPELINE_SOURCE == "merge_request_event"',
    `    - if: $CI_COMMIT_BRANCH${isRegistry ? '' : ' || $CI_COMMIT_TAG'}`,
    (needsSubmodules || isRegistry) && '  variables:',
    needsSubmodules && '    GIT_SUBMODULE_STRATEGY: recursive',
    isRegistry && "    GIT_DEPTH: '0' # The diff needs the merge base.",
    '  script:',
    ...[install, enter, ...commands, job.checkGenerated].map((command) => command && `    - ${yamlScalar(command)}`),
    !isRegistry && `  artifacts:\n    when: always\n    reports:\n      codequality: ${REPORT}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
