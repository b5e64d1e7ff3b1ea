import type { PageFinding } from './data.ts';

export interface Filter {
  rule: string;
  severity: string;
  /** The search text, in lower case. */
  text: string;
}

export function hasText({ text }: Filter, ...fields: (string | undefined)[]): boolean {
  return text === '' || fields.some((field) => field?.toLowerCase().includes(text));
}

export function isOfKind({ rule, severity }: Filter, finding: PageFinding): boolean {
  return (rule === '' || finding.rule === rule) && (severity === '' || finding.severity === severity);
}

export function matches(filter: Filter, finding: PageFinding): boolean {
  return isOfKind(filter, finding) && hasText(filter, finding.message, finding.rule, finding.place);
}
