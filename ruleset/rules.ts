import type { ContractRuleId, RuleId } from '../functions/rule-id.ts';
import { authNoEnumeration } from '../functions/rules/auth-no-enumeration.ts';
import { conditional304 } from '../functions/rules/conditional-304.ts';
import { deprecatedRedirect } from '../functions/rules/deprecated-redirect.ts';
import { emptyBody } from '../functions/rules/empty-body.ts';
import { errorBody } from '../functions/rules/error-body.ts';
import { errorCodeFormat } from '../functions/rules/error-code-format.ts';
import { errorCodeKnown } from '../functions/rules/error-code-known.ts';
import { errorCodeStatus } from '../functions/rules/error-code-status.ts';
import { errorDeprecated } from '../functions/rules/error-deprecated.ts';
import { errorEntry } from '../functions/rules/error-entry.ts';
import { errorEnvelope } from '../functions/rules/error-envelope.ts';
import { errorExample } from '../functions/rules/error-example.ts';
import { errorFields } from '../functions/rules/error-fields.ts';
import { errorListed } from '../functions/rules/error-listed.ts';
import { errorNoLeak } from '../functions/rules/error-no-leak.ts';
import { errorReasonFormat } from '../functions/rules/error-reason-format.ts';
import { errorReasonKnown } from '../functions/rules/error-reason-known.ts';
import { errorReasonPending } from '../functions/rules/error-reason-pending.ts';
import { errorTitle } from '../functions/rules/error-title.ts';
import { errorsDocumented } from '../functions/rules/errors-documented.ts';
import { headersRecommended } from '../functions/rules/headers-recommended.ts';
import { headersRequired } from '../functions/rules/headers-required.ts';
import { ignoreReason } from '../functions/rules/ignore-reason.ts';
import { ignoreValid } from '../functions/rules/ignore-valid.ts';
import { registryValid } from '../functions/rules/registry-valid.ts';
import { statusExplicit } from '../functions/rules/status-explicit.ts';
import { statusMethod } from '../functions/rules/status-method.ts';
import { statusStandard } from '../functions/rules/status-standard.ts';
import { statusValid } from '../functions/rules/status-valid.ts';
import { successBody } from '../functions/rules/success-body.ts';
import { successDocumented } from '../functions/rules/success-documented.ts';
import type { Check } from '../functions/violation.ts';

export interface RuleFacts {
  readonly id: RuleId;
  readonly severity: 'error' | 'warn' | 'info';
  readonly description: string;
}

export interface RuleEntry extends RuleFacts {
  readonly check: Check;
}

// biome-ignore format: one rule a line
const CONTRACT_RULES: Record<ContractRuleId, [RuleFacts['severity'], Check, description: string]> = {
  'guardia-success-documented': ['error', successDocumented, 'Every operation documents a success status.'],
  'guardia-errors-documented': ['error', errorsDocumented, 'Every operation documents the error statuses that it can evidently return.'],
  'guardia-status-valid': ['error', statusValid, 'Every key under responses is a status, a range or default.'],
  'guardia-status-explicit': ['warn', statusExplicit, 'Statuses are listed one by one, not as ranges.'],
  'guardia-status-standard': ['warn', statusStandard, "Statuses come from the standard's table, or have a registered code."],
  'guardia-status-method': ['error', statusMethod, 'A status is used only on the methods that allow it.'],
  'guardia-conditional-304': ['warn', conditional304, 'An operation that returns 304 supports conditional requests.'],
  'guardia-deprecated-redirect': ['info', deprecatedRedirect, 'A deprecated GET or HEAD documents a 301.'],
  'guardia-empty-body': ['error', emptyBody, 'A 204 or 304 declares no body.'],
  'guardia-success-body': ['warn', successBody, 'A 200 declares a body.'],
  'guardia-headers-required': ['error', headersRequired, 'A response declares the headers that its status or its errors require.'],
  'guardia-headers-recommended': ['warn', headersRecommended, 'A response declares the headers that are recommended for its status.'],
  'guardia-error-body': ['error', errorBody, 'An error response has a JSON body with a schema.'],
  'guardia-error-envelope': ['error', errorEnvelope, "An error body has the standard's envelope."],
  'guardia-error-fields': ['error', errorFields, "An error requires the standard's fields, with their types."],
  'guardia-error-listed': ['error', errorListed, 'An error response lists its codes and reasons.'],
  'guardia-error-example': ['error', errorExample, 'An example of an error is a complete error body.'],
  'guardia-error-code-format': ['error', errorCodeFormat, "A code matches the standard's pattern."],
  'guardia-error-code-status': ['error', errorCodeStatus, 'A code has the status of the response that lists it.'],
  'guardia-error-code-known': ['error', errorCodeKnown, 'A code is in the Known Errors registry.'],
  'guardia-error-reason-format': ['error', errorReasonFormat, "A reason matches the standard's pattern."],
  'guardia-error-reason-known': ['error', errorReasonKnown, 'A reason is registered under its code.'],
  'guardia-error-reason-pending': ['warn', errorReasonPending, 'A reason is registered, also under a code that has no reasons yet.'],
  'guardia-error-deprecated': ['warn', errorDeprecated, 'A code or reason is not deprecated in the registry.'],
  'guardia-error-entry': ['error', errorEntry, 'An error has the fields, title and link of its registry entry.'],
  'guardia-error-title': ['warn', errorTitle, "An error's title is one that the standard gives its status."],
  'guardia-error-no-leak': ['error', errorNoLeak, 'An error shows no internal or sensitive detail.'],
  'guardia-auth-no-enumeration': ['error', authNoEnumeration, 'A 401 does not tell whether an account exists.'],
  'guardia-registry-valid': ['error', registryValid, "The contract's x-known-errors is a valid registry."],
  'guardia-ignore-valid': ['error', ignoreValid, 'A waiver names a rule and gives a reason.'],
  'guardia-ignore-reason': ['warn', ignoreReason, "A waiver's reason is not a placeholder."],
};

export const rules: readonly RuleEntry[] = Object.entries(CONTRACT_RULES).map(
  ([id, [severity, check, description]]) => ({ id: id as RuleId, severity, check, description }),
);

/** These rules check recorded traffic only, so `lint` neither runs nor counts them. */
// biome-ignore format: one rule a line
export const trafficRules: readonly RuleFacts[] = [
  { id: 'guardia-traffic-operation', severity: 'error', description: 'The API serves only the operations that it documents.' },
  { id: 'guardia-traffic-status', severity: 'error', description: 'An operation returns only the statuses that it documents.' },
  { id: 'guardia-traffic-error', severity: 'error', description: 'An operation returns only the errors that its responses list.' },
  { id: 'guardia-traffic-retry', severity: 'warn', description: 'A client retries only what may be retried, and backs off.' },
];

export const allRules: readonly RuleFacts[] = [...rules, ...trafficRules];

export const ruleIds: readonly string[] = allRules.map(({ id }) => id);
