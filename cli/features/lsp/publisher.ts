import { isDeepStrictEqual } from 'node:util';
import {
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import { groupBy, remember } from '../../../functions/remember.ts';
import { isRule } from '../../../functions/rule-id.ts';
import { byPosition, type Finding, identityOf } from '../../engine/finding.ts';
import { rulePageUrlByLine } from '../../output/rule-page.ts';
import type { Documents } from './documents.ts';
import type { Inputs } from './inputs.ts';

/** The findings of one contract, or those in one project's configuration files. */
export interface FileFindings {
  readonly inputs: Inputs;
  readonly findings: readonly Finding[];
  readonly baselined?: ReadonlySet<Finding>;
}

interface Sent {
  readonly reports: readonly FileFindings[];
  readonly revision: string | undefined;
  readonly params: PublishDiagnosticsParams;
}

/**
 * Sends diagnostics to the editor. A file's diagnostics are sent again only if they or the file's text have changed.
 */
export class Publisher {
  private readonly sent = new Map<string, Sent>();
  private readonly pages = new Map<string, string | undefined>();
  private readonly groups = new WeakMap<FileFindings, Map<string, Finding[]>>();

  constructor(
    private readonly documents: Documents,
    private readonly send: (params: PublishDiagnosticsParams) => void,
  ) {}

  /**
   * Publishes the given findings, and clears any others. A file is skipped if one of its reports is out of date,
   * because the positions may not match its text. The run that updates that report publishes the file.
   */
  publish(reports: readonly FileFindings[]): void {
    const { documents } = this;
    const byFile = new Map<string, Set<FileFindings>>([...this.sent.keys()].map((real) => [real, new Set()]));
    for (const report of reports) {
      const open = report.inputs.files.filter((file) => documents.opened(file));
      for (const file of [...this.groupsOf(report).keys(), ...open])
        remember(byFile, documents.realPathOf(file), () => new Set()).add(report);
    }
    const stale = new Set(reports.filter(({ inputs }) => !inputs.isCurrent));
    for (const [real, own] of byFile) if (![...own].some((report) => stale.has(report))) this.update(real, [...own]);
  }

  private update(real: string, reports: readonly FileFindings[]): void {
    const last = this.sent.get(real);
    const opened = this.documents.opened(real);
    const revision = opened?.revision;
    const isSameText = last !== undefined && last.revision === revision;
    if (isSameText && last.reports.length === reports.length && reports.every((one, at) => one === last.reports[at]))
      return;

    const { name, diagnostics } = this.diagnosticsIn(real, reports);
    const uri = opened?.document.uri ?? last?.params.uri ?? this.documents.uriOf(name);
    const params = { uri, version: opened?.document.version, diagnostics } as PublishDiagnosticsParams;
    // The editor may spell the URI differently from us, so clear what was sent under the old spelling.
    if (last && last.params.uri !== uri && last.params.diagnostics.length > 0)
      this.send({ uri: last.params.uri, diagnostics: [] });
    if (!isSameText || !isDeepStrictEqual(last.params, params)) this.send(params);
    if (reports.length > 0) this.sent.set(real, { reports, revision, params });
    else this.sent.delete(real);
  }

  /**
   * Merges the reports for one file. A finding that several contracts share appears once, with its highest severity.
   */
  private diagnosticsIn(real: string, reports: readonly FileFindings[]): { name: string; diagnostics: Diagnostic[] } {
    const unique = new Map<string, Finding>();
    let name = real;
    for (const report of reports) {
      for (const [file, findings] of this.groupsOf(report)) {
        if (this.documents.realPathOf(file) !== real) continue;
        name = file;
        for (const found of findings) {
          const finding = report.baselined?.has(found) ? { ...found, severity: DiagnosticSeverity.Hint - 1 } : found;
          const key = reports.length > 1 ? identityOf({ ...finding, source: real }) : String(unique.size);
          if (finding.severity < (unique.get(key)?.severity ?? Infinity)) unique.set(key, finding);
        }
      }
    }
    // VS Code draws only a file's first 500 diagnostics, so baselined hints must not come before a new error.
    const sorted = [...unique.values()].sort(
      (left, right) => left.severity - right.severity || byPosition(left, right),
    );
    return { name, diagnostics: sorted.map((finding) => this.diagnosticOf(finding)) };
  }

  private diagnosticOf({ code, message, range, severity, documentationUrl }: Finding): Diagnostic {
    const href = documentationUrl ?? remember(this.pages, code, () => rulePageUrlByLine(code));
    return {
      range,
      severity: (severity + 1) as DiagnosticSeverity,
      code,
      ...(href && { codeDescription: { href } }),
      ...(isRule(code, 'guardia-error-deprecated') && { tags: [DiagnosticTag.Deprecated] }),
      source: 'guardia-oas-lint',
      message,
    };
  }

  private groupsOf(report: FileFindings): Map<string, Finding[]> {
    return remember(this.groups, report, () => groupBy(report.findings, ({ source }) => source));
  }
}
