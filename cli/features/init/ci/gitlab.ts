import { relativeTo, shown } from '../../../files/paths.ts';
import { type FilePlan, pathExists, textOf } from '../file-plan.ts';
import type { InitRepository } from '../repository.ts';
import { yamlScalar } from '../yaml-scalar.ts';
import { type CiJob, NODE_VERSION } from './job.ts';

const REPORT = 'gl-code-quality-report.json';
/** This pattern includes the jobs of all services, even those that are added later. */
const PARTS = '.gitlab/guardia-oas-lint*.yml';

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

function jobText({ name, install, enter, lint, needsSubmodules }: CiJob, report: string, needsStage: boolean): string {
  const lines = [
    `${name}:`,
    needsStage && '  stage: .pre',
    `  image: node:${NODE_VERSION}`,
    needsSubmodules && '  variables:\n    GIT_SUBMODULE_STRATEGY: recursive',
    '  script:',
    install && `    - ${yamlScalar(install)}`,
    enter && `    - ${yamlScalar(enter)}`,
    `    - ${yamlScalar(`${lint} --output.gitlab ${report}`)}`,
    '  artifacts:',
    '    when: always',
    '    reports:',
    `      codequality: ${REPORT}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
