import { suggestion } from '../text/nearest.ts';
import { quote } from '../text/wording.ts';
import { definitionAt, definitionsIn, entryPath, type RegistryDefinition } from './definition.ts';

/**
 * Yields each `replacedBy` in `own` that names no entry, or that leads back to itself. A replacement may be in `own` or
 * in any of the `others`.
 */
export function* replacementProblems(
  own: RegistryDefinition,
  others: readonly (RegistryDefinition | undefined)[],
): Iterable<{ path: string[]; message: string }> {
  const replaced = [...definitionsIn(own)].filter(([entry]) => entry.replacedBy !== undefined);
  if (replaced.length === 0) return;
  const all = [own, ...others].filter((registry) => registry !== undefined);
  const owners = new Map<string, string>();
  for (const [, code, reason] of all.flatMap((registry) => [...definitionsIn(registry)]))
    if (reason !== undefined && !owners.has(reason)) owners.set(reason, code);
  const entriesAt = (code: string, reason?: string) =>
    all.flatMap((registry) => definitionAt(registry, code, reason) ?? []);

  const circles = new Set<string>();
  for (const [entry, code, reason] of replaced) {
    const path = [...entryPath(code, reason), 'replacedBy'];
    const start = reason ?? code;
    const chain = new Set([start]);
    let owner = code;
    for (let next = entry.replacedBy; next !== undefined; ) {
      const name = String(next);
      if (reason !== undefined && entriesAt(owner, name).length === 0) owner = owners.get(name) ?? '';
      const targets = reason === undefined ? entriesAt(name) : entriesAt(owner, name);
      if (targets.length === 0 && chain.size === 1) {
        const kind = reason === undefined ? 'code' : 'reason';
        const hint = suggestion(
          name,
          reason === undefined ? all.flatMap(({ codes = {} }) => Object.keys(codes)) : owners.keys(),
        );
        yield {
          path,
          message: `${start} is replaced by ${quote(name)}, which is not a registered ${kind}.${hint || ' Register it first.'}`,
        };
      }
      // One problem stands for the whole circle.
      if (name === start && ![...chain].some((member) => circles.has(member)) && circles.add(start))
        yield {
          path,
          message: `The replacements form a circle: ${[...chain, name].join(' → ')}. Remove "replacedBy" from the one to keep.`,
        };
      if (chain.has(name)) break;
      chain.add(name);
      next = targets.find(({ replacedBy }) => replacedBy !== undefined)?.replacedBy;
    }
  }
}
