import { pointerOf } from '../../../functions/document/node.ts';
import { escapeMarkup as xml } from '../markup.ts';
import { byFile, lineAndColumn, type Report, repositoryPaths, severityWord } from '../report.ts';

/** A suite for each file, and a failed case for each finding at the fail severity. A clean contract is one passed case. */
export function* junit({ findings, run, failSeverity, traffic }: Report): Iterable<string> {
  const pathOf = repositoryPaths();
  const failures = findings.filter(({ severity }) => severity <= failSeverity);
  const failing = new Set(failures.map(({ source }) => source));
  const clean = run.contracts.filter(({ files }) => !files.some((file) => failing.has(file)));
  const failed = failures.length + (traffic?.coverageFailure ? 1 : 0);
  yield '<?xml version="1.0" encoding="utf-8"?>\n';
  yield `<testsuites name="guardia-oas-lint" tests="${failed + clean.length}" failures="${failed}" errors="0">\n`;
  for (const [file, group] of byFile(failures)) {
    const name = xml(pathOf(file));
    yield `  <testsuite name="${name}" tests="${group.length}" failures="${group.length}" errors="0" time="0">\n`;
    for (const finding of group) {
      const { code, path, subject, message, documentationUrl } = finding;
      // GitLab keeps only one test case per name, so the name must distinguish two findings at the same location.
      const title = `${code} #${pointerOf(path)}${subject ? ` (${subject})` : ''}`;
      const location = `${name}:${lineAndColumn(finding)}`;
      yield `    <testcase name="${xml(title)}" classname="${name}" time="0">\n`;
      yield `      <failure type="${severityWord(finding)}" message="${xml(message)}">${location} ${xml(message)}${documentationUrl ? ` ${xml(documentationUrl)}` : ''}</failure>\n`;
      yield '    </testcase>\n';
    }
    yield '  </testsuite>\n';
  }
  for (const { file } of clean) {
    const name = xml(pathOf(file));
    yield `  <testsuite name="${name}" tests="1" failures="0" errors="0" time="0">\n`;
    yield `    <testcase name="${name}" classname="${name}" time="0"/>\n  </testsuite>\n`;
  }
  if (traffic?.coverageFailure) yield* coverageSuite(xml(traffic.coverageFailure));
  yield '</testsuites>\n';
}

function* coverageSuite(message: string): Iterable<string> {
  yield '  <testsuite name="coverage" tests="1" failures="1" errors="0" time="0">\n';
  yield '    <testcase name="min-coverage" classname="coverage" time="0">\n';
  yield `      <failure type="error" message="${message}">${message}</failure>\n`;
  yield '    </testcase>\n  </testsuite>\n';
}
