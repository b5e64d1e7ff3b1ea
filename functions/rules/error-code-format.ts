import { declaredValuesOf } from '../contract/declared-errors.ts';
import type { Contract } from '../contract/model.ts';
import { isProse, type NameRule, namingOf } from '../registry/names.ts';
import { isExplicit } from '../status.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error code must match the preset's pattern. */
export function* errorCodeFormat(contract: Contract): Iterable<Violation> {
  const { preset, registry } = contract;
  const rule = namingOf(preset).code;
  for (const [{ text, at }, { usages, catalogue }] of declaredValuesOf(contract, preset.body.code)) {
    if (rule.accepts(text)) continue;
    const status = catalogue ? undefined : usages.find((usage) => isExplicit(usage.status))?.status;
    const { advice = registeredCodeAdvice(status, registry), ...fix } = correctionOf(text, rule, registry, 'codes');
    yield { at, subject: text, message: `The code ${quote(text)} is not ${rule.form}. ${advice}`, usages, ...fix };
  }
}

/** Whether to look a name up among a registry's codes, or among its reasons. */
type Index = 'codes' | 'owners';

/** Returns the registered name that a malformed one is another spelling of, unless that is deprecated. */
export function registeredSpelling(
  text: string,
  rule: NameRule,
  registry: Contract['registry'],
  index: Index,
): string | undefined {
  return rule.respellings(text).find((spelling) => registry?.[index].has(spelling) && registry.isCurrent(spelling));
}

/** Returns a fix for a malformed name if another spelling of it is registered, or else a suggestion if one is valid. */
export function correctionOf(
  text: string,
  rule: NameRule,
  registry: Contract['registry'],
  index: Index,
): Pick<Violation, 'fixRequest' | 'suggestion'> & { advice?: string } {
  const known = registeredSpelling(text, rule, registry, index);
  if (known) return { fixRequest: { kind: 'respell', text: known }, advice: `Write ${quote(known)}.` };
  const [valid] = isProse(text) ? [] : rule.respellings(text).filter((spelling) => !registry?.[index].has(spelling));
  return valid ? { suggestion: { value: valid }, advice: `Write ${quote(valid)}.` } : {};
}

export function registeredCodeAdvice(status: string | undefined, registry: Contract['registry']): string {
  const [sample] =
    (status !== undefined && registry?.codesOf(status).filter((code) => !registry.isDeprecated(code))) || [];
  return `Use a registered code${sample ? `, such as ${sample}` : ''}.`;
}
