import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isProse, namingOf } from '../registry/names.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';
import { correctionOf } from './error-code-format.ts';

/** A reason must match the preset's pattern. */
export function* errorReasonFormat(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  const rule = namingOf(preset).reason;
  for (const [{ text, at }, { usages }] of declaredValuesOf(contract, preset.body.reason)) {
    if (rule.accepts(text)) continue;
    const general = `Use a registered reason${isProse(text) ? ', and keep prose for the message' : ''}.`;
    const { advice = general, ...fix } = correctionOf(text, rule, registry, 'owners');
    yield { at, subject: text, message: `The reason ${quote(text)} is not ${rule.form}. ${advice}`, usages, ...fix };
  }
}
