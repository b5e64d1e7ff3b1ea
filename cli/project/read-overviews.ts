import { count } from '../../functions/text/wording.ts';
import { type Finding, isBlocking } from '../engine/finding.ts';
import type { Overview } from '../engine/overview.ts';
import { requireContracts, runJob } from '../engine/run.ts';
import { discover } from '../files/discover.ts';
import { locationOf, UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { type Configuration, jobOf, namesContracts } from './configuration.ts';
import { requireCodes } from './registry.ts';

const REGISTRY_RULE = 'guardia-registry-valid';

/**
 * Reads the errors that contracts declare. If any part is unreadable the result would be incomplete, so that is a user
 * error. With `errorsOnly`, a broken `$ref` that hides no error is only noted.
 */
export async function readOverviews(
  contracts: readonly string[],
  configuration: Configuration,
  { errorsOnly = false, workspace = disk } = {},
): Promise<{ overviews: Overview[]; notes: string[] }> {
  requireCodes(configuration.preset);
  const discovery = await discover(contracts);
  // The team's ruleset is left out, so that it cannot turn off the findings that are looked for below.
  const job = jobOf(configuration, discovery.targets, { overviews: true });
  const run = await runJob({
    ...job,
    workspace,
    settings: { ...job.settings, onlyRules: [REGISTRY_RULE] },
    team: undefined,
  });
  if (namesContracts(configuration)) requireContracts(discovery, run);
  // A shared file's reference may hide errors from only one contract, so each contract's own findings are checked.
  const findings = [...run.findings, ...run.contracts.flatMap((contract) => contract.findings)];
  const isHarmless = ({ hidesNoError }: Finding) => errorsOnly && hidesNoError;
  const unread = findings.find(
    (finding) => (isBlocking(finding) && !isHarmless(finding)) || finding.code === REGISTRY_RULE,
  );
  if (unread) throw new UserError({ at: locationOf(unread.source, unread.range.start), message: unread.message });
  const overviews = run.contracts.flatMap(({ overview }) => overview ?? []);
  if (run.contracts.some(({ overview, registryOrigin }) => registryOrigin === 'contract' && !overview?.registry))
    throw new UserError("a contract's x-known-errors is not a valid registry. Lint it to see why.");
  // Prefer contracts with operations. A file of shared components often has an `openapi` version but links no registry.
  const withOperations = overviews.filter(({ operations }) => operations.length > 0);
  const skipped = run.findings.filter(isHarmless).length;
  return {
    overviews: withOperations.length > 0 ? withOperations : overviews,
    notes: [
      ...run.contracts.flatMap(({ notes }) => notes),
      ...(skipped > 0
        ? [`Skipped ${count(skipped, 'broken $ref')} that no error response uses. Run "lint" to see where.`]
        : []),
    ],
  };
}
