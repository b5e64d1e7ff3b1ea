import type { Contract, Operation } from '../../../../functions/contract/model.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { checkExchange, isFinalStatus } from '../../../../functions/traffic/check-exchange.ts';
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import { type Routed, type Router, skipReason } from '../../../../functions/traffic/routes.ts';
import { originEnd } from '../../../../functions/traffic/url.ts';
import type { InTraffic, Violation } from '../../../../functions/violation.ts';
import { UserError } from '../../../files/user-error.ts';

export interface CheckedExchange {
  readonly contract: Contract;
  readonly operation: Operation | undefined;
  readonly violations: readonly Violation<InTraffic>[];
}

const NAME_THE_SERVER = 'Pass the URL of the API, with its base path, as the option "servers".';

/**
 * Checks one exchange for the `createChecker` API. Where the `traffic` command would skip an exchange, this throws,
 * because an empty list of findings would look like a pass.
 */
export function routeAndCheck(router: Router, exchange: Exchange): CheckedExchange {
  const { belongs, contract, operation, sibling, maskedPath } = routeFromAnyOrigin(router, exchange);
  const unchecked = (why: string) =>
    new UserError(printable(`The exchange at ${maskedPath()} was not checked: ${why}`));
  if (!isFinalStatus(exchange.status)) throw unchecked(`${exchange.status} is not the status of a final response.`);
  if (skipReason(exchange) === 'preflight') throw unchecked('it is a CORS preflight, which no contract describes.');
  if (!contract) throw unchecked(`it is not below the base path of any server. ${NAME_THE_SERVER}`);

  const { violations, body } = checkExchange(contract, operation, exchange, maskedPath, sibling);
  // A 404 for an unknown path is allowed, but it is also what a test with the wrong base path would get.
  const isKnownPath = Boolean(operation ?? sibling);
  if (belongs !== 'yes' && !isKnownPath && violations.length === 0)
    throw unchecked(`no operation has its path, and no server names its origin. ${NAME_THE_SERVER}`);
  if (body === 'not-recorded') throw unchecked('an error needs its body. Give "" if it had none.');
  if (body === 'too-large') throw unchecked('its body is too large, or nests too deeply, to be checked in full.');
  return { contract, operation, violations };
}

/**
 * The caller says that this exchange is with the API, so we treat an unknown origin like a test server on localhost.
 */
function routeFromAnyOrigin(router: Router, exchange: Exchange): Routed {
  const routed = router.route(exchange);
  if (routed.belongs !== 'no') return routed;
  return router.route({ ...exchange, url: `http://localhost${exchange.url.slice(originEnd(exchange.url))}` });
}
