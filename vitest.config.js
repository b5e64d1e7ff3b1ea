import { defineConfig } from 'vitest/config';

const project = (name, folders) => ({
  test: {
    name,
    include: folders.map((folder) => `test/${folder}/**/*.test.js`),
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});

// The tests' servers are on this machine, where a company's proxy could not reach them.
const withoutProxy = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(?:https?|all|no)_proxy$/i.test(name))
    .map((name) => [name, '']),
);

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/rebuild.js',
    // A test of the built command does not import its source, so Vitest cannot tell which tests a change affects.
    forceRerunTriggers: ['cli', 'functions', 'ruleset'].map((folder) => `${import.meta.dirname}/${folder}/**`),
    projects: [
      {
        test: {
          ...project('main', ['functions', 'ruleset', 'cli', 'scripts', 'docs']).test,
          // These tests keep no state, so their files can share one load of Spectral and of the command.
          isolate: false,
          // They use no outside host. With extra certificates, every start of Node would first parse them all.
          env: { NODE_EXTRA_CA_CERTS: '', ...withoutProxy },
        },
      },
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
