import path from 'node:path';
import { Ruleset, type RulesetDefinition } from '@stoplight/spectral-core';
import { isMapping, type Mapping, member, type Path } from '../../functions/document/node.ts';
import { SetupError } from '../../functions/document/setup-file.ts';
import { isRemote } from '../../functions/document/uri.ts';
import { remember } from '../../functions/remember.ts';
import { printable, quote, series } from '../../functions/text/wording.ts';
import { defineRuleset, type GuardiaRuleset } from '../../ruleset/definition.ts';
import { presets } from '../../ruleset/presets/index.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import { type RulesetOptions, standardOf } from '../../ruleset/standard.ts';
import { SEVERITIES } from '../engine/finding.ts';
import { hasContractExtension } from '../files/discover.ts';
import { type ParsedFile, parseNamed } from '../files/parse.ts';
import { absolute } from '../files/paths.ts';
import type { Workspace } from '../files/workspace.ts';
import { describeRuleset } from './describe-ruleset.ts';
import { isGenerated, readGenerated } from './generated-ruleset.ts';
import { everyRule } from './load-ruleset.ts';
import { loadRegistry } from './registry.ts';
import { type LoadedRuleset, namesProjectRuleset, presetNamedBy } from './team-ruleset.ts';

const NAMES = [...SEVERITIES, 'off'];
const SETTINGS: unknown[] = [...NAMES, true, false];

/**
 * Reads what a YAML or JSON ruleset says about our rules, without running code or fetching URLs. `leftOut` names the
 * rules and rulesets that were skipped as a result.
 */
export async function loadDataRuleset(
  file: string,
  workspace: Workspace,
): Promise<{ loaded: LoadedRuleset; leftOut: string[] }> {
  const reader = new DataReader(workspace);
  const { extends: bases, ...rest } = await reader.read(file, []);
  const ours = everyRule();
  const definition = { ...rest, extends: [ours, ...(bases ?? [])] } as RulesetDefinition;
  const ruleset = new Ruleset(definition, { severity: 'recommended', source: file });
  return { loaded: describeRuleset(file, ruleset, ours, reader.generated), leftOut: [...reader.leftOut] };
}

interface Definition {
  extends?: unknown[];
  rules?: Mapping;
  overrides?: unknown[];
}

class DataReader {
  readonly leftOut = new Set<string>();
  readonly generated: string[] = [];
  private readonly copies = new Map<string, GuardiaRuleset>();

  constructor(private readonly workspace: Workspace) {}

  /** Reads one ruleset file. `chain` lists the files that extend it, to detect a cycle. */
  async read(file: string, chain: readonly string[]): Promise<Definition> {
    const parsed = parseNamed(this.workspace, file);
    const { data } = parsed.source;
    if (!isMapping(data) || !['rules', 'extends', 'overrides'].some((key) => key in data))
      throw new SetupError(parsed, [], 'A ruleset is a mapping with "rules", "extends" or "overrides".');
    const definition = await this.part(parsed, [], [...chain, file]);
    if (data.overrides === undefined) return definition;
    if (!Array.isArray(data.overrides)) throw new SetupError(parsed, ['overrides'], '"overrides" takes a list.');
    const overrides = [];
    for (const [index, override] of data.overrides.entries()) {
      const files = member(override, 'files');
      if (!Array.isArray(files) || !files.every((pattern) => typeof pattern === 'string'))
        throw new SetupError(parsed, ['overrides', index], 'An override needs "files", a list of patterns.');
      overrides.push({ files, ...(await this.part(parsed, ['overrides', index], [...chain, file])) });
    }
    return { ...definition, overrides };
  }

  /**
   * Reads `extends` and `rules` at the root or in an override. Absent keys stay absent, because Spectral treats empty
   * ones differently.
   */
  private async part(parsed: ParsedFile, at: Path, chain: readonly string[]): Promise<Definition> {
    const data = at.reduce<unknown>(member, parsed.source.data) as Mapping;
    const bases = [];
    for (const entry of [data.extends ?? []].flat()) {
      const [name, level] = [entry].flat();
      if (typeof name !== 'string')
        throw new SetupError(parsed, [...at, 'extends'], '"extends" takes names of rulesets.');
      const base = await this.base(name, chain);
      if (base) bases.push(level === undefined ? base : [base, level]);
    }
    if (data.rules !== undefined && !isMapping(data.rules))
      throw new SetupError(parsed, [...at, 'rules'], '"rules" takes a mapping.');
    return {
      ...(bases.length > 0 && { extends: bases }),
      ...(data.rules !== undefined && { rules: this.severities(parsed, [...at, 'rules'], data.rules as Mapping) }),
    };
  }

  private async base(name: string, chain: readonly string[]): Promise<object | undefined> {
    const preset = presetNamedBy(name);
    if (preset) return remember(this.copies, preset, () => copyFor({ preset }));
    // The project ruleset takes its preset from the settings, so it contributes no options.
    if (namesProjectRuleset(name)) return { rules: withoutOptions(everyRule()) };
    const file = absolute(path.resolve(path.dirname(chain.at(-1) as string), name));
    if (!isRemote(name) && isGenerated(name)) return this.generatedCopy(file);
    if (
      !isRemote(name) &&
      hasContractExtension(name) &&
      !chain.includes(file) &&
      (name[0] === '.' || this.exists(file))
    ) {
      const { extends: bases = [], rules } = await this.read(file, chain);
      // Spectral can only set the severity of a rule that is defined. If the ruleset that defines ours was skipped, add
      // them.
      const needsOurs = bases.length === 0 && Object.keys(rules ?? {}).length > 0;
      return { extends: needsOurs ? [{ rules: withoutOptions(everyRule()) }] : bases, rules: rules ?? {} };
    }
    this.leftOut.add(printable(quote(name)));
    return undefined;
  }

  private async generatedCopy(file: string): Promise<GuardiaRuleset> {
    this.workspace(file);
    this.generated.push(file);
    const { preset, registryFiles } = readGenerated(file);
    return copyFor({
      preset,
      registry: (await loadRegistry(registryFiles, this.workspace, presets[preset])).definition,
    });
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
function copyFor(options: RulesetOptions): GuardiaRuleset {
  return defineRuleset(standardOf(options), () => undefined);
}

/** Returns our rules without their functions, and so without a preset or a registry. */
function withoutOptions({ rules }: GuardiaRuleset): Mapping {
  // biome-ignore lint/suspicious/noThenProperty: Spectral's name for it
  return Object.fromEntries(Object.entries(rules).map(([id, rule]) => [id, { ...rule, then: [] }]));
}
