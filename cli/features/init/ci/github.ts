import type { FilePlan } from '../file-plan.ts';
import type { InitRepository } from '../repository.ts';
import { yamlScalar } from '../yaml-scalar.ts';
import { type CiJob, type ContractJob, NODE_VERSION, type RegistryJob } from './job.ts';

/** Plans a GitHub Actions workflow that runs the job. */
export function planGithub(plan: FilePlan, repository: InitRepository, job: CiJob): void {
  plan.add(repository.path(`.github/workflows/${job.name}.yml`), workflow(job, repository.defaultBranch()));
}

function workflow(job: CiJob, branch: string): string {
  const { name, install, needsSubmodules, needsLfs } = job;
  const isRegistry = job.kind === 'registry';
  const service = (isRegistry ? name.replace(/-registry$/, '') : name).replace(/^guardia-oas-lint-?/, '');
  const lines = [
    `name: ${isRegistry ? 'Error registry' : 'API contract'}${service && ` (${service})`}`,
    'on:',
    '  push:',
    `    branches: [${yamlScalar(branch.replace(/[+!]/g, '\\$&'))}]`,
    '  pull_request:',
    '  merge_group:',
    'permissions:',
    '  contents: read',
    'jobs:',
    '  lint:',
    `    name: ${name}`,
    '    runs-on: ubuntu-latest',
    '    steps:',
    '      - uses: actions/checkout@v7',
    '        with:',
    (isRegistry || job.review) &&
      `          fetch-depth: 0 # The ${isRegistry ? 'diff' : 'review'} needs the merge base.`,
    needsSubmodules && '          submodules: recursive',
    needsLfs && '          lfs: true',
    '          persist-credentials: false',
    '      - uses: actions/setup-node@v7',
    '        with:',
    `          node-version: ${NODE_VERSION}`,
    '          package-manager-cache: false',
    install && `      - run: ${script(install)}`,
    ...(isRegistry ? registrySteps(job) : contractSteps(job)),
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

function contractSteps({ enter, lint, checkGenerated, review }: ContractJob): (string | undefined)[] {
  return [
    '      - name: Lint',
    `        run: ${script(enter, `${lint} --format github-actions`, checkGenerated)}`,
    review && reviewStep(enter, review),
  ];
}

function registrySteps({ enter, check, checkGenerated, diff }: RegistryJob): string[] {
  const compare = `${diff} --base "origin/$GITHUB_BASE_REF"`;
  return [
    '      - name: Check the registry',
    `        run: ${script(enter, check, checkGenerated)}`,
    '      - name: Look for breaking changes',
    "        if: github.event_name == 'pull_request'",
    `        run: ${script(enter, `${compare} --format markdown >> "$GITHUB_STEP_SUMMARY"`, `${compare} --fail-on-breaking`)}`,
  ];
}

function reviewStep(enter: string | undefined, review: string): string {
  return `      # The lint step decides whether the job passes, because it applies the baseline.
      # This step fails only if it cannot compare.
      - name: Review, in the job summary
        if: \${{ !cancelled() && github.event_name == 'pull_request' }}
        run: ${script(enter, `${review} --base "origin/$GITHUB_BASE_REF" --format markdown >> "$GITHUB_STEP_SUMMARY" || test $? -eq 1`)}`;
}

function script(...lines: (string | undefined)[]): string {
  // GitHub evaluates `${{ }}` even inside a quoted file name, so the sequence is split.
  const escaped = lines.flatMap((line) => line?.replaceAll('${{', () => "$''{{") ?? []);
  const text = escaped.join('\n');
  const fitsBlock = yamlScalar(text) !== text && escaped.every((line) => /^[ -~]*$/.test(line));
  return fitsBlock ? ['|', ...escaped].join('\n          ') : yamlScalar(text);
}
