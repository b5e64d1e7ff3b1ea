import { type RegistryDifference, registryDifferences } from '../../../functions/registry/differences.ts';
import { type Codes, Registry } from '../../../functions/registry/registry.ts';
import { printable } from '../../../functions/text/wording.ts';
import { componentDifferences } from './component-differences.ts';
import { constantDifferences } from './constant-differences.ts';
import { valueDifferences } from './value-differences.ts';

/** Compares two versions of a registry: their entries, and the types, constants and components that are generated from them. */
export function allDifferences(before: Codes, after: Codes): RegistryDifference[] {
  const [old, now] = [new Registry(before), new Registry(after)];
  const constants = [...constantDifferences(old, now)];
  const names = [...constants, ...componentDifferences(old, now, constants)];
  const renamed = names.flatMap(({ breaking, entry }) => (breaking && entry) || []);
  const generated = [...valueDifferences(old, now), ...names];
  return [
    ...registryDifferences(before, after, renamed),
    ...generated.map((difference) => ({ ...difference, message: printable(difference.message) })),
  ];
}
