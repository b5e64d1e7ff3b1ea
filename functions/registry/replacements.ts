import { suggestion } from '../text/nearest.ts';
import { quote } from '../text/wording.ts';
import {
  definitionAt,
  definitionsIn,
  entryPath,
  type ReasonDefinition,
  type RegistryDefinition,
} from './definition.ts';

/** An entry in a chain of replacements. */
interface Link {
  readonly entry: ReasonDefinition;
  readonly code: string;
  readonly reason: string | undefined;
}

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

  const targetOf = ({ entry, code, reason }: Link): Link | undefined => {
    if (entry.replacedBy === undefined) return undefined;
    const name = String(entry.replacedBy);
    const place =
      reason === undefined
        ? { code: name, reason }
        : { code: entriesAt(code, name).length > 0 ? code : (owners.get(name) ?? ''), reason: name };
    const targets = entriesAt(place.code, place.reason);
    const target = targets.find(({ replacedBy }) => replacedBy !== undefined) ?? targets[0];
    return target && { entry: target, ...place };
  };

  const starts = replaced.map(([entry, code, reason]): Link => ({ entry, code, reason }));
  const circles = circlesFrom(starts, targetOf);
  for (const start of starts) {
    const { entry, code, reason } = start;
    const path = [...entryPath(code, reason), 'replacedBy'];
    if (!targetOf(start)) {
      const name = String(entry.replacedBy);
      const kind = reason === undefined ? 'code' : 'reason';
      const hint = suggestion(
        name,
        reason === undefined ? all.flatMap(({ codes = {} }) => Object.keys(codes)) : owners.keys(),
      );
      yield {
        path,
        message: `${reason ?? code} is replaced by ${quote(name)}, which is not a registered ${kind}.${hint || ' Register it first.'}`,
      };
    }
    const circle = circles.get(entry);
    if (!circle) continue;
    // One problem stands for the whole circle.
    for (const link of circle) circles.delete(link.entry);
    const at = circle.findIndex((link) => link.entry === entry);
    const names = [...circle.slice(at), ...circle.slice(0, at + 1)].map((link) => link.reason ?? link.code);
    yield {
      path,
      message: `The replacements form a circle: ${names.join(' → ')}. Remove "replacedBy" from the one to keep.`,
    };
  }
}

/** Maps each entry that is part of a circle to that circle. It visits every entry once, however many chains pass it. */
function circlesFrom(starts: readonly Link[], targetOf: (link: Link) => Link | undefined) {
  const circles = new Map<ReasonDefinition, readonly Link[]>();
  const visited = new Set<ReasonDefinition>();
  for (const start of starts) {
    const chain: Link[] = [];
    let next: Link | undefined = start;
    for (; next && !visited.has(next.entry); next = targetOf(next)) {
      visited.add(next.entry);
      chain.push(next);
    }
    const repeated = chain.findIndex(({ entry }) => entry === next?.entry);
    const circle = repeated < 0 ? [] : chain.slice(repeated);
    for (const { entry } of circle) circles.set(entry, circle);
  }
  return circles;
}
