import type { CodeActionParams } from 'vscode-languageserver';
import { pathOf, rootOf } from '../../../../functions/document/node.ts';
import { readRegistry } from '../../../../functions/registry/read.ts';
import type { Finding } from '../../../engine/finding.ts';
import { whyReadOnly } from '../../../files/write/replaceable.ts';
import { pulledFilesOf } from '../../../project/pulled-copies.ts';
import { isMarkdown, registryReader } from '../../../project/registry.ts';
import { blockingFinding } from '../error-findings.ts';
import type { ServerView } from '../view.ts';
import { isRequested } from './findings-in-range.ts';
import type { PlannedAction } from './planned-action.ts';
import { renameKeyActions } from './suggestions.ts';

/**
 * Returns the actions that correct a misspelt key in a registry that the settings name. Such a key stops every contract
 * from being linted, so there is no rule's suggestion to apply, as there is for `x-known-errors`.
 */
export function registryKeyActions(
  file: string,
  params: CodeActionParams,
  view: ServerView,
): { planned: PlannedAction; findings: Finding[] }[] {
  const projects = view.projectsUsing(file);
  const pulledFiles = projects.flatMap(({ settings }) => pulledFilesOf(settings));
  if (whyReadOnly(file, pulledFiles)) return [];
  const { open, references } = registryReader(view.workspace);
  const problems = projects.flatMap(({ registry, findings }) =>
    registry && findings.some(({ source, severity }) => severity === 0 && view.isSame(source, file))
      ? registry.registryFiles
          .filter((one) => !isMarkdown(one))
          .flatMap((one) => readRegistry(rootOf(open(one).source), references, registry.preset).problems)
      : [],
  );
  const actions = problems.flatMap(({ at, near, message }) => {
    if (near === undefined || !view.isSame(at.source.uri, file)) return [];
    const written = open(at.source.uri);
    const { keyStart } = written.outline.closest(pathOf(at));
    const range = { start: written.lines.position(keyStart), end: written.rangeOf(pathOf(at)).end };
    const finding = blockingFinding('invalid-settings', file, range, message);
    if (!isRequested(finding, params)) return [];
    return renameKeyActions(at, near, written).map((planned) => ({ planned, findings: [finding] }));
  });
  return [...new Map(actions.map((action) => [action.planned.key, action])).values()];
}
