import type { Node } from '../document/node.ts';
import { namingOf } from '../registry/names.ts';
import { remember } from '../remember.ts';
import type { RuleId } from '../rule-id.ts';
import { series, shorten } from '../text/wording.ts';
import { declaredValuesOf } from './declared-errors.ts';
import type { Contract, DeclaredErrors, DeclaredValue, Usage } from './model.ts';

type ContractErrors = Pick<Contract, 'preset' | 'registry' | 'declarations' | 'isError' | 'waivers'>;

/**
 * Whether a violation of a format rule here is reported as an error. Only then may it stand in for the finding that the
 * name is unregistered: accepting how a name is spelt must not accept that the registry lacks it.
 */
export function isEnforced(
  rule: RuleId,
  { isError, waivers }: Pick<Contract, 'isError' | 'waivers'>,
  at: Node,
  usages: readonly Usage[],
): boolean {
  return isError(rule, at) && !usages.some((usage) => waivers.waive(rule, [[usage]])) && !waivers.waive(rule, [usages]);
}

export interface UnregisteredReason {
  readonly declared: DeclaredValue;
  readonly declaration: DeclaredErrors;
  /** A code next to the reason that has no reasons registered yet, if there is one. */
  readonly pendingCode: string | undefined;
  readonly isMalformed: boolean;
  /** The other codes that it is registered under. */
  readonly owners: readonly string[];
  /** A phrase for the message, such as "is not registered under ERR404_NOT_FOUND". It only names registered codes. */
  readonly standing: string;
  /** What is wrong, as the start of a message. */
  readonly problem: string;
}

/**
 * Yields the reasons that are not registered under any of the codes that they are written with. It skips a reason that
 * the format rule reports as an error, and one whose codes are all unknown, because the registry cannot say which
 * reasons those have.
 */
export function* unregisteredReasons(contract: ContractErrors): Iterable<UnregisteredReason> {
  const { preset, registry, declarations } = contract;
  if (!registry) return;
  const groups = new Map<readonly string[], { known: string[]; pendingCode: string | undefined; under: string }>();
  for (const [declared, declaration] of declaredValuesOf({ declarations }, preset.body.reason)) {
    const { text, codes } = declared;
    const owners = registry.owners.get(text) ?? [];
    if (owners.some((owner) => codes.length === 0 || codes.includes(owner))) continue;
    const isMalformed = !namingOf(preset).reason.accepts(text);
    if (isMalformed && isEnforced('guardia-error-reason-format', contract, declared.at, declaration.usages)) continue;
    const { known, pendingCode, under } = remember(groups, codes, () => {
      const known = codes.filter((code) => registry.codes.has(code));
      const pendingCode = known.find((code) => !registry.codes.get(code)?.reasons);
      return { known, pendingCode, under: known.length > 0 ? series(known, 'or', 4) : 'any code' };
    });
    if (known.length === 0 && codes.length > 0) continue;
    const standing =
      owners.length > 0 ? `belongs to ${series(owners)}, not to ${under}` : `is not registered under ${under}`;
    yield {
      declared,
      declaration,
      pendingCode,
      isMalformed,
      owners,
      standing,
      problem: `The reason ${shorten(text)} ${standing}`,
    };
  }
}
