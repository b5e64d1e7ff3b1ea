import type { RuleId } from '../../rule-id.ts';
import type { InTraffic, Violation } from '../../violation.ts';

/**
 * Creates a violation whose message is "returned 404" followed by `detail`. `checkExchange` puts the operation's name
 * in front, so one cached result serves every operation. `subject` and `detail` must not quote a possible secret.
 */
export function responseViolation(rule: RuleId, status: string, subject: string, detail: string): Violation<InTraffic> {
  return { rule, status, subject, message: `returned ${status}${detail}` };
}
