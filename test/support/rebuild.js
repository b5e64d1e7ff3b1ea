import { spawnSync } from 'node:child_process';

/** Vitest's global setup. In watch mode it builds before every run, because many tests use the built command. */
export default function setup(project) {
  if (!project.vitest.config.watch) return;
  // A failed build prints its errors, and the watch goes on.
  const build = () => spawnSync(process.execPath, ['scripts/build.js'], { cwd: project.config.root, stdio: 'inherit' });
  build();
  project.onTestsRerun(build);
}
