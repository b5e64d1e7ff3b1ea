import { changeAttached } from '../features/registry/attach/attach.ts';
import { attachDeclared } from '../features/registry/attach-declared/attach-declared.ts';
import type { CompareBodies } from '../features/registry/attach-declared/verify.ts';
import type { Reply } from '../features/reply.ts';
import { BodyComparison } from '../features/review/body-changes.ts';
import { UserError } from '../files/user-error.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';

interface AttachFlags extends ConfigurationOptions {
  readonly to?: readonly string[];
  readonly from?: readonly string[];
  readonly tag?: readonly string[];
  readonly all?: boolean;
  readonly contract?: readonly string[];
  readonly status?: string;
  readonly code?: string;
  readonly declared?: boolean;
  readonly dryRun?: boolean;
}

const compareBodies: CompareBodies = (before, after) => new BodyComparison(before, after);

/** Runs `registry attach` or `registry detach`. */
export async function registryAttach(
  action: 'attach' | 'detach',
  errors: readonly string[],
  flags: AttachFlags,
): Promise<Reply> {
  if (flags.declared) return registryAttachDeclared(errors, flags);
  const selection = { names: flags.to ?? flags.from ?? [], tags: flags.tag ?? [], all: flags.all ?? false };
  const flag = action === 'attach' ? '--to' : '--from';
  if (errors.length === 0) throw new UserError(`name the errors to ${action}, by their codes or reasons.`);
  if (!selection.all && selection.names.length + selection.tags.length === 0)
    throw new UserError(`name the operations with ${flag}, --tag or --all, as in ${flag} "GET /orders".`);
  const configuration = await resolveConfiguration({ ...flags, contracts: flags.contract });
  return changeAttached(action, configuration, errors, selection, flags, compareBodies);
}

/** Runs `registry attach --declared`, which checks its result with the comparison that `review` makes. */
async function registryAttachDeclared(errors: readonly string[], flags: AttachFlags): Promise<Reply> {
  if (errors.length > 0 || flags.to?.length || flags.tag?.length || flags.all || flags.status || flags.code)
    throw new UserError(
      '--declared converts whole contracts, so it takes no errors, operations or status. Name a contract with --contract.',
    );
  const configuration = await resolveConfiguration({ ...flags, contracts: flags.contract });
  return attachDeclared(configuration, compareBodies, flags.dryRun ?? false);
}
