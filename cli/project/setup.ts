import type { Standard } from '../../functions/contract/read.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { RegistryDefinition } from '../../functions/registry/registry.ts';
import { type RulesetOptions, standardOf } from '../../ruleset/standard.ts';
import type { Finding } from '../engine/finding.ts';
import { absolute } from '../files/paths.ts';
import { disk } from '../files/workspace.ts';
import { readGenerated, staleFinding } from './generated.ts';
import { findRuleset, loadTeamRuleset } from './load.ts';
import { loadRegistry } from './registry/load.ts';
import type { TeamRuleset } from './team-ruleset.ts';

export interface SetupOptions {
  readonly preset?: RulesetOptions['preset'];
  /** Registry files, or a registry's data. */
  readonly registry?: readonly string[] | RegistryDefinition | undefined;
  /** A Spectral ruleset's file; `false` for none. By default, the one in the working folder. */
  readonly ruleset?: string | false | undefined;
}

/** What a run holds contracts to. */
export interface Setup {
  readonly standard: Standard;
  readonly team: TeamRuleset | undefined;
  readonly registryFiles: readonly string[];
  /** Faults of the set-up that fail a run but do not stop it. */
  readonly findings: readonly Finding[];
  readonly notes: readonly string[];
}

/** An option comes first, then what the team's ruleset was made with, then the default. */
export async function setUp(options: SetupOptions): Promise<Setup> {
  const { ruleset = findRuleset() } = options;
  const files = Array.isArray(options.registry) ? options.registry.map(absolute) : undefined;
  const pinned = [
    ...(options.preset ? (['preset'] as const) : []),
    ...((files ? files.length > 0 : options.registry) ? (['registry'] as const) : []),
  ];
  const team = ruleset ? await loadTeamRuleset(isRemote(ruleset) ? ruleset : absolute(ruleset), pinned) : undefined;
  const generated = team?.generated === undefined ? undefined : readGenerated(team.generated);
  const fresh = generated && (await loadRegistry(generated.registryFiles, disk));

  const named = files?.length ? await loadRegistry(files, disk) : undefined;
  const given = files ? named?.definition : (options.registry as RegistryDefinition | undefined);
  return {
    standard: standardOf({
      preset: options.preset ?? generated?.preset ?? team?.options.preset,
      registry: given ?? fresh?.definition ?? team?.options.registry,
    }),
    team,
    registryFiles: given ? (files ?? []) : (generated?.registryFiles ?? []),
    findings: [
      ...(generated && fresh && !generated.isFresh(fresh.definition) ? [staleFinding(generated)] : []),
      ...(await staleAmong(team?.generatedForOverrides ?? [])),
    ],
    notes: (given ? named : fresh)?.notes ?? [],
  };
}

async function staleAmong(files: readonly string[]): Promise<Finding[]> {
  const findings = [];
  for (const generated of files.map(readGenerated)) {
    const { definition } = await loadRegistry(generated.registryFiles, disk);
    if (!generated.isFresh(definition)) findings.push(staleFinding(generated));
  }
  return findings;
}
