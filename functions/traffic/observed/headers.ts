import type { ListedError } from '../../contract/declared-errors.ts';
import { asksForDelay } from '../../contract/headers.ts';
import type { Contract } from '../../contract/model.ts';
import { isWait } from '../attempt.ts';
import type { HeaderLookup } from '../exchange.ts';
import type { Flaw } from '../exchange-result.ts';
import { shownName } from './names.ts';

const RETRY_AFTER = 'Retry-After';

/** The headers that an answer lacks, for its status or for its errors. */
export function headerFlaws(
  header: HeaderLookup,
  status: string,
  errors: readonly ListedError[],
  contract: Contract,
): Flaw[] {
  const { requiredHeaders, recommendedHeaders } = contract.preset;
  const flaws: Flaw[] = [];
  const demand = (stem: string, name: string, why: string) => {
    const key = name.toLowerCase();
    if (header(key) !== undefined || flaws.some(({ subject }) => subject.toLowerCase() === key)) return;
    flaws.push({ stem, subject: name, rest: ` without the ${name} header, which ${why}. Make the service send it.` });
  };
  for (const name of requiredHeaders[status] ?? []) demand('headers-required', name, `a ${status} must have`);
  const delayed = delayedError(errors, contract);
  if (delayed) demand('headers-required', RETRY_AFTER, `${delayed} (retry: after-delay) must have`);
  for (const name of recommendedHeaders[status] ?? []) demand('headers-recommended', name, `a ${status} should have`);

  const wait = header('retry-after')?.trim();
  if (wait !== undefined && !isWait(wait)) {
    const rest = ` with a ${RETRY_AFTER} that is neither seconds nor an HTTP date. Make the service send whole seconds, such as 30.`;
    flaws.push({ stem: 'headers-required', subject: RETRY_AFTER, rest });
  }
  return flaws;
}

function delayedError(errors: readonly ListedError[], { registry }: Contract): string | undefined {
  const error = registry && errors.find((candidate) => asksForDelay(candidate, registry));
  if (!error) return undefined;
  const { code = '', reason = '' } = error;
  return shownName(registry.owners.has(reason) ? reason : code, registry);
}
