import type { Range } from '../functions/document/lines.ts';
import type { RegistryDefinition } from '../functions/registry/registry.ts';
import type { RulesetOptions } from '../ruleset/standard.ts';
import { openBaseline } from './commands/baseline-option.ts';
import { requireContracts, runJob } from './engine/run.ts';
import { discover } from './files/discover.ts';
import { describeFailure, UserError } from './files/user-error.ts';
import { disk } from './files/workspace.ts';
import { plainFinding } from './output/formats/json.ts';
import { resolveConfiguration } from './project/configuration.ts';
import { orSettings } from './project/settings.ts';

export interface LintOptions {
  readonly preset?: RulesetOptions['preset'];
  /** One or more registry files, or a registry's data. */
  readonly registry?: string | readonly string[] | RegistryDefinition;
  /** A Spectral ruleset's file, or `false` for none. By default, the one in the working folder. */
  readonly ruleset?: string | false;
  /** The settings file, or `false` for none. By default, the nearest at or above the working folder. */
  readonly config?: string | false;
  readonly allowRemoteRefs?: boolean;
}

/** As `-f json` prints it. */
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

/** Lints files, folders or globs as the command does. Rejects, with the command's message, where the command exits 2. */
export async function lint(contracts: string | readonly string[] = [], options: LintOptions = {}): Promise<Finding[]> {
  try {
    const { registry, allowRemoteRefs } = options;
    const { standard, settingsFile, team, findings } = await resolveConfiguration({
      ...options,
      registry: typeof registry === 'string' ? [registry] : registry,
    });
    const discovery = await discover(orSettings([contracts].flat(), settingsFile));
    if (discovery.targets.length === 0) throw new UserError('Name at least one contract.');
    const run = await runJob({
      targets: discovery.targets,
      settings: { standard, allowRemoteRefs },
      workspace: disk,
      team,
    });
    requireContracts(discovery, run);
    const baseline = await openBaseline({}, settingsFile);
    const fresh = (await baseline?.apply(run, false)) ?? run;
    return [...findings, ...fresh.findings].map(plainFinding);
  } catch (error) {
    throw new Error(describeFailure(error), { cause: error });
  }
}
