import { defineConfig } from 'vitest/config';

const project = (name, folders) => ({
  test: {
    name,
    include: folders.map((folder) => `test/${folder}/**/*.test.js`),
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      // The rule tests keep no state, and sharing one load of Spectral between their files saves most of their time.
      { test: { ...project('main', ['functions', 'ruleset', 'cli', 'scripts', 'docs']).test, isolate: false } },
      project('package', ['package']),
      // Each of these has npm fetch the build tools and build the package.
      { test: { ...project('install', ['install']).test, testTimeout: 600_000 } },
      project('generated', ['generated']),
      project('browser', ['browser']),
      project('editor', ['editor']),
      project('windows', ['windows']),
    ],
  },
});
