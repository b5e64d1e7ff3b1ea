import { isMapping, member } from '../../functions/document/node.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';

/**
 * The preset and registry of the copy of our ruleset that Spectral would run for a ruleset's definition: the last one
 * that it extends. The copy that the loader puts `beneath` it does not count.
 */
export function extendedOptions(definition: unknown, beneath?: unknown): RulesetOptions | undefined {
  if (!isMapping(definition) || definition === beneath) return undefined;
  const then = ruleIds.map((id) => member(member(definition.rules, id), 'then')).find(Boolean);
  let options = member([then].flat()[0], 'functionOptions') as RulesetOptions | undefined;
  for (const base of [definition.extends].flat(2).reverse()) options ??= extendedOptions(base, beneath);
  return options;
}
