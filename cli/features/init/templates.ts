import { toJson } from '../../files/json-text.ts';

export const EXTENSION = 'stoplight.spectral';

export function spectralConfig(base: string): string {
  return `# Read by guardia-oas-lint, by spectral lint and by Spectral's VS Code extension.
# The extension cannot load a package by its name, so this names a file.
extends:
  - ${base}

# An unquoted status key, such as 200, is fine.
parserOptions:
  incompatibleValues: "off"

# To change a rule's severity (error, warn, info, hint or "off"):
# rules:
#   guardia-status-standard: error
`;
}

/** A word for a POSIX shell that stands for itself. */
function shellWord(word: string): string {
  const safe = word.startsWith('-') && !word.startsWith('--') ? `./${word}` : word;
  return /^[\w./-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", "'\\''")}'`;
}

/** `--no-install` runs the project's own copy, and never fetches a package of that name. */
export function commandLine(words: readonly string[]): string {
  return ['npx', '--no-install', 'guardia-oas-lint', ...words].map(shellWord).join(' ');
}

function yamlCommand(words: readonly string[]): string {
  const line = commandLine(words);
  return /^[\w ./-]+$/.test(line) ? line : toJson(line);
}

export function githubJob(words: readonly string[]): string {
  return `name: API contract
on: [push, pull_request]
permissions:
  contents: read
jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: ${yamlCommand([...words, '--format', 'github-actions']).replaceAll('${{', () => "$''{{")}
`;
}

export function gitlabJob(words: readonly string[]): string {
  return `guardia-oas-lint:
  image: node:22
  script:
    - npm ci
    - ${yamlCommand([...words, '--output.gitlab', 'gl-code-quality-report.json'])}
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
`;
}
