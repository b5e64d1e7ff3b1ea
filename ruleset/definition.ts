import type { RuleDefinition } from '@stoplight/spectral-core';
import { oas2, oas3 } from '@stoplight/spectral-formats';
import type { Standard } from '../functions/contract/read.ts';
import type { Runner } from '../functions/spectral/runner.ts';
import { type RuleFacts, rules, trafficRules } from './rules.ts';

/** A ruleset as Spectral takes it. */
export interface GuardiaRuleset {
  rules: Record<string, RuleDefinition>;
  parserOptions: { incompatibleValues: 'off' };
}

export function defineRuleset({ preset, registry }: Standard, runner: Runner): GuardiaRuleset {
  const entries = rules
    .filter(({ id }) => !preset.off.includes(id))
    // The options are there for our command, which finds them in a team's ruleset and applies the same standard.
    .map(({ id, check, ...rule }) => [
      id,
      defineRule(rule, (context) => runner(id, check, context), { preset, registry }),
    ]);
  // An unquoted `200:` is the same key as `'200':`.
  return {
    rules: { ...Object.fromEntries(entries), ...idleRules(preset.off) },
    parserOptions: { incompatibleValues: 'off' },
  };
}

/** The rules about traffic find nothing in a contract. They are there so that a team's ruleset can name them. */
export function idleRules(off: readonly string[] = []): Record<string, RuleDefinition> {
  const on = trafficRules.filter(({ id }) => !off.includes(id));
  return Object.fromEntries(on.map((rule) => [rule.id, defineRule(rule, () => undefined)]));
}

/** A rule that is given the whole document, as it is written. */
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
