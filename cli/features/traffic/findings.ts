import { withoutParameterNames } from '../../../functions/baseline/entry.ts';
import type { Operation } from '../../../functions/contract/model.ts';
import { child, pathOf } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import type { TallyEntry } from '../../../functions/traffic/tally.ts';
import type { InTraffic, Violation } from '../../../functions/violation.ts';
import { type Finding, identityOf } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { LoadedContract, OpenContract } from './contracts.ts';

type UncountedEntry = Pick<TallyEntry, 'operation' | 'violation' | 'isOverflow'>;

interface LocatedEntry {
  readonly finding: Finding;
  readonly entry: TallyEntry;
}

/** Turns the tally into findings by adding their location and severity. Waived ones are listed separately. */
export function locateTally(opened: readonly OpenContract[], all: readonly TallyEntry[]): ContractResult[] {
  const located = opened.map(({ loaded }) => (loaded ? locateEntries(loaded, all) : []));
  const isReported = ({ entry }: LocatedEntry) => !entry.violation.waived;
  // If contracts share an operation, its finding counts the occurrences from all of them.
  const byIdentity = new Map<string, TallyEntry[]>();
  for (const { finding, entry } of located.flat().filter(isReported))
    remember(byIdentity, identityOf(finding), () => []).push(entry);
  return opened.map(({ result }, index) => {
    const own = located[index] ?? [];
    const found = own
      .filter(isReported)
      .map(({ finding }) => withOccurrences(finding, byIdentity.get(identityOf(finding)) ?? []));
    const waived = own.filter((each) => !isReported(each)).map(({ finding }) => identityOf(finding));
    return { ...result, findings: result.findings.concat(found), waived };
  });
}

/** Returns the findings of a single exchange that does not come from a recording. */
export function locateExchangeViolations(
  loaded: LoadedContract,
  operation: Operation | undefined,
  violations: readonly Violation<InTraffic>[],
): Finding[] {
  return violations.flatMap(
    (violation) => (!violation.waived && findingOf({ operation, violation, isOverflow: false }, loaded)) || [],
  );
}

function locateEntries(loaded: LoadedContract, all: readonly TallyEntry[]): LocatedEntry[] {
  const indexes = new Map(loaded.contract.allOperations.map((operation, index) => [operation, index]));
  return all.flatMap((entry) => {
    const finding = entry.contract === loaded.contract && findingOf(entry, loaded, indexes);
    return finding ? { finding, entry } : [];
  });
}

/** Returns undefined if the rule is off at this location. */
function findingOf(
  entry: UncountedEntry,
  { contract, files, rules }: LoadedContract,
  indexes?: ReadonlyMap<Operation, number>,
): Finding | undefined {
  const { operation, violation, isOverflow } = entry;
  const at = operation?.at ?? child(contract.root, 'paths') ?? contract.root;
  const source = at.source.uri;
  const path = pathOf(at);
  const severity: number = rules.get(violation.rule)?.getSeverityForSource(source, path as string[]) ?? -1;
  if (severity < 0) return undefined;
  const status = isOverflow ? undefined : violation.status;
  return {
    code: violation.rule,
    message: printable(messageOf(entry)),
    severity,
    source,
    path,
    range: files.of(at.source).rangeOf(path),
    subject: subjectOf(entry, violation.subject),
    ...(violation.formerSubject !== undefined && { formerSubject: subjectOf(entry, violation.formerSubject) }),
    cells: operation &&
      indexes && [{ contract: contract.root.source.uri, operation: indexes.get(operation) as number, status }],
    isOverflow,
  };
}

function messageOf({ violation, isOverflow }: UncountedEntry): string {
  return isOverflow
    ? `There are more findings of this rule than can be listed. One of them: ${violation.message}`
    : violation.message;
}

function withOccurrences(finding: Finding, entries: readonly TallyEntry[]): Finding {
  const times = entries.reduce((sum, { count }) => sum + count, 0);
  const { first } = entries.reduce((earliest, other) => (other.sequence < earliest.sequence ? other : earliest));
  const often = times === 1 ? 'once,' : `${count(times, 'time')}, first`;
  const message = `${finding.message} Seen ${often} in ${first.recording}, ${first.unit} ${first.number}.`;
  return { ...finding, message, seen: { count: times, first } };
}

/** If several paths share a path item through a `$ref`, they have one location, so the subject includes the path. */
function subjectOf({ operation, violation, isOverflow }: UncountedEntry, subject: string): string {
  const isShared = operation && operation.at.parent?.key !== operation.path && !operation.additional;
  const parts = isOverflow ? ['more'] : [violation.status, subject];
  return [...new Set([isShared ? withoutParameterNames(operation.path) : '', ...parts])].filter(Boolean).join(' ');
}
