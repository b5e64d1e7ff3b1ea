/** The table in `ruleset/rules.ts` must have an entry for each of these. */
export type ContractRuleId =
  | 'guardia-success-documented'
  | 'guardia-errors-documented'
  | 'guardia-status-valid'
  | 'guardia-status-explicit'
  | 'guardia-status-standard'
  | 'guardia-status-method'
  | 'guardia-conditional-304'
  | 'guardia-deprecated-redirect'
  | 'guardia-empty-body'
  | 'guardia-success-body'
  | 'guardia-headers-required'
  | 'guardia-headers-recommended'
  | 'guardia-error-body'
  | 'guardia-error-envelope'
  | 'guardia-error-fields'
  | 'guardia-error-listed'
  | 'guardia-error-example'
  | 'guardia-error-code-format'
  | 'guardia-error-code-status'
  | 'guardia-error-code-known'
  | 'guardia-error-reason-format'
  | 'guardia-error-reason-known'
  | 'guardia-error-reason-pending'
  | 'guardia-error-deprecated'
  | 'guardia-error-entry'
  | 'guardia-error-title'
  | 'guardia-error-no-leak'
  | 'guardia-auth-no-enumeration'
  | 'guardia-registry-valid'
  | 'guardia-ignore-valid'
  | 'guardia-ignore-reason';

export type RuleId = ContractRuleId | `guardia-traffic-${'operation' | 'status' | 'error' | 'retry'}`;

/** Tests the code of a finding, which may also be that of a team's own rule. A misspelt id does not compile. */
export function isRule(code: string | undefined, ...ids: RuleId[]): boolean {
  return ids.includes(code as RuleId);
}
