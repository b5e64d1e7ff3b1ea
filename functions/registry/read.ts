import { child, isMapping, keysOf, type Mapping, member, type Node, slot } from '../document/node.ts';
import { HIDDEN, type References } from '../document/references.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import type { Preset } from '../preset.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { quote, series } from '../text/wording.ts';
import type { CodeDefinition, ReasonDefinition, RegistryDefinition } from './definition.ts';
import { entryProblems } from './entry-problems.ts';
import { KEYS_BY_LEVEL, type Level, typesIn } from './keys.ts';
import { namingOf } from './names.ts';
import { replacementProblems } from './replacements.ts';
import { RETRIES, VALUE_TYPES } from './value-types.ts';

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

const TYPES = { root: typesIn('root'), code: typesIn('code'), reason: typesIn('reason') };

/**
 * Validates a registry, and returns its valid entries together with its problems. `merged` is the registry that this
 * one is a part of, from whose codes its entries may inherit required keys.
 */
export function readRegistry(
  root: Node,
  references: References,
  preset: Preset,
  merged: RegistryDefinition = {},
): ParsedRegistry {
  const naming = namingOf(preset);
  const { registryRequires: required = [], builtInRegistry } = preset;
  const definition: RegistryDefinition = {};
  const problems: RegistryProblem[] = [];
  let incomplete = false;
  const report = (at: Node, message: string, missing = '') => void problems.push({ at, missing, message });

  /** The mapping at this node, with its unknown keys reported. An empty entry is an empty mapping. */
  const mapping = (written: Node, what: string, known?: readonly string[]): Node | undefined => {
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
      if (known && !known.includes(key) && !key.startsWith('x-') && !(key === '$schema' && written === root)) {
        const near = nearest(key, known);
        const message = `${what} has the unknown key ${quote(key)}.${didYouMean(near) || ` Use ${series(known, 'or')}.`}`;
        problems.push({ at: slot(node, key), missing: '', message, near });
      }
    }
    return node;
  };

  /** Returns the valid values of a mapping's keys, and its `x-` keys. */
  const readValues = (node: Node, level: Level, owner: string): Mapping => {
    const values: Mapping = {};
    for (const [key, { read }] of TYPES[level]) {
      const value = member(node.value, key) === undefined ? undefined : read(slot(node, key), owner, report);
      if (value !== undefined) values[key] = value;
    }
    for (const key of keysOf(node)) if (key.startsWith('x-')) values[key] = member(node.value, key);
    return values;
  };

  const requireKeys = (at: Node, node: Node, what: string, isInherited: (key: string) => boolean): void => {
    for (const key of required) {
      if (slot(node, key).value !== undefined || isInherited(key)) continue;
      if (key === 'docs' && definition.docs !== undefined) continue;
      const holder = what.startsWith('The reason') ? 'it or its code' : 'it';
      if (key === 'retry')
        report(at, `${what} has no retry condition. Give ${holder} a retry: ${series(RETRIES, 'or')}.`, key);
      else report(at, `${what} has no ${key}. Add one.`, key);
    }
  };

  const readReason = (at: Node, name: string, codeHas: (key: string) => boolean): ReasonDefinition | undefined => {
    if (!naming.reason.accepts(name))
      return report(at, `The reason ${quote(name)} is not ${naming.reason.form}. Rename it.`);
    const node = mapping(at, `The reason ${name}`, KEYS_BY_LEVEL.reason);
    if (!node) return undefined;
    requireKeys(
      at,
      node,
      `The reason ${name}`,
      (key) => key === 'status' || ((key === 'retry' || key === 'title') && codeHas(key)),
    );
    return readValues(node, 'reason', name) as ReasonDefinition;
  };

  const readCode = (at: Node, name: string): CodeDefinition | undefined => {
    if (!naming.code.accepts(name)) return report(at, `The code ${quote(name)} is not ${naming.code.form}. Rename it.`);
    const node = mapping(at, `The code ${name}`, KEYS_BY_LEVEL.code);
    if (!node) return undefined;
    const code = readValues(node, 'code', name) as CodeDefinition;
    const builtIn = definition.extends || merged.extends ? builtInRegistry : undefined;
    const sources = [node.value, member(merged.codes, name), member(builtIn?.codes, name)];
    const codeHas = (key: string) =>
      sources.some((source) => member(source, key) !== undefined) ||
      (key === 'status' && naming.statusIn(name) !== undefined);
    const isExactError = preset.body.code !== undefined && preset.body.reason === undefined;
    requireKeys(at, node, `The code ${name}`, (key) => codeHas(key) || (!isExactError && key !== 'status'));
    const reasons = mapping(slot(node, 'reasons'), `The reasons of ${name}`);
    for (const key of keysOf(reasons)) {
      const reason = readReason(slot(reasons as Node, key), key, codeHas);
      if (reason) code.reasons = Object.assign(code.reasons ?? {}, { [key]: reason });
    }
    return code;
  };

  const node = mapping(root, 'The registry', KEYS_BY_LEVEL.root);
  if (node) {
    const schema = child(node, '$schema') && VALUE_TYPES.text.read(slot(node, '$schema'), 'the registry', report);
    if (schema) definition.$schema = schema;
    const base = slot(node, 'extends');
    if (base.value !== undefined) definition.extends = 'guardia';
    if (isTagged(base)) report(base, TAG_PROBLEM);
    else if ([base.value].flat().some((name) => typeof name === 'string' && /[./\\]/.test(name)))
      report(
        base,
        'A registry cannot extend a file. In place of "extends", list both files under "registry" in the settings, with this one last. They are then merged as layers.',
      );
    else if (base.value !== undefined && !builtInRegistry)
      report(base, `The ${preset.name} preset has no built-in registry to extend. Remove "extends".`);
    else if (base.value !== undefined && base.value !== 'guardia')
      report(base, 'A registry can extend only the built-in one. Write "extends: guardia".');
    Object.assign(definition, readValues(node, 'root', 'the registry'));
    const written = slot(node, 'codes');
    if (problems.length === 0 && !definition.extends && (written.value ?? null) === null) {
      report(root, `The registry is empty. Give it "codes"${builtInRegistry ? ', or "extends: guardia"' : ''}.`);
    }
    const codes = mapping(written, '"codes"');
    definition.codes = {};
    for (const key of keysOf(codes)) {
      const code = readCode(slot(codes as Node, key), key);
      if (code) definition.codes[key] = code;
    }
    const builtIn = definition.extends || merged.extends ? builtInRegistry : undefined;
    const ofReplacements = incomplete ? [] : replacementProblems(definition, [merged, builtIn]);
    for (const { path, message } of [...ofReplacements, ...entryProblems(definition, merged, preset)])
      report(
        path.reduce<Node>((at, key) => slot(references.follow(at), key), root),
        message,
      );
  }
  return { definition, problems, incomplete };
}
