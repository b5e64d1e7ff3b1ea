import { isMapping, member } from '../../functions/document/node.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';

/**
 * Returns the preset and registry that a team's ruleset gets by extending ours. If it extends ours more than once, the
 * last one wins, as in Spectral. `beneath` is the base that our loader adds, which does not count.
 */
export function extendedOptions(definition: unknown, beneath?: unknown): RulesetOptions | undefined {
  if (!isMapping(definition) || definition === beneath) return undefined;
  const then = ruleIds.map((id) => member(member(definition.rules, id), 'then')).find(Boolean);
  let options = member([then].flat()[0], 'functionOptions') as RulesetOptions | undefined;
  for (const base of [definition.extends].flat(2).reverse()) options ??= extendedOptions(base, beneath);
  return options;
}
