import { usagesIn } from '../../functions/baseline/usages.ts';
import { errorPartsOf } from '../../functions/contract/error-parts.ts';
import type { Usage } from '../../functions/contract/model.ts';
import type { Node } from '../../functions/document/node.ts';
import { pathOf, slot } from '../../functions/document/node.ts';
import type { RuleId } from '../../functions/rule-id.ts';
import { printable, shorten } from '../../functions/text/wording.ts';
import type { Violation } from '../../functions/violation.ts';
import type { Unparsed } from '../files/parse.ts';
import { type Cell, type Finding, type Fix, identityOf } from './finding.ts';
import type { ContractResult } from './job.ts';
import type { CheckedContract } from './spectral.ts';

/** Returns a finding for each part that could not be read: unparsable files, malformed paths and broken references. */
export function blockingFindingsOf({ files, contract, broken, tags }: Omit<CheckedContract, 'violations'>): Finding[] {
  const blockingFinding = (code: string, at: Node, message: string): Finding => {
    const path = pathOf(at);
    const range = files.of(at.source).rangeOf(path);
    return { code, message: printable(message), severity: 0, source: at.source.uri, path, range, subject: '' };
  };
  const errorParts = broken.length > 0 ? errorPartsOf(contract) : undefined;
  return [
    ...[...files.unparsed.values()].map(parserFinding),
    ...(tags.length > 0 ? tags : contract.unreadable).map(({ at, problem }) => blockingFinding('parser', at, problem)),
    ...broken.map(({ holder, key, problem }) => {
      const at = slot(holder, key);
      const ref = (at.value as string).replace(/(?<=\/\/)[^/@]*@/, '');
      return {
        ...blockingFinding('invalid-ref', at, `The ${key} "${shorten(ref, 300)}" ${problem}`),
        reference: ref,
        hidesNoError: !errorParts?.has(holder.value),
      };
    }),
  ];
}

export function parserFinding({ uri, message, range }: Unparsed): Finding {
  const hint = /\.md$/i.test(uri) ? ' A Markdown registry goes to --registry; a $ref takes YAML or JSON.' : '';
  return { code: 'parser', message: message + hint, severity: 0, source: uri, path: [], range, subject: '' };
}

/** Turns violations into findings by adding their location and severity. Waived ones are returned separately. */
export function locateViolations(
  { violations, files, contract }: CheckedContract,
  needsUsages: boolean,
  fixOf?: (violation: Violation) => Fix | undefined,
  cellsFor?: (usages: readonly Usage[]) => Cell[],
): Pick<ContractResult, 'findings' | 'waived'> {
  const findings: Finding[] = [];
  const waived: string[] = [];
  const usagesOf = usagesIn(contract);
  for (const [rule, found] of violations) {
    const code = rule.name as RuleId;
    for (const violation of found) {
      const { at, subject, message } = violation;
      const source = at.source.uri;
      const path = pathOf(at);
      const severity: number = rule.getSeverityForSource(source, path as string[]);
      if (severity < 0) continue;
      if (violation.waived) waived.push(identityOf({ code, source, path, subject }));
      else {
        const range = files.of(at.source).rangeOf(path);
        const usages = needsUsages ? usagesOf(code, violation) : undefined;
        findings.push({
          code,
          message,
          severity,
          source,
          path,
          range,
          subject,
          fix: fixOf?.(violation),
          cells: usages && cellsFor?.(usages.all),
          usages: usages?.names,
        });
      }
    }
  }
  return { findings, waived };
}
