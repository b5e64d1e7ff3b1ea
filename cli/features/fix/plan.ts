import type { Contract, Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import { LimitError } from '../../../functions/document/limits.ts';
import type { Violation } from '../../../functions/violation.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Fix } from '../../engine/finding.ts';
import { statusAdder } from './add-status.ts';
import { addBody, addHeader, listErrors } from './add-to-response.ts';
import { FixContext, type PlanOptions } from './context.ts';
import { useMediaType } from './media-type.ts';
import { statusRemover } from './remove-status.ts';
import { safeFixer } from './safe.ts';

/** Returns a function that plans the fix that a violation requests: a safe one if possible, or else an unsafe one. */
export function planFixes(
  contract: Contract,
  files: ContractFiles,
  options: PlanOptions = {},
): (violation: Violation) => Fix | undefined {
  const context = new FixContext(contract, files, options);
  const { attacher } = context;
  const safeFix = safeFixer(context);
  const addStatus = statusAdder(context);
  const removeStatus = statusRemover(context);
  let isPastLimit = false;

  const unsafeFix = ({ fixRequest, usages: given = [] }: Violation): Fix | undefined => {
    const usages = given as readonly ResponseUsage[];
    switch (fixRequest?.kind) {
      case 'add-status': {
        const operation = usages[0]?.operation as Operation;
        return (
          attacher?.addStatus(operation, fixRequest.status, context.operationsSharingResponses(operation)) ??
          addStatus(operation, fixRequest.status)
        );
      }
      case 'remove-status':
        return removeStatus(usages[0] as ResponseUsage);
      case 'add-body':
        return attacher?.fillResponse(usages, 'guardia-error-body') ?? addBody(context, usages);
      case 'use-media-type':
        return useMediaType(context, usages);
      case 'list-errors':
        return attacher?.fillResponse(usages, 'guardia-error-listed') ?? listErrors(context, usages);
      case 'add-header':
        return addHeader(context, usages, fixRequest.name, 'guardia-headers-required');
      case 'recommend-header':
        return addHeader(context, usages, fixRequest.name, 'guardia-headers-recommended');
      default:
        return undefined;
    }
  };

  return (violation) => {
    try {
      return safeFix(violation) ?? (isPastLimit ? undefined : unsafeFix(violation));
    } catch (error) {
      // The search for an envelope reads schemas that no rule reads, and so can hit a limit that the lint did not. In
      // that case we stop planning unsafe fixes, and the lint goes on.
      if (!(error instanceof LimitError)) throw error;
      isPastLimit = true;
      return undefined;
    }
  };
}

/**
 * Like `planFixes`, but faster, for a run without `--unsafe-fixes`. Unsafe fixes are only counted, and have no edits.
 */
export function planSafeFixes(contract: Contract, files: ContractFiles): (violation: Violation) => Fix | undefined {
  const fixOf = planFixes(contract, files, { isCountOnly: true, protectsExamples: false });
  return (violation) => {
    const fix = fixOf(violation);
    return fix?.unsafe ? { ...fix, edits: [] } : fix;
  };
}
