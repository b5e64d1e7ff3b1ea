import { isRemote } from '../../../functions/document/uri.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import { allRules } from '../../../ruleset/rules.ts';
import { type Finding, SEVERITIES } from '../../engine/finding.ts';
import { jsonArray, toJson } from '../../files/json-text.ts';
import { version } from '../../files/version.ts';
import { type Report, repositoryPaths, tally } from '../report.ts';
import { standaloneRulePage } from '../rule-page.ts';
import { note } from '../terminal.ts';
import { bySeverity } from './by-severity.ts';
import { fingerprints } from './fingerprint.ts';

const LEVELS = ['error', 'warning', 'note', 'note'];

/** GitHub rejects the whole upload if a run has more results than this. */
const MOST_RESULTS = 25_000;

export function* sarif({ findings, run, quiet, traffic }: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  const fingerprintOf = fingerprints(pathOf);
  const ids = [
    ...new Set([...run.contracts.flatMap((contract) => contract.rules), ...findings.map(({ code }) => code)]),
  ];
  const driver = { name: 'guardia-oas-lint', version, rules: ids.map(describeRule) };
  const { kept, warning } = withinCap(findings);
  yield '{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","version":"2.1.0",';
  yield `"runs":[{"tool":${toJson({ driver })},`;
  if (warning && !quiet) note(warning);
  const toolExecutionNotifications = [
    ...(warning ? [{ level: 'warning', message: plainText(warning) }] : []),
    ...(traffic?.coverageFailure ? [{ level: 'error', message: plainText(traffic.coverageFailure) }] : []),
  ];
  if (toolExecutionNotifications.length > 0)
    yield `"invocations":${toJson([{ executionSuccessful: true, toolExecutionNotifications }])},`;
  yield '"columnKind":"utf16CodeUnits","results":';
  yield* jsonArray(kept, (finding) => {
    const fingerprint = fingerprintOf(finding);
    const local = isRemote(finding.source) ? atItsContract(finding, run) : finding;
    return {
      ruleId: finding.code,
      ruleIndex: ids.indexOf(finding.code),
      level: LEVELS[finding.severity],
      message: plainText(local.message),
      locations: [locationOf(local, pathOf)],
      // GitHub reads only `primaryLocationLineHash`, which has the form `hash:occurrence`.
      partialFingerprints: { 'guardiaFinding/v1': fingerprint, primaryLocationLineHash: `${fingerprint}:1` },
    };
  });
  yield '}]}\n';
}

function withinCap(findings: readonly Finding[]): { kept: readonly Finding[]; warning?: string } {
  if (findings.length <= MOST_RESULTS) return { kept: findings };
  const kept = bySeverity(findings);
  const rest = kept.splice(MOST_RESULTS);
  return {
    kept,
    warning: `SARIF holds ${count(MOST_RESULTS, 'result')}, the most that GitHub accepts, of ${count(findings.length, 'finding')}, errors first. Left out: ${tally(rest)}. The json format has them all.`,
  };
}

/** Escapes a message for SARIF, where `{0}` is a placeholder (§3.11.5) and `[text](target)` is a link (§3.11.6). */
function plainText(text: string): { text: string } {
  const linkless = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return { text: linkless.replace(/[{}]/g, '$&$&') };
}

/** GitHub rejects the whole upload if a location is a URL, so the finding moves to the contract that refers to the file. */
function atItsContract(finding: Finding, { contracts }: Report['run']): Finding {
  const { source, range, message } = finding;
  const contract = contracts.find(({ files }) => files.includes(source)) ?? contracts[0];
  const start = { line: 0, character: 0 };
  const place = printable(`${source}, line ${range.start.line + 1}`);
  return {
    ...finding,
    source: contract?.file ?? '.',
    range: { start, end: start },
    message: `In ${place}: ${message}`,
  };
}

function locationOf({ source, range: { start, end } }: Finding, pathOf: (file: string) => string) {
  const uri = pathOf(source).split('/').map(encodeURIComponent).join('/');
  const region = {
    startLine: start.line + 1,
    startColumn: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

function describeRule(id: string) {
  const rule = allRules.find((candidate) => candidate.id === id);
  const page = standaloneRulePage(id);
  const description = plainText(
    rule?.description ?? page?.split('\n\n')[1] ?? `The rule ${id} of the Spectral ruleset.`,
  );
  return {
    id,
    shortDescription: description,
    fullDescription: description,
    // People copy the examples from the Markdown, and doubled braces would break them.
    help: page ? { ...plainText(page), markdown: page } : description,
    ...(rule && { defaultConfiguration: { level: LEVELS[SEVERITIES.indexOf(rule.severity)] } }),
  };
}
