import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, git, node, run } from '../../../support/command.js';
import { returning } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';

const NAME = 'guardia-oas-lint';
const PART = `.gitlab/${NAME}.yml`;
const build = { stage: 'build', script: ['make'], rules: [{ if: '$CI_PIPELINE_SOURCE == "merge_request_event"' }] };

/** Sets the job up in an existing pipeline, and includes it as `init` advises. */
async function setUp(pipeline, files) {
  const where = folder({ 'api.json': returning(), '.gitlab-ci.yml': pipeline, ...files });
  git(where, 'init');
  const { stdout } = await run(where, 'init --ci gitlab');
  commitAll(
    where.write({ '.gitlab-ci.yml': { ...pipeline, include: [...(pipeline.include ?? []), { local: PART }] } }),
  );
  return { where, stdout };
}

async function gitlab(where, ...args) {
  const program = `${ROOT}/node_modules/gitlab-ci-local/dist/index.js`;
  const { status, stdout, stderr } = await node([program, ...args], { cwd: where.root });
  expect(status, stderr).toBe(0);
  return stdout;
}

describe('as gitlab-ci-local merges it, the job', () => {
  test('runs in merge request and branch pipelines, with the runner tags and no other default', async () => {
    const defaults = { before_script: ['poetry install'], services: ['postgres'], tags: ['linux'] };
    const { where } = await setUp({ stages: ['build'], default: defaults, build });
    const merged = parse(await gitlab(where, '--preview'));
    expect(merged.build.before_script).toEqual(['poetry install']);
    expect(merged[NAME]).toMatchObject({ stage: 'build', tags: ['linux'] });
    expect([merged[NAME].before_script, merged[NAME].services]).toEqual([undefined, undefined]);
    const inMergeRequest = ['CI_PIPELINE_SOURCE=merge_request_event', 'CI_COMMIT_BRANCH='];
    for (const variables of [inMergeRequest, ['CI_COMMIT_BRANCH=main']])
      expect(await gitlab(where, '--list', ...variables.flatMap((one) => ['--variable', one]))).toContain(NAME);
  });

  test('takes its stage from an included file', async () => {
    const { where, stdout } = await setUp(
      { include: [{ local: '/ci/base.yml' }], build },
      { 'ci/base.yml': { stages: ['build', 'verify'] } },
    );
    expect(parse(await gitlab(where, '--preview'))[NAME].stage).toBe('verify');
    expect(stdout).not.toContain('Check that');
  });
});

test.each([
  ['stages: [build, unit-test, test]', 'test', ''],
  ['stages:\n  - .pre\n  - deploy\nship:\n  script: !reference [.base, script]', 'deploy', ''],
  ['include: [{ project: platform/ci, file: base.yml }]\nstages: [build]', 'build', ''],
  ['include: [{ project: platform/ci, file: base.yml }]', 'test', 'Check that it has the stage "test"'],
])('in the pipeline %j, the stage is %s', async (pipeline, stage, advice) => {
  const where = folder({ '.gitlab-ci.yml': pipeline });
  const { stdout } = await run(where, 'init --ci gitlab');
  expect(parse(where.read(PART))[NAME].stage).toBe(stage);
  expect(/Check that it has the stage "\w+"/.exec(stdout)?.[0] ?? '').toBe(advice);
  expect(stdout).toContain('Check that your other jobs do too');
});
