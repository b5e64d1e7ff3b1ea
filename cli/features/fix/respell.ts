import { declaredValuesOf } from '../../../functions/contract/declared-errors.ts';
import type { DeclaredErrors, DeclaredValue } from '../../../functions/contract/model.ts';
import { addressOf, isMapping, type Node, rootOf, slot } from '../../../functions/document/node.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import { schemaRejects } from '../../engine/schema-rejects.ts';
import type { FixContext } from './context.ts';

/**
 * A code or reason under a `PROSE` key, or used as a name in a `LABELLED` map, need not match the enums and examples.
 */
const PROSE = new Set(['description', 'summary', 'title', 'operationId']);
const LABELLED = new Set(['examples', 'responses']);
const NAMED_SCHEMAS = new Set(['schemas', 'definitions']);

/**
 * Returns a function that tells whether a code or reason can be respelled (`not_found` to `NOT_FOUND`) without making
 * the contract inconsistent. An enum, its examples and a discriminator's mapping must agree, so if one of them cannot
 * be edited, none is.
 */
export function respellingCheck(context: FixContext): (old: string, name: string) => boolean {
  const { contract, editor, nonErrorUsage } = context;
  const { code, reason } = contract.preset.body;
  const results = new Map<string, boolean>();
  let declaredValues: Map<string, [DeclaredValue, DeclaredErrors][]> | undefined;
  let occurrences: Map<string, Node[]> | undefined;

  const check = (old: string, name: string): boolean => {
    declaredValues ??= groupBy(declaredValuesOf(contract, code, reason), ([{ text }]) => text);
    occurrences ??= occurrencesOf(new Set(declaredValues.keys()), context);
    const own = declaredValues.get(old) ?? [];
    const addresses = new Set(own.map(([{ at }]) => addressOf(at)));
    // An enum that already has both spellings needs no edit.
    const isBesideNewName = ({ parent }: Node) => Array.isArray(parent?.value) && parent.value.includes(name);
    if (occurrences.get(old)?.some((node) => !addresses.has(addressOf(node)) && !isBesideNewName(node))) return false;
    if (schemaRejects(contract, old, name)) return false;
    const canRespell = ([{ at, field }, { usages }]: [DeclaredValue, DeclaredErrors]) =>
      isBesideNewName(at) ||
      (editor.respell(at, old, name)?.every((edit) => !nonErrorUsage.isChangedBy(edit)) &&
        !contract.waivers.waive(field === code ? 'guardia-error-code-format' : 'guardia-error-reason-format', [
          usages,
        ]));
    return !own.some(([, { inSchema }]) => inSchema) || own.every(canRespell);
  };
  return (old, name) => remember(results, old, () => check(old, name));
}

/** Finds each value or key in the contract's files that equals one of `texts`, other than in prose or as a label. */
function occurrencesOf(texts: ReadonlySet<string>, { files }: FixContext): Map<string, Node[]> {
  const found = new Map<string, Node[]>();
  const seen = new Set<unknown>();
  for (const { source, decoded } of files.parsed.values()) {
    // A discriminator with no mapping uses the names of schemas as its values.
    const namesAreValues = decoded.text.includes('discriminator');
    const queue = [rootOf(source)];
    for (const node of queue) {
      if (typeof node.value !== 'object' || node.value === null || seen.has(node.value)) continue;
      seen.add(node.value);
      const holder = String(node.key);
      const hasLabels = LABELLED.has(holder) || (NAMED_SCHEMAS.has(holder) && !namesAreValues);
      for (const [key, value] of Object.entries(node.value)) {
        const at = slot(node, key);
        if (isMapping(node.value) && texts.has(key) && !hasLabels) remember(found, key, () => []).push(at);
        if (typeof value !== 'string') queue.push(at);
        else if (texts.has(value) && !PROSE.has(key)) remember(found, value, () => []).push(at);
      }
    }
  }
  return found;
}
