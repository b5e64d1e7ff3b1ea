import type { Range } from '../functions/document/lines.ts';
import type { RegistryDefinition } from '../functions/registry/definition.ts';
import type { RulesetOptions } from '../ruleset/standard.ts';
import { resolveApiConfiguration } from './commands/api-configuration.ts';
import { requireContracts, runJob } from './engine/run.ts';
import { openBaseline } from './features/baseline/open.ts';
import { discover } from './files/discover.ts';
import { describeFailure, UserError } from './files/user-error.ts';
import { plainFinding } from './output/formats/json.ts';
import { jobOf } from './project/configuration.ts';

export interface LintOptions {
  /** The name of a built-in preset, the path of a preset file, or a preset's data. */
  readonly preset?: RulesetOptions['preset'] | string;
  /** One or more registry files, or a registry's data. */
  readonly registry?: string | readonly string[] | RegistryDefinition;
  /** A Spectral ruleset's file, or `false` for none. By default, the one in the working folder. */
  readonly ruleset?: string | false;
  /** The settings file, or `false` for none. By default, the nearest at or above the working folder. */
  readonly config?: string | false;
  readonly allowRemoteRefs?: boolean;
}

/** A finding, in the form that `-f json` prints. */
export interface Finding {
  code: string;
  path: string[];
  message: string;
  /** 0 is error, 1 warning, 2 info and 3 hint. */
  severity: number;
  /** Lines and characters count from 0. */
  range: Range;
  source: string;
}

/**
 * Lints files, folders or globs as the command does. Where the command would exit with 2, it rejects with the same
 * message.
 */
export async function lint(contracts: string | readonly string[] = [], options: LintOptions = {}): Promise<Finding[]> {
  try {
    const configuration = await resolveApiConfiguration(contracts, options);
    const discovery = await discover(configuration.contracts);
    if (discovery.targets.length === 0) throw new UserError('Name at least one contract.');
    const run = await runJob(jobOf(configuration, discovery.targets));
    requireContracts(discovery, run);
    const baseline = await openBaseline(configuration);
    const fresh = (await baseline?.apply(run, false)) ?? run;
    return [...configuration.findings, ...fresh.findings].map(plainFinding);
  } catch (error) {
    throw new Error(describeFailure(error), { cause: error });
  }
}
