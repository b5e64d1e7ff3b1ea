import { withoutParameterNames } from '../../../functions/baseline/entry.ts';
import type { Operation } from '../../../functions/contract/model.ts';
import { child, pathOf } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import type { ObservedViolation } from '../../../functions/traffic/check-exchange.ts';
import type { Observation } from '../../../functions/traffic/tally.ts';
import { type Finding, identityOf } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { OpenContract, OpenedContracts } from './contracts.ts';

type Unsighted = Pick<Observation, 'operation' | 'violation' | 'isOverflow'>;

interface Placed {
  readonly finding: Finding;
  readonly observation: Observation;
}

/** Gives what was observed its line and its severity, and sets the waived apart. */
export function placeObservations(opened: readonly OpenContract[], all: readonly Observation[]): ContractResult[] {
  const placed = opened.map(({ reading }) => (reading ? placedIn(reading, all) : []));
  const counts = ({ observation }: Placed) => !observation.violation.waived;
  // Contracts may share an operation, whose finding then stands once for them all.
  const alike = new Map<string, Observation[]>();
  for (const { finding, observation } of placed.flat().filter(counts))
    remember(alike, identityOf(finding), () => []).push(observation);
  return opened.map(({ result }, index) => {
    const own = placed[index] ?? [];
    const found = own
      .filter(counts)
      .map(({ finding }) => withOccurrences(finding, alike.get(identityOf(finding)) ?? []));
    const waived = own.filter((each) => !counts(each)).map(({ finding }) => identityOf(finding));
    return { ...result, findings: result.findings.concat(found), waived };
  });
}

/** The findings of one exchange that stands in no recording. */
export function placeViolations(
  reading: OpenedContracts,
  operation: Operation | undefined,
  violations: readonly ObservedViolation[],
): Finding[] {
  return violations.flatMap(
    (violation) => (!violation.waived && findingOf({ operation, violation, isOverflow: false }, reading)) || [],
  );
}

function placedIn(reading: OpenedContracts, all: readonly Observation[]): Placed[] {
  const indexes = new Map(reading.contract.allOperations.map((operation, index) => [operation, index]));
  return all.flatMap((observation) => {
    const finding = observation.contract === reading.contract && findingOf(observation, reading, indexes);
    return finding ? { finding, observation } : [];
  });
}

/** Undefined where its rule is off. */
function findingOf(
  observation: Unsighted,
  { contract, files, rules }: OpenedContracts,
  indexes?: ReadonlyMap<Operation, number>,
): Finding | undefined {
  const { operation, violation, isOverflow } = observation;
  const at = operation?.at ?? child(contract.root, 'paths') ?? contract.root;
  const source = at.source.uri;
  const path = pathOf(at);
  const severity: number = rules.get(violation.rule)?.getSeverityForSource(source, path as string[]) ?? -1;
  if (severity < 0) return undefined;
  const status = isOverflow ? undefined : violation.status;
  return {
    code: violation.rule,
    message: printable(messageOf(observation)),
    severity,
    source,
    path,
    range: files.of(at.source).rangeOf(path),
    subject: subjectOf(observation),
    cells: operation &&
      indexes && [{ contract: contract.root.source.uri, operation: indexes.get(operation) as number, status }],
    isOverflow,
  };
}

function messageOf({ violation, isOverflow }: Unsighted): string {
  return isOverflow
    ? `There are more findings of this rule than are told apart. One of them: ${violation.message}`
    : violation.message;
}

function withOccurrences(finding: Finding, observations: readonly Observation[]): Finding {
  const times = observations.reduce((sum, { count }) => sum + count, 0);
  const { first } = observations.reduce((earliest, other) => (other.turn < earliest.turn ? other : earliest));
  const often = times === 1 ? 'once,' : `${count(times, 'time')}, first`;
  const message = `${finding.message} Seen ${often} in ${first.recording}, ${first.unit} ${first.number}.`;
  return { ...finding, message, seen: { count: times, first } };
}

/** Paths may share a path item through a `$ref`, and then the place alone does not tell the operation. */
function subjectOf({ operation, violation, isOverflow }: Unsighted): string {
  const isShared = operation && operation.at.parent?.key !== operation.path && !operation.additional;
  const parts = isOverflow ? ['more'] : [violation.status, violation.subject];
  return [...new Set([isShared ? withoutParameterNames(operation.path) : '', ...parts])].filter(Boolean).join(' ');
}
