import type { Finding } from '../../engine/finding.ts';
import { jsonArray } from '../../files/json-text.ts';
import type { Report } from '../report.ts';

/** A finding in Spectral's shape. */
export function publicFinding({ code, path, message, severity, range, source, documentationUrl }: Finding) {
  return { code, path: path.map(String), message, severity, range, source, documentationUrl };
}

export function* json({ findings }: Report): Iterable<string> {
  yield* jsonArray(findings, publicFinding);
  yield '\n';
}
