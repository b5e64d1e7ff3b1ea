import type { Ruleset } from '@stoplight/spectral-core';
import { isMapping, member } from '../../functions/document/node.ts';
import { isRemote } from '../../functions/document/uri.ts';
import { everyRule } from '../../ruleset/definition.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';
import { absolute } from '../files/paths.ts';
import { causeOf, fileError } from '../files/user-error.ts';
import { isGenerated, readGenerated } from './generated-ruleset.ts';
import type { LoadedRuleset } from './team-ruleset.ts';

/** Makes our rules the first base of a team's ruleset, so that they are never silently off. */
export function withOurRules(definition: { extends?: unknown }): object {
  const { extends: bases = [] } = definition;
  // Spectral takes milliseconds to build our rules, so leave out those that the team's first base would replace.
  const replaced = Object.keys(member([bases].flat(2)[0], 'rules') ?? {});
  return { ...definition, extends: [everyRule(replaced), ...[bases].flat()] };
}

/**
 * Works out what a loaded team ruleset means for our rules: the preset and registry that it extends, at its root and in
 * its overrides. `modules` are its source files.
 */
export function describeRuleset(file: string, ruleset: Ruleset, modules: readonly string[]): LoadedRuleset {
  const rulesetFor = (contract: string) => {
    try {
      return ruleset.fromSource(contract);
    } catch (error) {
      throw fileError(file, `cannot apply its overrides: ${spectralMessageOf(error)}`);
    }
  };
  const options = extendedOptions(ruleset.definition);
  const overridesOptions = ruleset.overrides?.some(extendedOptions);
  const generated = modules.filter((id) => !isRemote(id) && isGenerated(id)).map(absolute);
  const isOwn = (copy: string) =>
    !ruleset.overrides?.some((override) => 'extends' in override) ||
    (options?.registry !== undefined && readGenerated(copy).isFresh(options.registry));
  const own = generated.find(isOwn);
  return {
    ruleset,
    options: options ?? {},
    generated: own,
    generatedForOverrides: generated.filter((copy) => copy !== own),
    rulesetFor,
    overridingOptions(contract) {
      const inForce = overridesOptions ? extendedOptions(rulesetFor(contract).definition) : undefined;
      return inForce === options ? undefined : inForce;
    },
  };
}

/**
 * Returns the preset and registry that a team's ruleset gets by extending ours. If it extends ours more than once, the
 * last one wins, as in Spectral.
 */
export function extendedOptions(definition: unknown): RulesetOptions | undefined {
  if (!isMapping(definition)) return undefined;
  const then = ruleIds.map((id) => member(member(definition.rules, id), 'then')).find(Boolean);
  let options = member([then].flat()[0], 'functionOptions') as RulesetOptions | undefined;
  for (const base of [definition.extends].flat(2).reverse()) options ??= extendedOptions(base);
  return options;
}

/** Returns the first line of the first error that Spectral threw, with its path in the ruleset. */
export function spectralMessageOf(error: unknown): string {
  const [first = error] = (error as { errors?: unknown[] }).errors ?? [];
  const { path: at, message } = first as { path?: unknown; message?: string };
  const text = (message ?? causeOf(first)).split('\n')[0] as string;
  return Array.isArray(at) && at.length > 0 ? `${at.join('.')}: ${text}` : text;
}
