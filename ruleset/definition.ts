import type { RuleDefinition } from '@stoplight/spectral-core';
import { oas2, oas3 } from '@stoplight/spectral-formats';
import type { Standard } from '../functions/contract/read.ts';
import type { Runner } from '../functions/spectral/runner.ts';
import { allRules, type RuleFacts, rules, trafficRules } from './rules.ts';

/** A ruleset as Spectral takes it. */
export interface GuardiaRuleset {
  rules: Record<string, RuleDefinition>;
  parserOptions: { incompatibleValues: 'off' };
}

export function defineRuleset({ preset, registry }: Standard, runner: Runner): GuardiaRuleset {
  const entries = rules
    .filter(({ id }) => !preset.off.includes(id))
    // Our command reads these options from a team's ruleset, so that it applies the same standard as Spectral.
    .map(({ id, check, ...rule }) => [
      id,
      defineRule(rule, (context) => runner(id, check, context), { preset, registry }),
    ]);
  // Turn off Spectral's warning about non-string keys, because an unquoted `200:` means the same as `'200':`.
  return {
    rules: { ...Object.fromEntries(entries), ...idleRules(preset.off) },
    parserOptions: { incompatibleValues: 'off' },
  };
}

/** Defines rules that do nothing, by default those for traffic, so that a team's ruleset can set their severity. */
export function idleRules(off: readonly string[] = [], among = trafficRules): Record<string, RuleDefinition> {
  const on = among.filter(({ id }) => !off.includes(id));
  return Object.fromEntries(on.map((rule) => [rule.id, defineRule(rule, () => undefined)]));
}

/**
 * Returns the rules of every preset at their default severities, for a team's ruleset to adjust. They do nothing, and
 * carry no preset or registry.
 */
export function everyRule(except: readonly string[] = []): GuardiaRuleset {
  return { rules: idleRules(except, allRules), parserOptions: { incompatibleValues: 'off' } };
}

/** Defines a Spectral rule that receives the whole document, with its references unresolved. */
export function defineRule(
  { description, severity }: Pick<RuleFacts, 'description' | 'severity'>,
  run: (context: Parameters<Runner>[2]) => ReturnType<Runner>,
  functionOptions?: object,
): RuleDefinition {
  return {
    description,
    severity,
    message: '{{error}}',
    formats: [oas2, oas3],
    given: '$',
    resolved: false,
    // biome-ignore lint/suspicious/noThenProperty: Spectral's name for it
    then: { function: (_input, _options, context) => run(context), ...(functionOptions && { functionOptions }) },
  };
}
