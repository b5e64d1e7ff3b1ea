import type { Finding } from '../../engine/finding.ts';
import { jsonArray } from '../../files/json-text.ts';
import type { Report } from '../report.ts';

/** A finding in Spectral's shape. */
export function publicFinding({ code, path, message, severity, range, source, documentationUrl }: Finding) {
  return { code, path: path.map(String), message, severity, range, source, documentationUrl };
}

/** A finding as the package's JavaScript API returns it. */
export function plainFinding(finding: Finding) {
  const { documentationUrl: _url, ...plain } = publicFinding(finding);
  return plain;
}

/** A finding from traffic also says how often it occurred, and where it first did. */
function withOccurrences(finding: Finding) {
  if (!finding.seen) return publicFinding(finding);
  const { count, first } = finding.seen;
  return { ...publicFinding(finding), count, firstSeen: { recording: first.recording, [first.unit]: first.number } };
}

export function* json({ findings }: Report): Iterable<string> {
  yield* jsonArray(findings, withOccurrences);
  yield '\n';
}
