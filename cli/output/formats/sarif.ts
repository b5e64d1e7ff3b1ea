import { isRemote } from '../../../functions/document/uri.ts';
import { rules } from '../../../ruleset/rules.ts';
import { SEVERITIES } from '../../engine/finding.ts';
import { jsonArray, toJson } from '../../files/json-text.ts';
import { version } from '../../files/version.ts';
import { type Report, repositoryPaths } from '../report.ts';
import { rulePage } from '../rule-page.ts';
import { fingerprints } from './fingerprint.ts';

const LEVELS = ['error', 'warning', 'note', 'note'];

export function* sarif({ findings, run }: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  const fingerprintOf = fingerprints(pathOf);
  const ids = [
    ...new Set([...run.contracts.flatMap((contract) => contract.rules), ...findings.map(({ code }) => code)]),
  ];
  const driver = { name: 'guardia-oas-lint', version, rules: ids.map(describeRule) };
  yield '{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","version":"2.1.0",';
  yield `"runs":[{"tool":${toJson({ driver })},"columnKind":"utf16CodeUnits","results":`;
  yield* jsonArray(findings, (finding) => {
    const {
      code,
      severity,
      message,
      source,
      range: { start, end },
    } = finding;
    const uri = isRemote(source) ? source : pathOf(source).split('/').map(encodeURIComponent).join('/');
    const region = {
      startLine: start.line + 1,
      startColumn: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
    return {
      ruleId: code,
      ruleIndex: ids.indexOf(code),
      level: LEVELS[severity],
      // In a SARIF message, `[text](target)` is a link.
      message: { text: message.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]') },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      partialFingerprints: { 'guardiaFinding/v1': fingerprintOf(finding) },
    };
  });
  yield '}]}\n';
}

function describeRule(id: string) {
  const rule = rules.find((candidate) => candidate.id === id);
  const page = rulePage(id);
  const text = rule?.description ?? page?.split('\n\n')[1] ?? `The rule ${id} of the Spectral ruleset.`;
  return {
    id,
    shortDescription: { text },
    fullDescription: { text },
    help: page ? { text: page, markdown: page } : { text },
    ...(rule && { defaultConfiguration: { level: LEVELS[SEVERITIES.indexOf(rule.severity)] } }),
  };
}
