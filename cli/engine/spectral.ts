import { Document, type ISpectralDiagnostic, type Rule, Ruleset, Spectral } from '@stoplight/spectral-core';
import type { Contract } from '../../functions/contract/model.ts';
import { readContract, type Standard } from '../../functions/contract/read.ts';
import { tagsInTheWay } from '../../functions/contract/yaml-tags.ts';
import type { BrokenReference } from '../../functions/document/crawl.ts';
import { loadFiles } from '../../functions/document/load.ts';
import { rootOf } from '../../functions/document/node.ts';
import type { Version } from '../../functions/document/version.ts';
import type { RuleId } from '../../functions/rule-id.ts';
import { isErrorAt } from '../../functions/spectral/runner.ts';
import { runRule, type Violation } from '../../functions/violation.ts';
import { defineRuleset } from '../../ruleset/definition.ts';
import type { ContractFiles } from './files.ts';

/** A contract's files and model, and the violations that the rules found. */
export interface CheckedContract {
  readonly files: ContractFiles;
  readonly contract: Contract;
  readonly broken: readonly BrokenReference[];
  /**
   * Other tools' YAML tags, such as `!Sub`, on values that rules read. If there are any, no rule runs: the values are
   * unknown.
   */
  readonly tags: Contract['unreadable'];
  /** For each rule that Spectral ran, what it found. */
  readonly violations: ReadonlyMap<Rule, readonly Violation[]>;
}

/** Opens the files that a contract refers to and builds its model, without running any rule. */
export async function readFiles(
  files: ContractFiles,
  version: Version,
  standard: Standard,
  ruleset: Ruleset,
): Promise<Omit<CheckedContract, 'violations'>> {
  const { source } = files.root;
  const { references, broken } = await loadFiles(source, version, files.open);
  const contract = readContract(rootOf(source), version, references, standard, (id, at = rootOf(source)) =>
    isErrorAt(ruleset.rules[id], at),
  );
  const hasTags = [...files.parsed.values()].some((file) => file.source.tagged);
  return { files, contract, broken, tags: hasTags ? tagsInTheWay(contract) : [] };
}

type EngineResolver = NonNullable<NonNullable<ConstructorParameters<typeof Spectral>[0]>['resolver']>;

/**
 * Runs our ruleset on spectral-core with our own parser and resolver. The resolver opens the files but dereferences
 * nothing. We collect the violations directly instead of returning them to Spectral, because its message templates and
 * sorting take longer than all the rules together, and drop the data that baselines and fixes need.
 */
export async function runSpectral(
  files: ContractFiles,
  version: Version,
  standard: Standard,
  team: Ruleset | undefined,
  onlyRules?: readonly RuleId[],
): Promise<CheckedContract> {
  const { source, decoded } = files.root;
  const violations = new Map<Rule, Violation[]>();
  let read!: Omit<CheckedContract, 'violations'>;

  const resolver = {
    uriCache: {},
    async resolve(data: unknown) {
      read = await readFiles(files, version, standard, ruleset);
      return { result: data, errors: [], graph: null };
    },
  };
  const parser = {
    parse: () => ({ data: source.data, diagnostics: [] as ISpectralDiagnostic[], ast: {}, lineMap: [] }),
    getLocationForJsonPath: (_parsed: unknown, path: (string | number)[]) => ({ range: files.root.rangeOf(path) }),
    trapAccess: <T>(data: T) => data,
  };
  const ruleset = new Ruleset(
    defineRuleset(
      standard,
      (id, check, { rule }) =>
        void violations.set(
          rule as Rule,
          read.tags.length > 0 || onlyRules?.includes(id) === false ? [] : runRule(read.contract, id, check),
        ),
    ),
  );
  for (const [id, rule] of Object.entries(ruleset.rules)) {
    const { enabled, severity, overrides } = team?.rules[id] ?? rule;
    Object.assign(rule, { enabled, severity, overrides });
  }

  const spectral = new Spectral({ resolver: resolver as unknown as EngineResolver });
  spectral.setRuleset(ruleset);
  try {
    await spectral.run(new Document(decoded.text, parser, source.uri));
  } catch (error) {
    // The engine wraps what a rule throws.
    throw (error as Error).cause ?? error;
  }
  return { ...read, violations };
}
