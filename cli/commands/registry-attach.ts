import { changeAttached } from '../features/registry/attach/attach.ts';
import type { Reply } from '../features/reply.ts';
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
  readonly dryRun?: boolean;
}

/** Runs `registry attach` or `registry detach`. */
export async function registryAttach(
  action: 'attach' | 'detach',
  errors: readonly string[],
  flags: AttachFlags,
): Promise<Reply> {
  const selection = { names: flags.to ?? flags.from ?? [], tags: flags.tag ?? [], all: flags.all ?? false };
  const flag = action === 'attach' ? '--to' : '--from';
  if (errors.length === 0) throw new UserError(`name the errors to ${action}, by their codes or reasons.`);
  if (!selection.all && selection.names.length + selection.tags.length === 0)
    throw new UserError(`name the operations with ${flag}, --tag or --all, as in ${flag} "GET /orders".`);
  const configuration = await resolveConfiguration({ ...flags, contracts: flags.contract });
  return changeAttached(action, configuration, errors, selection, flags);
}
