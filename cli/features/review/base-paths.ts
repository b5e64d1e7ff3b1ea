import { withoutParameterNames } from '../../../functions/baseline/entry.ts';
import { series, shorten } from '../../../functions/text/wording.ts';
import type { OperationOverview } from '../../engine/overview.ts';
import type { Difference } from './change.ts';

/** Compares the base paths of two versions of an operation. Losing one is breaking, and gaining one is not. */
export function basePathChanges(old: OperationOverview, now: OperationOverview): Difference[] {
  if (!old.servers || !now.servers) return [];
  const [lost, gained] = [basePathsOnlyIn(old, now), basePathsOnlyIn(now, old)];
  const subject = lost[0] ?? gained[0];
  if (subject === undefined) return [];
  const action = lost.length === 0 ? 'added' : gained.length === 0 ? 'removed' : 'changed';
  const message =
    action === 'changed'
      ? `Base path changed from ${series(lost)} to ${series(gained)}`
      : `Base path ${series([...lost, ...gained])} ${action}`;
  return [{ kind: 'base-path', action, breaking: lost.length > 0, subject, message }];
}

/**
 * Returns the base paths that give `operation` a full path which `other` does not have. If both name a host, only that
 * host's servers count, so a staging server that stays at /v1 does not hide that production moved to /v2.
 */
function basePathsOnlyIn(operation: OperationOverview, other: OperationOverview): string[] {
  const fullPath = (basePath: string, { path }: OperationOverview) => withoutParameterNames(basePath + path);
  const hosts = new Set(other.servers?.map(({ host }) => host));
  const paths = new Set(other.servers?.map(({ basePath }) => fullPath(basePath, other)));
  const urls = new Set(other.servers?.map(({ host, basePath }) => host + fullPath(basePath, other)));
  const missing = (operation.servers ?? []).filter(({ host, basePath }) =>
    hosts.has(host) ? !urls.has(host + fullPath(basePath, operation)) : !paths.has(fullPath(basePath, operation)),
  );
  return [...new Set(missing.map(({ basePath }) => shorten(basePath || '/')))];
}
