import { remember } from '../../../functions/remember.ts';
import type { Finding } from '../../engine/finding.ts';
import { jsonArrayOf, jsonString, toJson } from '../../files/json-text.ts';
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

/**
 * Returns a function that writes the same text as `toJson(withOccurrences(finding))`. `JSON.stringify` is slow for
 * tens of thousands of findings, which mostly repeat the same rule ids, keys and file names.
 */
function findingWriter(): (finding: Finding) => string {
  const cache = new Map<string, string>();
  const repeated = (text: string | number) => remember(cache, String(text), () => jsonString(String(text)));
  const position = ({ line, character }: Finding['range']['start']) => `{"line":${line},"character":${character}}`;
  return (finding) => {
    if (finding.seen || finding.documentationUrl !== undefined) return toJson(withOccurrences(finding));
    const { code, path, message, severity, range, source } = finding;
    return (
      `{"code":${repeated(code)},"path":[${path.map(repeated).join()}],"message":${jsonString(message)},` +
      `"severity":${severity},"range":{"start":${position(range.start)},"end":${position(range.end)}},` +
      `"source":${repeated(source)}}`
    );
  };
}

export function* json({ findings }: Report): Iterable<string> {
  yield* jsonArrayOf(findings, findingWriter());
  yield '\n';
}
