import type { Operation } from '../contract/model.ts';
import { documents } from '../contract/operations.ts';
import type { Exchange } from './exchange.ts';
import { isLiteral, segmentsOf } from './segments.ts';
import { canonical } from './url.ts';

/**
 * Chooses among operations that the router cannot distinguish, such as `/a` and `/a/`. Some contracts also use keys
 * such as `/?acl` and `/#Action=Run` to give one path several operations with the same method.
 */
export function closestVariant(operations: readonly Operation[], exchange: Exchange, path: string): Operation {
  const query = new URLSearchParams(/\?([^#]*)/.exec(exchange.url)?.[1]);
  const scoreOf = (operation: Operation): number => {
    const [own = '', ...conditions] = operation.path.split(/[?#&]/);
    const met = conditions.filter((condition) => holds(condition, query, exchange)).length;
    const fit = met === conditions.length ? met + 1 : 0;
    const slash = own.endsWith('/') === path.endsWith('/');
    // With `--ignore-case`, `/Books` and `/books` are variants too.
    const isSameCase = segmentsOf(own)
      .filter(isLiteral)
      .every((segment) => path.includes(`/${canonical(segment)}`));
    return fit * 8 + Number(isSameCase) * 4 + Number(slash) * 2 + Number(documents(operation, String(exchange.status)));
  };
  return operations.reduce((best, operation) => (scoreOf(operation) > scoreOf(best) ? operation : best));
}

function holds(condition: string, query: URLSearchParams, exchange: Exchange): boolean {
  const [name = '', value] = condition.split('=');
  const given = query.get(name) ?? exchange.requestHeader?.(name.toLowerCase());
  return given !== undefined && (value === undefined || value.includes('{') || value === given);
}
