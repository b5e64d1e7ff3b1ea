import { PATH_MAPS } from '../../../functions/document/fields.ts';
import { remember } from '../../../functions/remember.ts';
import { capitalised, printable, quote, shorten } from '../../../functions/text/wording.ts';
import type { OperationOverview, StatusOverview, WaiverOverview } from '../../engine/overview.ts';
import { compare, shown } from '../../files/paths.ts';
import { basePathChanges } from './base-paths.ts';
import { BodyComparison } from './body-changes.ts';
import type { AffectedOperation, Change, Difference } from './change.ts';
import { type ContractPair, matchOperations } from './pairs.ts';
import { headerChanges, type ResponseChange, reasonChanges } from './response-changes.ts';

/** Lists what changed between the two versions of each contract: operations, statuses, errors, bodies, headers and waivers. */
export function compareContracts(pairs: readonly ContractPair[]): Change[] {
  const changes = new Map<string, Change>();
  /**
   * Changes with the same message and origin (`file#/pointer`) come from one edit, so they are merged. For example, a
   * header removed from a shared response is one change that affects many operations.
   */
  const record = (change: Difference, origin: string, affected?: AffectedOperation, identity = change.message) => {
    const made = () => ({
      ...change,
      message: printable(change.message),
      component: componentOf(origin),
      operations: [],
    });
    const { operations } = remember(changes, `${identity}\n${origin}`, made);
    if (affected && operations.at(-1) !== affected) operations.push(affected);
  };
  const presence = (
    kind: Change['kind'],
    subject: string,
    isAdded: boolean,
    origin: string,
    affected: AffectedOperation,
  ) => {
    const action = isAdded ? 'added' : 'removed';
    const what = kind === 'operation' ? 'Operation' : `${capitalised(kind)} ${shorten(subject)}`;
    record({ kind, action, breaking: !isAdded, subject, message: `${what} ${action}` }, origin, affected);
  };
  const newWaivers = (old: readonly WaiverOverview[], now: readonly WaiverOverview[], affected?: AffectedOperation) => {
    for (const { rule, reason, origin } of now.filter((waiver) => !old.some((other) => other.rule === waiver.rule))) {
      const message = `Waiver of ${rule} added${affected ? '' : ` to all of ${shown(origin.replace(/#$/, ''))}`}: ${quote(reason)}`;
      record(
        { kind: 'waiver', action: 'added', breaking: false, subject: rule, message },
        affected ? origin : '',
        affected,
      );
    }
  };

  const compareResponses = (
    { response: old }: StatusOverview,
    { response: now }: StatusOverview,
    inBody: readonly ResponseChange[],
    affected: AffectedOperation,
  ) => {
    if (!old || !now) return;
    const reported = new Set<string>();
    for (const { difference, before, after, identity } of inBody) {
      const [was, is] = [
        [...before, old.origin],
        [...after, now.origin],
      ];
      // What an edit adds is written in the new version, and what it takes away was written in the old one.
      const edited = difference.breaking ? locationOfEdit(was, is, affected) : locationOfEdit(is, was, affected);
      const name = `${difference.kind} ${difference.subject}`;
      // Several media types or alternatives of one response can show the same change.
      const key = `${difference.message}\n${componentOf(edited)}`;
      if (!reported.has(key)) record(difference, edited, affected, componentOf(edited) && identity);
      reported.add(key).add(`${name} ${difference.action}`);
    }
    for (const [from, other] of [
      [now, old],
      [old, now],
    ] as const) {
      const caseless = (name: string) => (name.startsWith('header ') ? name.toLowerCase() : name);
      const present = new Set([...other.origins.keys()].map(caseless));
      for (const [name, origin] of other.isPartlyHidden ? [] : from.origins) {
        const kind = name.slice(0, name.indexOf(' ')) as Change['kind'];
        if (present.has(caseless(name)) || reported.has(`${name} ${from === now ? 'added' : 'removed'}`)) continue;
        const edited = locationOfEdit([origin, from.origin], [other.origin, ...other.origins.values()], affected);
        presence(kind, name.slice(kind.length + 1), from === now, edited, affected);
      }
    }
    for (const { difference, before, after } of [...reasonChanges(old, now), ...headerChanges(old, now)])
      record(difference, locationOfEdit([...after, now.origin], [...before, old.origin], affected), affected);
  };

  const compareOperations = (
    old: OperationOverview | undefined,
    now: OperationOverview | undefined,
    contract: string,
    compareBodies: CompareBodies,
  ) => {
    const { method, path, name } = (now ?? old) as OperationOverview;
    const affected = (status?: string) => ({ contract, method, path, status });
    const statusChange = ({ status, origin }: StatusOverview, without: OperationOverview) => {
      const edited = locationOfEdit(
        [origin],
        without.statuses.map((entry) => entry.origin),
        affected(),
      );
      presence('status', status, without === old, edited, affected());
    };
    if (!old || !now) presence('operation', name, !old, `${contract}#/paths/${name}`, affected());
    else for (const difference of basePathChanges(old, now)) record(difference, '', affected());
    newWaivers(old?.waivers ?? [], now?.waivers ?? [], affected());
    for (const entry of now?.statuses ?? []) {
      const before = old?.statuses.find(({ status }) => status === entry.status);
      if (before) compareResponses(before, entry, compareBodies(before, entry), affected(entry.status));
      else if (old && !old.hasHiddenStatuses) statusChange(entry, old);
      newWaivers(before?.waivers ?? [], entry.waivers, affected(entry.status));
    }
    if (!old || !now || now.hasHiddenStatuses) return;
    for (const entry of old.statuses)
      if (!now.statuses.some(({ status }) => status === entry.status)) statusChange(entry, now);
  };

  for (const { base, head } of pairs) {
    // If either version does not parse, we cannot tell what changed.
    if ((base && !base.overview) || (head && !head.overview)) continue;
    const contract = (head ?? base)?.file as string;
    if (base?.file !== head?.file) {
      const action = base && head ? 'changed' : head ? 'added' : 'removed';
      const message =
        base && head
          ? `Contract ${shown(base.file)} renamed to ${shown(contract)}`
          : `Contract ${shown(contract)} ${action}`;
      record({ kind: 'contract', action, breaking: !head && base?.operations !== 0, subject: contract, message }, '');
    }
    newWaivers(base?.overview?.waivers ?? [], head?.overview?.waivers ?? []);
    // A broken reference can hide a path item. Its operations must not be reported as removed.
    const mayHide = head?.findings.some(
      ({ code, path }) =>
        code === 'parser' || (code === 'invalid-ref' && PATH_MAPS.includes(String(path[0])) && path.length <= 3),
    );
    const compareBodies = bodyComparisonOf({ base, head });
    for (const [old, now] of matchOperations(base?.overview, head?.overview))
      if (now || !mayHide) compareOperations(old, now, contract, compareBodies);
  }
  return [...changes.values()];
}

type CompareBodies = (old: StatusOverview, now: StatusOverview) => ResponseChange[];

function bodyComparisonOf({ base, head }: ContractPair): CompareBodies {
  if (!base?.errorBodies || !head?.errorBodies) return () => [];
  const comparison = new BodyComparison(base.errorBodies, head.errorBodies);
  const bodies = new Map(
    [base, head].flatMap(({ overview, errorBodies }) =>
      (overview?.operations ?? []).flatMap(({ statuses }, index) =>
        statuses.map((entry) => [entry, errorBodies?.operations[index]?.get(entry.status)] as const),
      ),
    ),
  );
  return (old, now) => {
    const [before, after] = [bodies.get(old), bodies.get(now)];
    return before && after ? [...comparison.changes(before, after)] : [];
  };
}

/**
 * Guesses where an edit was made: at the first of `origins` whose component the other version also uses. If there is
 * none, a `$ref` was pointed elsewhere, and the edit is attributed to the operation.
 */
function locationOfEdit(origins: readonly string[], others: readonly string[], affected: AffectedOperation): string {
  const reached = new Set(others.map(componentOf));
  return (
    origins.find((origin) => reached.has(componentOf(origin))) ??
    `${affected.contract}#/paths/${affected.path} ${affected.method} ${affected.status}`
  );
}

/**
 * Returns the shared component that contains `origin`, such as `api.yaml#/components/responses/NotFound`. Returns
 * undefined if `origin` is inside an operation.
 */
function componentOf(origin: string): string | undefined {
  const [, file = '', pointer = ''] = /^(.*?)#(\/.*)?$/s.exec(origin) ?? [];
  if (
    file === '' ||
    /^\/(?:paths|x-ms-paths|webhooks)\/|^\/(?:get|put|post|delete|options|head|patch|trace|query|x-amazon-apigateway-any-method)\b/.test(
      pointer,
    )
  )
    return undefined;
  const name =
    /^\/components\/[^/]+\/[^/]+|^\/(?:definitions|responses)\/[^/]+|^\/(?!(?:content|properties|allOf|oneOf|anyOf|items|enum)(?:\/|$))[^/]+/.exec(
      pointer,
    )?.[0];
  return shown(file) + (name ? printable(`#${name}`) : '');
}

/** Sorts breaking changes first, then by the first affected operation, then by message. */
export function byImportance(left: Change, right: Change): number {
  const sortKey = ({ operations: [first] }: Change) =>
    first ? `${first.contract} ${first.path} ${first.method} ${first.status ?? ''}` : '';
  return (
    Number(right.breaking) - Number(left.breaking) ||
    compare(sortKey(left), sortKey(right)) ||
    compare(left.message, right.message)
  );
}
