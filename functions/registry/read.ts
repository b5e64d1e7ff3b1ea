import { child, isMapping, isText, keysOf, type Mapping, member, type Node, slot, textOf } from '../document/node.ts';
import { HIDDEN, type References } from '../document/references.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import type { Preset } from '../preset.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { quote, series } from '../text/wording.ts';
import {
  type CodeDefinition,
  RETRIES,
  type ReasonDefinition,
  type RegistryDefinition,
  type Retry,
  type Text,
  type TextKey,
} from './definition.ts';
import { isLanguageTag } from './languages.ts';
import { namingOf } from './names.ts';
import { replacementProblems } from './replacements.ts';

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

const LIFE_CYCLE_KEYS = ['docs', 'owner', 'deprecated', 'replacedBy'];
/** The keys of each kind of mapping in a registry. Each may also have keys that start with `x-`. */
export const REGISTRY_KEYS = {
  root: ['extends', 'language', 'codes'],
  code: ['description', 'status', 'message', 'retry', 'treatment', 'reasons', ...LIFE_CYCLE_KEYS],
  reason: ['message', 'retry', 'treatment', 'description', ...LIFE_CYCLE_KEYS],
};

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
      if (known && !known.includes(key) && !key.startsWith('x-') && !(key === '$schema' && written === root)) {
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

  const translatable = (node: Node, key: TextKey, owner: string): Partial<Record<TextKey, Text>> => {
    const at = slot(node, key);
    if (keysOf(at).length === 0) return text(node, key, owner);
    const versions: Record<string, string> = {};
    for (const language of keysOf(at)) {
      if (isLanguageTag(language)) Object.assign(versions, text(at, language, `the ${key} of ${owner}`));
      else
        report(
          slot(at, language),
          `The ${key} of ${owner} has the key ${quote(language)}, which is not a language tag such as pt or pt-BR. If it is a part of the text, put the text in quotes.`,
        );
    }
    return Object.keys(versions).length > 0 ? { [key]: versions } : {};
  };

  const lifeCycle = (node: Node, owner: string): ReasonDefinition => {
    const [deprecated, replacedBy] = [slot(node, 'deprecated'), slot(node, 'replacedBy')];
    const docs = text(node, 'docs', owner);
    if (docs.docs !== undefined && !/^https?:\/\/[^\s<>"]+$/i.test(docs.docs))
      report(slot(node, 'docs'), `The docs of ${owner} must be an http or https URL.`);
    if (deprecated.value === false && replacedBy.value !== undefined)
      report(deprecated, `${owner} has a replacement, so it is deprecated. Remove "deprecated: false".`);
    return {
      ...docs,
      ...text(node, 'owner', owner),
      ...(typeof deprecated.value === 'boolean' ? { deprecated: deprecated.value } : text(node, 'deprecated', owner)),
      ...(typeof replacedBy.value === 'number' ? { replacedBy: replacedBy.value } : text(node, 'replacedBy', owner)),
    };
  };

  const retry = (node: Node, owner: string): { retry?: Retry } => {
    const at = slot(node, 'retry');
    if (isTagged(child(node, 'retry') ?? at)) return report(at, TAG_PROBLEM) ?? {};
    if (RETRIES.includes(at.value as Retry)) return { retry: at.value as Retry };
    const shown = typeof at.value === 'string' ? quote(at.value) : 'no retry condition';
    if (at.value !== undefined) report(at, `The retry of ${owner} is ${shown}. Use ${series(RETRIES, 'or')}.`);
    return {};
  };

  const status = (node: Node, owner: string): Pick<CodeDefinition, 'status'> => {
    const at = slot(node, 'status');
    if (at.value === undefined) return {};
    const statuses = [at.value].flat();
    if (statuses.length > 0 && statuses.every((one) => /^[45]\d\d$/.test(textOf(one))))
      return { status: Array.isArray(at.value) ? statuses.map(Number) : Number(at.value) };
    return report(at, `The status of ${owner} must be a status of 400-599, or a list of them.`) ?? {};
  };

  /** Reads the keys that codes and reasons have in common. */
  const readEntry = (node: Node, name: string): ReasonDefinition => ({
    ...translatable(node, 'description', name),
    ...translatable(node, 'message', name),
    ...retry(node, name),
    ...translatable(node, 'treatment', name),
    ...lifeCycle(node, name),
    ...extensionsOf(node),
  });

  const requireKeys = (at: Node, node: Node, what: string, isInherited: (key: string) => boolean): void => {
    for (const key of required) {
      if (slot(node, key).value !== undefined || isInherited(key)) continue;
      const holder = what.startsWith('The reason') ? 'it or its code' : 'it';
      if (key === 'retry')
        report(at, `${what} has no retry condition. Give ${holder} a retry: ${series(RETRIES, 'or')}.`, key);
      else report(at, `${what} has no ${key}. Add one.`, key);
    }
  };

  const readReason = (at: Node, name: string, codeHas: (key: string) => boolean): ReasonDefinition | undefined => {
    if (!naming.reason.accepts(name))
      return report(at, `The reason ${quote(name)} is not ${naming.reason.form}. Rename it.`);
    const node = mapping(at, `The reason ${name}`, REGISTRY_KEYS.reason);
    if (!node) return undefined;
    requireKeys(at, node, `The reason ${name}`, (key) => key === 'status' || (key === 'retry' && codeHas(key)));
    return readEntry(node, name);
  };

  const readCode = (at: Node, name: string): CodeDefinition | undefined => {
    if (!naming.code.accepts(name)) return report(at, `The code ${quote(name)} is not ${naming.code.form}. Rename it.`);
    const node = mapping(at, `The code ${name}`, REGISTRY_KEYS.code);
    if (!node) return undefined;
    const code: CodeDefinition = { ...status(node, name), ...readEntry(node, name) };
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

  const node = mapping(root, 'The registry', REGISTRY_KEYS.root);
  if (node) {
    Object.assign(definition, text(node, '$schema', 'the registry'));
    const base = slot(node, 'extends');
    if (base.value !== undefined) definition.extends = 'guardia';
    if (isTagged(base)) report(base, TAG_PROBLEM);
    else if (base.value !== undefined && !builtInRegistry)
      report(base, `The ${preset.name} preset has no built-in registry to extend. Remove "extends".`);
    else if (base.value !== undefined && base.value !== 'guardia')
      report(base, 'A registry can extend only the built-in one. Write "extends: guardia".');
    const language = slot(node, 'language');
    if (isLanguageTag(language.value)) definition.language = language.value;
    else if (language.value !== undefined)
      report(language, 'The language must be a language tag, such as en or pt-BR.');
    Object.assign(definition, extensionsOf(node));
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
    for (const { path, message } of incomplete ? [] : replacementProblems(definition, [merged, builtIn]))
      report(
        path.reduce((at, key) => slot(references.follow(at), key), root),
        message,
      );
  }
  return { definition, problems, incomplete };
}

function extensionsOf(node: Node): Mapping {
  return Object.fromEntries(
    keysOf(node).flatMap((key) => (key.startsWith('x-') ? [[key, member(node.value, key)]] : [])),
  );
}
