import type { RuleDefinition } from '@stoplight/spectral-core';
import { oas2, oas3 } from '@stoplight/spectral-formats';
import type { Standard } from '../functions/contract/read.ts';
import type { Runner } from '../functions/spectral/runner.ts';
import { rules } from './rules.ts';

/** A ruleset as Spectral takes it. */
export interface GuardiaRuleset {
  rules: Record<string, RuleDefinition>;
  parserOptions: { incompatibleValues: 'off' };
}

export function defineRuleset({ preset, registry }: Standard, runner: Runner): GuardiaRuleset {
  const entries = rules
    .filter(({ id }) => !preset.off.includes(id))
    .map(({ id, severity, description, check }): [string, RuleDefinition] => [
      id,
      {
        description,
        severity,
        message: '{{error}}',
        formats: [oas2, oas3],
        given: '$',
        resolved: false,
        // The options are there for our command, which finds them in a team's ruleset and applies the same standard.
        // biome-ignore lint/suspicious/noThenProperty: Spectral's name for it
        then: {
          function: (_input, _options, context) => runner(id, check, context),
          functionOptions: { preset, registry },
        },
      },
    ]);
  // An unquoted `200:` is the same key as `'200':`.
  return { rules: Object.fromEntries(entries), parserOptions: { incompatibleValues: 'off' } };
}
