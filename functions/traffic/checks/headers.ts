import type { ListedError } from '../../contract/declared-errors.ts';
import { asksForDelay } from '../../contract/headers.ts';
import type { Contract } from '../../contract/model.ts';
import type { RuleId } from '../../rule-id.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import { isValidRetryAfter } from '../attempt.ts';
import type { HeaderLookup } from '../exchange.ts';
import { responseViolation } from './response-violation.ts';
import { shownName } from './shown-name.ts';

const RETRY_AFTER = 'Retry-After';

/** Reports the headers that a response needs for its status or its errors but lacks, and a malformed `Retry-After`. */
export function headerViolations(
  header: HeaderLookup,
  status: string,
  errors: readonly ListedError[],
  contract: Contract,
): Violation<InTraffic>[] {
  const { requiredHeaders, recommendedHeaders } = contract.preset;
  const violations: Violation<InTraffic>[] = [];
  const demand = (rule: RuleId, name: string, why: string) => {
    const key = name.toLowerCase();
    if (header(key) !== undefined || violations.some(({ subject }) => subject.toLowerCase() === key)) return;
    const detail = ` without the ${name} header, which ${why}. Make the service send it.`;
    violations.push(responseViolation(rule, status, name, detail));
  };
  for (const name of requiredHeaders[status] ?? []) demand('guardia-headers-required', name, `a ${status} must have`);
  const delayed = delayedError(errors, contract);
  if (delayed) demand('guardia-headers-required', RETRY_AFTER, `${delayed} (retry: after-delay) must have`);
  for (const name of recommendedHeaders[status] ?? [])
    demand('guardia-headers-recommended', name, `a ${status} should have`);

  const wait = header('retry-after')?.trim();
  if (wait !== undefined && !isValidRetryAfter(wait)) {
    const detail = ` with a ${RETRY_AFTER} that is neither seconds nor an HTTP date. Make the service send whole seconds, such as 30.`;
    violations.push(responseViolation('guardia-headers-required', status, RETRY_AFTER, detail));
  }
  return violations;
}

function delayedError(errors: readonly ListedError[], contract: Contract): string | undefined {
  const { registry } = contract;
  const error = registry && errors.find((candidate) => asksForDelay(candidate, registry));
  if (!error) return undefined;
  const { code = '', reason = '' } = error;
  return shownName(registry.owners.has(reason) ? reason : code, contract);
}
