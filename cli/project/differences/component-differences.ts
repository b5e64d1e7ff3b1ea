// Finds the entries whose OpenAPI components would get another name, which breaks the contracts that refer to them.
import { nameOf, type RegistryDifference } from '../../../functions/registry/differences.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';
import { namedEntries } from '../components/names.ts';

const keyOf = ({ code, reason }: EntryName) => JSON.stringify([code, reason]);

/** `renamed` are the differences in constants. Their advice keeps the components' names too, so those are skipped. */
export function* componentDifferences(
  old: Registry,
  now: Registry,
  renamed: readonly RegistryDifference[],
): Iterable<RegistryDifference> {
  const reported = new Set(renamed.flatMap(({ entry }) => (entry ? keyOf(entry) : [])));
  const before = groupBy(namedEntries(old), keyOf);
  for (const [key, variants] of groupBy(namedEntries(now), keyOf)) {
    const [earlier = [], [first]] = [before.get(key), variants];
    if (!first || !earlier[0] || reported.has(key)) continue;
    const { code, reason } = first;
    const changed = { kind: 'registry', action: 'changed', subject: reason ?? code, entry: { code, reason } } as const;
    const start = `The OpenAPI components of ${nameOf(code, reason)}`;
    if (earlier[0].name !== first.name) {
      const { name } = earlier[0];
      const message = `${start} would change their name from ${name} to ${first.name}. To keep it, set its "name" to ${name}`;
      yield {
        ...changed,
        breaking: true,
        message,
        ...(reason === undefined && { unaffected: new Set(old.reasonsOf(code)) }),
      };
    } else if (reason === undefined) {
      // A code's reasons share its statuses, so the code stands for them. Clients see no change, only contracts do.
      const moved = earlier.find((one) =>
        variants.some(({ status, name }) => status === one.status && name !== one.name),
      );
      if (!moved) continue;
      const message = `${start} for ${moved.status} would get another name, because its first status has changed. To keep the name, list new statuses last`;
      yield { ...changed, breaking: false, message };
    }
  }
}
