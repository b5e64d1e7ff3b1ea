import { type RegistryDifference, registryDifferences } from '../../../functions/registry/differences.ts';
import { type Codes, Registry } from '../../../functions/registry/registry.ts';
import { printable } from '../../../functions/text/wording.ts';
import { constantDifferences } from './constant-differences.ts';
import { valueDifferences } from './value-differences.ts';

/** Compares two versions of a registry: their entries, and the types and constants that are generated from them. */
export function allDifferences(before: Codes, after: Codes): RegistryDifference[] {
  const [old, now] = [new Registry(before), new Registry(after)];
  const generated = [...valueDifferences(old, now), ...constantDifferences(old, now)];
  return [
    ...registryDifferences(before, after),
    ...generated.map((difference) => ({ ...difference, message: printable(difference.message) })),
  ];
}
