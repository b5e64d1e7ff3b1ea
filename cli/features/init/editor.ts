import path from 'node:path';
import { toJson } from '../../files/json-text.ts';
import { joinPath, relativeTo, shown } from '../../files/paths.ts';
import { findRuleset } from '../../project/load-ruleset.ts';
import { type FilePlan, textOf } from './file-plan.ts';
import { yamlScalar } from './yaml-scalar.ts';

const EXTENSION = 'stoplight.spectral';

/** Returns the `extends` path from a ruleset in `folder` to the ruleset in the repository's copy. */
export function baseFrom(folder: string, copy: string): string {
  return relativeTo(folder, `${copy}/ruleset.mjs`).replace(/^(?!\.\.\/)/, './');
}

/**
 * Plans the files that let Spectral and its VS Code extension run in a folder. Pass `isExplained` if other advice
 * already covers an existing ruleset.
 */
export function planEditor(plan: FilePlan, folder: string, copy: string, isExplained: boolean): void {
  const base = baseFrom(folder, copy);
  const ruleset = findRuleset(folder) ?? joinPath(folder, '.spectral.yaml');
  const name = path.basename(ruleset);
  const add = (file: string, content: string, expected: RegExp, advice?: string) => {
    if (!plan.add(file, content) && advice && !expected.test(textOf(file)))
      plan.advice.push(`${shown(file)} was there already: ${advice}.`);
  };
  const addJson = (file: string, data: object, expected: RegExp, advice: string) =>
    add(joinPath(folder, '.vscode', file), `${toJson(data, '  ')}\n`, expected, advice);

  add(
    ruleset,
    spectralConfig(base),
    /\.guardia-oas-lint\/ruleset\.mjs|guardia-oas-lint\/dist\/project\.mjs/,
    isExplained ? undefined : `make it extend ${base}, and no other ruleset of guardia-oas-lint`,
  );
  addJson(
    'extensions.json',
    { recommendations: [EXTENSION] },
    /stoplight\.spectral/,
    `add "${EXTENSION}" to its recommendations`,
  );
  addJson(
    'settings.json',
    { 'spectral.rulesetFile': name, 'spectral.run': 'onType' },
    /spectral\./,
    `add "spectral.rulesetFile": "${name}"`,
  );
}

function spectralConfig(base: string): string {
  return `# Read by guardia-oas-lint, by spectral lint and by Spectral's VS Code extension.
# The preset and the registry come from the guardia-oas-lint.yaml nearest to each contract.
extends:
  - ${yamlScalar(base)}

# An unquoted status key, such as 200, is fine.
parserOptions:
  incompatibleValues: "off"

# To change a rule's severity (error, warn, info, hint or "off"):
# rules:
#   guardia-status-standard: error
`;
}
