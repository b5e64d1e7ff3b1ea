// An edit of the registry shows twice: in the registry, and in the components that are generated from it.

import type { Preset } from '../../../functions/preset.ts';
import type { RegistryDifference } from '../../../functions/registry/differences.ts';
import { type Codes, type EntryName, Registry } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';
import { textWithLf } from '../../files/encoding.ts';
import { exists, shown } from '../../files/paths.ts';
import { disk, readNamed } from '../../files/workspace.ts';
import { Components } from '../../project/components/components.ts';
import { componentsText } from '../../project/components/document.ts';
import { isComponentsFile } from '../../project/components/file.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { AffectedOperation, Change } from './change.ts';
import type { RegistryChange } from './registry-changes.ts';

/**
 * Returns the changes to the contracts and to the registries, without those in generated components that only repeat a
 * change to the registry. If the components file is stale or was edited by hand, the registry does not explain its
 * changes, so they all stay. A breaking change is never merged into one that is not.
 */
export function withRegistryAsCause(
  inContracts: readonly Change[],
  inRegistries: readonly RegistryChange[],
  registries: readonly (Codes | undefined)[],
  { settingsFile, preset }: Configuration,
): Change[] {
  const byCode = groupBy(inRegistries, ({ difference }) => difference.entry?.code);
  const causes = new Map<Change, Change>();
  for (const file of settingsFile?.generate.filter(isComponentsFile) ?? []) {
    const inFile = inContracts.filter(({ component }) => component?.startsWith(`${shown(file)}#/components/`));
    const components = inFile.length > 0 ? componentsIn(file, registries, preset) : undefined;
    for (const effect of inFile) {
      const entry = components?.entryOf(effect.component?.split('/').at(-1) ?? '');
      const cause = (entry ? byCode.get(entry.code) : [])?.find(
        ({ change, difference }) =>
          (change.breaking || !effect.breaking) && explains(difference, effect, entry as EntryName),
      );
      if (cause) causes.set(effect, cause.change);
    }
  }
  const effects = groupBy([...causes.keys()], (effect) => causes.get(effect));
  return [
    ...inContracts.filter((change) => !causes.has(change)),
    ...inRegistries.map(({ change }) => merged(change, effects.get(change) ?? [])),
  ];
}

/** Returns the components, if the file is exactly what one of the registries generates. */
function componentsIn(
  file: string,
  registries: readonly (Codes | undefined)[],
  preset: Preset,
): Components | undefined {
  if (!exists(file)) return undefined;
  const text = textWithLf(readNamed(disk, file));
  for (const codes of new Set(registries)) {
    const components = codes && new Components(new Registry(codes), preset);
    if (components && componentsText(components, file) === text) return components;
  }
  return undefined;
}

function explains({ kind, entry, unaffected, field }: RegistryDifference, effect: Change, { reason }: EntryName) {
  const isReached = entry?.reason === undefined ? !unaffected?.has(reason ?? '') : entry.reason === reason;
  if (!isReached) return false;
  if (effect.kind === 'header') return kind === 'retry' && effect.subject.toLowerCase() === 'retry-after';
  // A field's path in the body starts with that of the error, as in `errors[].balance`.
  return effect.kind === 'field' && field !== undefined && `.${effect.subject}`.endsWith(`.${field}`);
}

function merged(cause: Change, effects: readonly Change[]): Change {
  if (effects.length === 0) return cause;
  const keyOf = ({ contract, method, path, status }: AffectedOperation) => `${contract} ${method} ${path} ${status}`;
  const operations = new Map([cause, ...effects].flatMap((one) => one.operations.map((at) => [keyOf(at), at])));
  return { ...cause, message: `${cause.message} in the registry`, operations: [...operations.values()] };
}
