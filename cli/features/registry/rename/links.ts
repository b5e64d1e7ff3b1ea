// An entry's link can depend on its name, through the registry's `docs` template. A rename then changes the link too.
import { declaredValuesOf } from '../../../../functions/contract/declared-errors.ts';
import type { Contract } from '../../../../functions/contract/model.ts';
import { child, elements, keysOf, type Node, pathOf } from '../../../../functions/document/node.ts';
import { fieldPath, nodesAt } from '../../../../functions/error-paths.ts';
import type { EntryName, Registry } from '../../../../functions/registry/registry.ts';
import type { Patch } from '../../../files/edit/splice.ts';
import { entriesOf } from './entries.ts';
import { fieldOf, partsOfErrors, type Subject } from './uses.ts';

interface LinkChange {
  readonly entry: EntryName;
  readonly from: string;
  readonly to: string;
}

/** Returns the links that differ between the old entries and the new. `registry` has both. */
function linkChangesOf(subject: Subject, name: string, registry: Registry): LinkChange[] {
  return entriesOf(subject, registry)
    .flatMap(({ code, reason }) => (reason === undefined ? withReasons(code, registry) : { code, reason }))
    .flatMap((entry) => {
      const { code, reason } = entry;
      const from = registry.docsOf(code, reason);
      const to = subject.kind === 'code' ? registry.docsOf(name, reason) : registry.docsOf(code, name);
      return from && to && from !== to ? { entry, from, to } : [];
    });
}

function withReasons(code: string, registry: Registry): EntryName[] {
  return [undefined, ...registry.reasonsOf(code)].map((reason) => ({ code, reason }));
}

/** Returns the edits that give errors their new links, in a contract whose names have already been changed. */
export function linkEdits(
  contract: Contract,
  subject: Subject,
  name: string,
  registry: Registry,
): { at: Node; patch: Patch }[] {
  const { body } = contract.preset;
  const field = fieldOf(contract, subject);
  const changes = linkChangesOf(subject, name, registry);
  if (body.docs === undefined || field === undefined || changes.length === 0) return [];
  const path = fieldPath(body, body.docs);
  const besideName = [...declaredValuesOf(contract, field)].flatMap(([{ text, error, at }]) => {
    if (text !== name || !error) return [];
    // If the example is a string of JSON, `at` is that string.
    return at.value === text ? nodesAt(error, path) : [at, ...nodesAt(error, path)];
  });
  const anywhere = partsOfErrors(contract).flatMap((node) => [
    ...elements(node),
    ...keysOf(node).flatMap((key) => child(node, key) ?? []),
  ]);
  const entries = [...registry.codes.keys()].flatMap((code) => withReasons(code, registry));
  const isRenamed = ({ code, reason }: EntryName) =>
    changes.some(({ entry }) => entry.code === code && entry.reason === reason);
  const keptLinks = new Set(
    entries.filter((entry) => !isRenamed(entry)).map(({ code, reason }) => registry.docsOf(code, reason)),
  );
  // If an old link could become either of two new ones, the rule reports the error and the user decides.
  const certain = changes.filter(({ from, to }) => changes.every((other) => other.from !== from || other.to === to));
  const unshared = certain.filter(({ from }) => !keptLinks.has(from));
  return [...besideName.flatMap((at) => editsAt(at, certain)), ...anywhere.flatMap((at) => editsAt(at, unshared))];
}

function editsAt(at: Node, changes: readonly LinkChange[]): { at: Node; patch: Patch }[] {
  if (typeof at.value !== 'string') return [];
  const value =
    changes.find(({ from }) => from === at.value)?.to ??
    changes.reduce((json, { from, to }) => json.split(JSON.stringify(from)).join(JSON.stringify(to)), at.value);
  if (value === at.value) return [];
  const isListed = elements(at.parent).some((other) => other.value === value);
  return [{ at, patch: { path: pathOf(at), ...(isListed ? { remove: true } : { value }) } }];
}
