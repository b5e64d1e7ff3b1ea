import type { Standard } from '../../../functions/contract/read.ts';
import { flatten } from '../../../functions/registry/registry.ts';
import type { Finding } from '../../engine/finding.ts';
import type { Run } from '../../engine/job.ts';
import type { Overview } from '../../engine/overview.ts';
import { runJob } from '../../engine/run.ts';
import type { Target } from '../../files/discover.ts';
import { type Configuration, jobOf, requiredContracts } from '../../project/configuration.ts';
import type { Base } from './base/base.ts';
import { withRegistryAsCause } from './caused-by-registry.ts';
import type { Change } from './change.ts';
import { byImportance, compareContracts } from './contract-changes.ts';
import type { Uncompared } from './earlier-files.ts';
import { earlierSettings } from './earlier-settings.ts';
import { compareFindings } from './findings.ts';
import { pairWithBase } from './lint-base.ts';
import { compareRegistries } from './registry-changes.ts';
import { scopesOf } from './scope.ts';

/**
 * What a review found besides new findings: the changes, the number of fixed findings, and the files that it could not
 * compare.
 */
export interface Review {
  readonly changes: readonly Change[];
  readonly fixed: number;
  readonly uncompared: readonly Uncompared[];
  /** The base's version of each contract, by the file name that the changes use. */
  readonly earlier: ReadonlyMap<string, Overview | undefined>;
}

interface Reviewed {
  readonly run: Run;
  readonly fresh: readonly Finding[];
  readonly review: Review;
}

/** Runs a review: lints the working tree and the base, then compares their contracts, registries and findings. */
export async function compareWithBase(base: Base, configuration: Configuration): Promise<Reviewed> {
  const scopes = await scopesOf(requiredContracts(configuration), base);
  const targets = new Map<string, Target>();
  for (const target of scopes.flatMap((scope) => scope.targets))
    if (!targets.get(target.file)?.named) targets.set(target.file, target);
  const job = jobOf(configuration, [...targets.values()], { overviews: true });
  const settings = { ...job.settings, errorBodies: true };
  const run = await runJob({ ...job, settings });
  const formerly = earlierSettings(base, configuration);
  const { pairs, standard, presetChanges, uncompared } = await pairWithBase(
    base,
    scopes,
    formerly,
    run,
    configuration,
    settings,
  );

  const entriesOf = ({ registry, preset }: Standard) => registry && flatten(registry, preset);
  const heads = pairs.flatMap(({ head }) => head ?? []);
  const registries = [
    ...pairs.map(({ base, head }) => ({
      before: base?.overview?.registry,
      after: head?.overview?.registry,
      contracts: head?.overview ? [head.overview] : [],
    })),
    {
      before: entriesOf(standard),
      after: entriesOf(configuration.standard),
      contracts: heads.flatMap(({ overview, registryOrigin }) => (registryOrigin === 'given' && overview) || []),
    },
  ];
  const changes = [
    ...presetChanges,
    ...withRegistryAsCause(
      compareContracts(pairs),
      compareRegistries(registries),
      registries.map(({ after }) => after),
      configuration,
    ),
  ].sort(byImportance);
  const { fresh, fixed } = compareFindings(pairs, run.findings);
  const earlier = new Map(pairs.flatMap(({ base, head }) => (base ? [[(head ?? base).file, base.overview]] : [])));
  return { run, fresh, review: { changes, fixed, uncompared, earlier } };
}
