import type { Contract, Usage } from './contract/model.ts';
import { isGeneratedComponents } from './document/components-marker.ts';
import { addressOf, type Node } from './document/node.ts';
import { remember } from './remember.ts';
import type { RuleId } from './rule-id.ts';
import { printable } from './text/wording.ts';

/**
 * A problem that a rule reports, in a contract or (as `Violation<InTraffic>`) in a recorded response. The command
 * turns it into a `Finding` by adding its location and severity.
 */
export type Violation<Source extends InContract | InTraffic = InContract> = Source & {
  /**
   * Distinguishes violations of one rule at one location, such as the name of each missing header. Baselines store it,
   * so it must not change when the message is reworded.
   */
  readonly subject: string;
  /** One line that says what is wrong, and then what to do. */
  readonly message: string;
  /** Whether `x-guardia-ignore` waives it. The code that runs a rule sets this; the rule does not. */
  readonly waived?: boolean;
};

/** The fields of a violation in a contract. */
export interface InContract {
  readonly at: Node;
  /** The operations and statuses that it affects. A violation in a waiver or a registry has none. */
  readonly usages?: readonly Usage[] | undefined;
  /** The change that would fix it. The fixer decides whether that change is possible and safe. */
  readonly fixRequest?: FixRequest | undefined;
  /** A guess at what the author meant to write. The editor offers it, but `--fix` never applies it. */
  readonly suggestion?: { readonly value: string } | { readonly key: string } | undefined;
}

/** The fields of a violation in traffic. All rules check a response in one pass, so each violation names its rule. */
export interface InTraffic {
  readonly rule: RuleId;
  /** The status of the response. For a retry, it is the status of the failure that the client repeated. */
  readonly status: string;
  /** The subject that releases up to 0.3.0 stored in baselines, if that was a different one. */
  readonly formerSubject?: string | undefined;
  /**
   * Set if the violation is about a recorded code or reason. Whether that may be shown depends on the request, which a
   * cached result does not know, so this returns the violation to report for one request.
   */
  readonly forRequest?: (request: RecordedRequest) => Violation<InTraffic>;
}

/** A recorded request. `template` is the documented path that it matched, if there is one. */
export interface RecordedRequest {
  readonly url: string;
  readonly template: string | undefined;
}

export type FixRequest =
  | { readonly kind: 'add-status'; readonly status: string }
  | { readonly kind: 'remove-status' }
  | { readonly kind: 'add-body' }
  | { readonly kind: 'use-media-type' }
  | { readonly kind: 'list-errors' }
  | { readonly kind: 'require'; readonly name: string }
  | { readonly kind: 'add-header'; readonly name: string }
  | { readonly kind: 'recommend-header'; readonly name: string }
  | { readonly kind: 'respell'; readonly text: string };

const GENERATED_ADVICE =
  'This file is generated, so do not edit it. Change the registry or the reference to this component, and run "registry generate".';

/** A rule is a pure function of the contract model. It may report the same violation more than once. */
export type Check = (contract: Contract) => Iterable<Violation>;

/**
 * Runs a rule and applies the contract's waivers. A violation that the rule reports several times, such as one in a
 * shared schema, is returned once with all of its usages.
 */
export function runRule(contract: Contract, rule: RuleId, check: Check): Violation[] {
  const merged: Merged[] = [];
  // Nested maps are much faster than one map with a key that joins the subject, the file and the JSON pointer.
  const bySubject = new Map<string, Map<string, Map<unknown, Merged>>>();
  for (const violation of check(contract)) {
    const byKey = remember(bySubject, violation.subject, newMap<string, Map<unknown, Merged>>);
    const byParent = remember(byKey, String(violation.at.key), newMap<unknown, Merged>);
    const parent = parentIdentityOf(violation.at);
    const known = byParent.get(parent);
    if (!known) {
      // Most violations are reported once, and an array that grows by `push` reserves room for 17 elements.
      const entry = { first: violation, usageLists: violation.usages ? [violation.usages] : [] };
      byParent.set(parent, entry);
      merged.push(entry);
    } else if (violation.usages) known.usageLists.push(violation.usages);
  }
  return merged.map(({ first: { at, subject, message, fixRequest, suggestion }, usageLists }) => {
    const waived = contract.waivers.waive(rule, usageLists);
    const usages = unionOf(usageLists);
    if (isGeneratedComponents(at.source))
      return { at, subject, message: `${printable(message)} ${GENERATED_ADVICE}`, usages, waived };
    return { at, subject, message: printable(message), usages, fixRequest, suggestion, waived };
  });
}

interface Merged {
  readonly first: Violation;
  readonly usageLists: (readonly Usage[])[];
}

const newMap = <Key, Value>() => new Map<Key, Value>();

/** Identifies the location of a node's parent. Its value does that, unless a YAML alias can put it in two locations. */
function parentIdentityOf({ parent, source }: Node): unknown {
  if (!parent) return source.uri;
  return typeof parent.value === 'object' && parent.value !== null && !source.borrowed
    ? parent.value
    : addressOf(parent);
}

/** If all the lists are one array, returns that same array, because `usagesIn` caches its results by array. */
function unionOf(lists: readonly (readonly Usage[])[]): readonly Usage[] | undefined {
  const [first] = lists;
  return lists.every((list) => list === first) ? first : [...new Set(lists.flat())];
}
