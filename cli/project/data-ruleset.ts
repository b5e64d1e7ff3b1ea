import path from 'node:path';
import { Ruleset } from '@stoplight/spectral-core';
import { isMapping, type Mapping, member, type Path } from '../../functions/document/node.ts';
import { SetupError } from '../../functions/document/setup-file.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { RegistryDefinition } from '../../functions/registry/definition.ts';
import { printable, quote, series } from '../../functions/text/wording.ts';
import { defineRuleset, everyRule, type GuardiaRuleset } from '../../ruleset/definition.ts';
import { type PresetName, presets } from '../../ruleset/presets/index.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import { SEVERITIES } from '../engine/finding.ts';
import type { Pinned } from '../engine/team.ts';
import { hasContractExtension } from '../files/discover.ts';
import { type ParsedFile, parseNamed } from '../files/parse.ts';
import { absolute } from '../files/paths.ts';
import { readNamed, type Workspace } from '../files/workspace.ts';
import { describeRuleset, withOurRules } from './describe-ruleset.ts';
import { isGenerated, readGenerated } from './generated-ruleset.ts';
import { namesProjectRuleset, presetNamedBy, type TeamRuleset } from './team-ruleset.ts';

const NAMES = [...SEVERITIES, 'off'];
const SETTINGS: unknown[] = [...NAMES, true, false];

/**
 * Reads what a ruleset says about our rules, without Spectral's packages, running code or fetching URLs. `leftOut`
 * names the rules and rulesets that were skipped as a result.
 */
export function loadRulesetAsData(
  file: string,
  pinned: Pinned,
  workspace: Workspace,
): { ruleset: TeamRuleset | undefined; leftOut: string[] } {
  if (!hasContractExtension(file)) return { ruleset: undefined, leftOut: ['all of it, as it is code'] };
  const reader = new DataReader(workspace);
  const ruleset = new Ruleset(withOurRules(reader.read(file, [])), { severity: 'recommended', source: file });
  return {
    ruleset: { file, pinned, ...describeRuleset(file, ruleset, reader.generated) },
    leftOut: [...reader.leftOut],
  };
}

/**
 * Whether a ruleset only extends one of ours and sets severities. `loadRulesetAsData` gives the same result as Spectral
 * for such a file.
 */
export function isPlainRuleset(file: string, workspace: Workspace): boolean {
  if (isRemote(file) || !hasContractExtension(file)) return false;
  const { data } = parseNamed(workspace, file).source;
  if (!isMapping(data)) return false;
  const { extends: bases, rules = {}, overrides = [], parserOptions: _options, description: _text, ...rest } = data;
  const [base, ...more] = [bases].flat();
  if (typeof base !== 'string' || isRemote(base) || more.length > 0 || Object.keys(rest).length > 0) return false;
  if (!presetNamedBy(base) && !isGenerated(base) && !namesProjectRuleset(base)) return false;
  const setsOnly = (settings: unknown[], map: unknown) =>
    isMapping(map) && Object.entries(map).every(([id, setting]) => ruleIds.includes(id) && settings.includes(setting));
  const isPlainOverride = (override: unknown) =>
    isMapping(override) &&
    Object.keys(override).length === 2 &&
    isPatternList(override.files) &&
    setsOnly(NAMES, override.rules);
  return setsOnly(SETTINGS, rules) && Array.isArray(overrides) && overrides.every(isPlainOverride);
}

function isPatternList(files: unknown): boolean {
  return Array.isArray(files) && files.every((pattern) => typeof pattern === 'string');
}

interface Definition {
  extends?: unknown[];
  rules?: Mapping;
  overrides?: unknown[];
}

class DataReader {
  readonly leftOut = new Set<string>();
  readonly generated: string[] = [];

  constructor(private readonly workspace: Workspace) {}

  /** Reads one ruleset file. `chain` lists the files that extend it, to detect a cycle. */
  read(file: string, chain: readonly string[]): Definition {
    const parsed = parseNamed(this.workspace, file);
    const { data } = parsed.source;
    if (!isMapping(data) || !['rules', 'extends', 'overrides'].some((key) => key in data))
      throw new SetupError(parsed, [], 'A ruleset is a mapping with "rules", "extends" or "overrides".');
    const definition = this.part(parsed, [], [...chain, file]);
    if (data.overrides === undefined) return definition;
    if (!Array.isArray(data.overrides)) throw new SetupError(parsed, ['overrides'], '"overrides" takes a list.');
    const overrides = [];
    for (const [index, override] of data.overrides.entries()) {
      const files = member(override, 'files');
      if (!isPatternList(files))
        throw new SetupError(parsed, ['overrides', index], 'An override needs "files", a list of patterns.');
      overrides.push({ files, ...this.part(parsed, ['overrides', index], [...chain, file]) });
    }
    return { ...definition, overrides };
  }

  /**
   * Reads `extends` and `rules` at the root or in an override. Absent keys stay absent, because Spectral treats empty
   * ones differently.
   */
  private part(parsed: ParsedFile, at: Path, chain: readonly string[]): Definition {
    const data = at.reduce<unknown>(member, parsed.source.data) as Mapping;
    const bases = [];
    for (const entry of [data.extends ?? []].flat()) {
      const [name, level] = [entry].flat();
      if (typeof name !== 'string')
        throw new SetupError(parsed, [...at, 'extends'], '"extends" takes names of rulesets.');
      const base = this.base(name, chain);
      if (base) bases.push(level === undefined ? base : [base, level]);
    }
    if (data.rules !== undefined && !isMapping(data.rules))
      throw new SetupError(parsed, [...at, 'rules'], '"rules" takes a mapping.');
    return {
      ...(bases.length > 0 && { extends: bases }),
      ...(data.rules !== undefined && { rules: this.severities(parsed, [...at, 'rules'], data.rules as Mapping) }),
    };
  }

  private base(name: string, chain: readonly string[]): object | undefined {
    const preset = presetNamedBy(name);
    if (preset) return copyFor(preset);
    // The project ruleset takes its preset from the settings, so it contributes no options.
    if (namesProjectRuleset(name)) return everyRule();
    const file = absolute(path.resolve(path.dirname(chain.at(-1) as string), name));
    if (!isRemote(name) && isGenerated(name)) return this.generatedCopy(file);
    if (
      !isRemote(name) &&
      hasContractExtension(name) &&
      !chain.includes(file) &&
      (name[0] === '.' || this.exists(file))
    ) {
      const { extends: bases = [], rules } = this.read(file, chain);
      // Spectral can only set the severity of a rule that is defined. If the ruleset that defines ours was skipped, add
      // them.
      const needsOurs = bases.length === 0 && Object.keys(rules ?? {}).length > 0;
      return { extends: needsOurs ? [everyRule()] : bases, rules: rules ?? {} };
    }
    this.leftOut.add(printable(quote(name)));
    return undefined;
  }

  private generatedCopy(file: string): GuardiaRuleset {
    // Reading it through the workspace tells the language server to watch it.
    readNamed(this.workspace, file);
    this.generated.push(file);
    const { preset, registry } = readGenerated(file);
    return copyFor(preset, registry);
  }

  private severities(parsed: ParsedFile, at: Path, rules: Mapping): Mapping {
    const kept: Mapping = {};
    for (const [id, setting] of Object.entries(rules)) {
      const isOurs = ruleIds.includes(id);
      const severity = isMapping(setting) ? (setting.severity ?? true) : setting;
      if (!isOurs && severity !== 'off' && severity !== false) this.leftOut.add(`the rule ${printable(quote(id))}`);
      const isNumbered = isMapping(setting) && [-1, 0, 1, 2, 3].includes(severity as number);
      if (isOurs && !SETTINGS.includes(severity) && !isNumbered)
        throw new SetupError(parsed, [...at, id], `A severity is ${series(NAMES, 'or')}.`);
      if (isOurs) kept[id] = isMapping(setting) && severity !== true ? { severity } : severity;
    }
    return kept;
  }

  private exists(file: string): boolean {
    try {
      return Boolean(this.workspace(file));
    } catch {
      return false;
    }
  }
}

/** Builds a version of our ruleset that only carries severities and options. The engine runs its own. */
function copyFor(preset: PresetName, registry?: RegistryDefinition): GuardiaRuleset {
  return defineRuleset({ preset: presets[preset], registry, ruleIds }, () => undefined);
}
