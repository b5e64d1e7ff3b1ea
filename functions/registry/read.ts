import { child, isMapping, isText, keysOf, type Node, slot } from '../document/node.ts';
import { HIDDEN, type References } from '../document/references.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { quote, series } from '../text/wording.ts';
import { isCode, isReason } from './names.ts';
import {
  type CodeDefinition,
  RETRIES,
  type ReasonDefinition,
  type RegistryDefinition,
  type Retry,
} from './registry.ts';

export interface RegistryProblem {
  readonly at: Node;
  /** The name of the missing key, or an empty string if the problem is something else. */
  readonly missing: string;
  readonly message: string;
  /** For an unknown key, the valid key that it is probably a typo of. */
  readonly near?: string | undefined;
}

export interface ParsedRegistry {
  readonly definition: RegistryDefinition;
  readonly problems: readonly RegistryProblem[];
  /** True if a broken `$ref` hides part of the registry. */
  readonly incomplete: boolean;
}

/** Returns the retry condition that a code inherits from another file or from the built-in registry. */
export type InheritedRetry = (code: string, definition: RegistryDefinition) => Retry | undefined;

export function inheritFrom(builtIn: RegistryDefinition): InheritedRetry {
  return (code, definition) => (definition.extends ? builtIn.codes?.[code]?.retry : undefined);
}

/** Validates a registry, and returns its valid entries together with its problems. */
export function readRegistry(root: Node, references: References, inherited: InheritedRetry): ParsedRegistry {
  const definition: RegistryDefinition = {};
  const problems: RegistryProblem[] = [];
  let incomplete = false;
  const report = (at: Node, message: string, missing = '') => void problems.push({ at, missing, message });

  /** The mapping at this node, with its unknown keys reported. An empty entry is an empty mapping. */
  const mapping = (written: Node, what: string, known?: string[]): Node | undefined => {
    const node = references.follow(written);
    incomplete ||= node === HIDDEN;
    for (const key of node === written ? [] : keysOf(written)) {
      if (!['$ref', 'description', 'summary'].includes(key))
        report(
          slot(written, key),
          `${what} has ${quote(key)} beside a $ref, where it is not read. Move it to the target.`,
        );
    }
    if (node.value === undefined) return undefined;
    if ([child(written.parent, written.key) ?? written, node].some(isTagged)) return report(written, TAG_PROBLEM);
    if (node.value !== null && !isMapping(node.value)) {
      return report(written, `${what} must be a mapping${known ? ` with ${series(known)}` : ' of names to entries'}.`);
    }
    for (const key of keysOf(node)) {
      if (known && !known.includes(key) && !(key === '$schema' && written === root)) {
        const near = nearest(key, known);
        const message = `${what} has the unknown key ${quote(key)}.${didYouMean(near) || ` Use ${series(known, 'or')}.`}`;
        problems.push({ at: slot(node, key), missing: '', message, near });
      }
    }
    return node;
  };

  const text = <K extends string>(node: Node, key: K, owner: string): { [P in K]?: string } => {
    const at = slot(node, key);
    if (isTagged(child(node, key) ?? at)) return report(at, TAG_PROBLEM) ?? {};
    if (isText(at.value)) return { [key]: at.value } as { [P in K]: string };
    if (at.value !== undefined) report(at, `The ${key} of ${owner} must be text that is not empty.`);
    return {};
  };

  const retry = (node: Node, owner: string): { retry?: Retry } => {
    const at = slot(node, 'retry');
    if (isTagged(child(node, 'retry') ?? at)) return report(at, TAG_PROBLEM) ?? {};
    if (RETRIES.includes(at.value as Retry)) return { retry: at.value as Retry };
    const shown = typeof at.value === 'string' ? quote(at.value) : 'no retry condition';
    if (at.value !== undefined) report(at, `The retry of ${owner} is ${shown}. Use ${series(RETRIES, 'or')}.`);
    return {};
  };

  const readReason = (at: Node, name: string, hasDefault: boolean): ReasonDefinition | undefined => {
    if (!isReason(name)) return report(at, `The reason ${quote(name)} is not UPPER_SNAKE_CASE. Rename it.`);
    const node = mapping(at, `The reason ${name}`, ['message', 'retry', 'treatment']);
    if (!node) return undefined;
    if (slot(node, 'message').value === undefined) report(at, `The reason ${name} has no message. Add one.`, 'message');
    if (slot(node, 'retry').value === undefined && !hasDefault) {
      report(
        at,
        `The reason ${name} has no retry condition. Give it or its code a retry: ${series(RETRIES, 'or')}.`,
        'retry',
      );
    }
    return { message: '', ...text(node, 'message', name), ...retry(node, name), ...text(node, 'treatment', name) };
  };

  const readCode = (at: Node, name: string): CodeDefinition | undefined => {
    if (!isCode(name)) {
      return report(
        at,
        `The code ${quote(name)} is not ERR, a status of 400-599, "_" and UPPER_SNAKE_CASE. Rename it.`,
      );
    }
    const node = mapping(at, `The code ${name}`, ['description', 'retry', 'reasons']);
    if (!node) return undefined;
    const code: CodeDefinition = { ...text(node, 'description', name), ...retry(node, name) };
    const hasDefault = slot(node, 'retry').value !== undefined || inherited(name, definition) !== undefined;
    const reasons = mapping(slot(node, 'reasons'), `The reasons of ${name}`);
    for (const key of keysOf(reasons)) {
      const reason = readReason(slot(reasons as Node, key), key, hasDefault);
      if (reason) code.reasons = Object.assign(code.reasons ?? {}, { [key]: reason });
    }
    return code;
  };

  const node = mapping(root, 'The registry', ['extends', 'codes']);
  if (node) {
    Object.assign(definition, text(node, '$schema', 'the registry'));
    const base = slot(node, 'extends');
    if (base.value !== undefined) definition.extends = 'guardia';
    if (isTagged(base)) report(base, TAG_PROBLEM);
    else if (base.value !== undefined && base.value !== 'guardia')
      report(base, 'A registry can extend only the built-in one. Write "extends: guardia".');
    const written = slot(node, 'codes');
    if (problems.length === 0 && !definition.extends && (written.value ?? null) === null) {
      report(root, 'The registry is empty. Give it "codes", or "extends: guardia".');
    }
    const codes = mapping(written, '"codes"');
    definition.codes = {};
    for (const key of keysOf(codes)) {
      const code = readCode(slot(codes as Node, key), key);
      if (code) definition.codes[key] = code;
    }
  }
  return { definition, problems, incomplete };
}
