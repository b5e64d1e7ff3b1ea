import { PATH_MAPS } from '../document/fields.ts';
import { child, isMapping, isText, keysOf, type Node, slot } from '../document/node.ts';
import { isPlaceholder } from '../registry/placeholder.ts';
import type { RuleId } from '../rule-id.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { quote } from '../text/wording.ts';
import type { Operation, Usage, Waiver, WaiverIndex, WaiverProblem } from './model.ts';

export const WAIVER_KEY = 'x-guardia-ignore';

/** The rule that reports a placeholder as the reason of a waiver. */
export const PLACEHOLDER_RULE: RuleId = 'guardia-ignore-reason';

/** The `x-guardia-ignore` entries of a contract. */
export class Waivers implements WaiverIndex {
  readonly all: Waiver[] = [];
  readonly problems: WaiverProblem[] = [];
  private readonly byScope = new Map<unknown, Waiver[]>();
  private readonly rules = new Set<string>();

  constructor(
    private readonly root: Node,
    operations: readonly Operation[],
    private readonly ruleIds: readonly string[],
  ) {
    this.read(root);
    for (const { scopes, responses: usages, invalidKeys } of operations) {
      for (const scope of scopes) this.read(scope);
      for (const { layers } of [...usages, ...invalidKeys]) for (const layer of layers) this.read(layer);
    }
    // A waiver on an unused response or path has no effect, but we still report it if it is malformed.
    const maps = [...PATH_MAPS, 'responses'].map((key) => child(root, key));
    for (const map of [...maps, child(child(root, 'components'), 'responses')]) {
      for (const key of keysOf(map)) if (!key.startsWith('x-')) this.read(child(map, key) as Node);
    }
  }

  on(scopes: readonly Node[]): Waiver[] {
    return scopes.flatMap((scope) => this.byScope.get(scope.value) ?? []);
  }

  waive(rule: RuleId, usages: readonly (readonly Usage[])[]): boolean {
    if (!this.rules.has(rule)) return false;
    const names = (waiver: Waiver) => waiver.rule === rule;
    if (this.on([this.root]).some(names)) return true;
    const isWaived = ({ operation, layers = [] }: Usage) => {
      if (this.on(layers).some(names)) return true;
      // A callback inherits waivers from the operations that declare it, so each of those operations needs one.
      const above = new Set([operation]);
      for (const { scopes, hosts } of above) {
        if (this.on(scopes).some(names)) continue;
        if (hosts.length === 0) return false;
        for (const host of hosts) above.add(host);
      }
      return true;
    };
    return usages.length > 0 && usages.every((group) => group.every(isWaived));
  }

  private read(scope: Node): void {
    const entries = child(scope, WAIVER_KEY);
    if (!entries || this.byScope.has(scope.value)) return;
    const waivers: Waiver[] = [];
    this.byScope.set(scope.value, waivers);
    if (!isMapping(entries.value)) {
      this.problems.push({
        at: entries,
        message: `${WAIVER_KEY} must map rule ids to reasons. Write {guardia-status-method: "why"}.`,
      });
    }
    for (const rule of keysOf(entries)) {
      const at = slot(entries, rule);
      if (!this.ruleIds.includes(rule)) {
        const near = nearest(rule.startsWith('guardia-') ? rule : `guardia-${rule}`, this.ruleIds);
        const hint = didYouMean(near) || ' Name a guardia- rule.';
        this.problems.push({
          at,
          message: `${WAIVER_KEY} names ${quote(rule)}, which is not a rule, so it waives nothing.${hint}`,
          near,
        });
      } else if (!isText(at.value)) {
        this.problems.push({
          at,
          message: `${WAIVER_KEY} gives no reason for ${rule}, so it waives nothing. Say why, as text.`,
        });
      } else {
        const waiver = { rule, reason: at.value, at };
        this.all.push(waiver);
        // A placeholder cannot waive the rule against placeholders, or it would hide itself and all the others.
        if (rule === PLACEHOLDER_RULE && isPlaceholder(waiver.reason)) continue;
        waivers.push(waiver);
        this.rules.add(rule);
      }
    }
  }
}
