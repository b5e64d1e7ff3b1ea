import type { Ruleset } from '@stoplight/spectral-core';
import { isRemote } from '../../functions/document/uri.ts';
import type { GuardiaRuleset } from '../../ruleset/definition.ts';
import { absolute, shown } from '../files/paths.ts';
import { causeOf, UserError } from '../files/user-error.ts';
import { extendedOptions } from './extended-options.ts';
import { isGenerated, readGenerated } from './generated-ruleset.ts';
import type { LoadedRuleset } from './team-ruleset.ts';

/**
 * Works out what a loaded team ruleset means for our rules: the preset and registry that it extends, at its root and in
 * its overrides. `ours` is the ruleset that the loader added as its first base, and `modules` are its source files.
 */
export function describeRuleset(
  file: string,
  ruleset: Ruleset,
  ours: GuardiaRuleset,
  modules: readonly string[],
): LoadedRuleset {
  const rulesetFor = (contract: string) => {
    try {
      return ruleset.fromSource(contract);
    } catch (error) {
      throw new UserError(`${shown(file)}: cannot apply its overrides: ${spectralMessageOf(error)}`);
    }
  };
  const options = extendedOptions(ruleset.definition, ours);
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
      const inForce = ruleset.overrides ? extendedOptions(rulesetFor(contract).definition, ours) : undefined;
      return inForce === options ? undefined : inForce;
    },
  };
}

/** Returns the first line of the first error that Spectral threw, with its path in the ruleset. */
export function spectralMessageOf(error: unknown): string {
  const [first = error] = (error as { errors?: unknown[] }).errors ?? [];
  const { path: at, message } = first as { path?: unknown; message?: string };
  const text = (message ?? causeOf(first)).split('\n')[0] as string;
  return Array.isArray(at) && at.length > 0 ? `${at.join('.')}: ${text}` : text;
}
