import type { Answer, Contract, Operation } from '../../../functions/contract/model.ts';
import { LimitError } from '../../../functions/document/limits.ts';
import type { Fault } from '../../../functions/finding.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Mend } from '../../engine/finding.ts';
import { statusAdder } from './add-status.ts';
import { addBody, addHeader, listErrors } from './complete.ts';
import { Context, type PlanOptions } from './context.ts';
import { statusRemover } from './remove-status.ts';
import { safeFixer } from './safe.ts';

/** Turns a rule's remedy into a mend: the safe one if there is one, or else an unsafe one. */
export function planMends(
  contract: Contract,
  files: ContractFiles,
  options: PlanOptions = {},
): (fault: Fault) => Mend | undefined {
  const context = new Context(contract, files, options);
  const safeMend = safeFixer(context);
  const addStatus = statusAdder(context);
  const removeStatus = statusRemover(context);
  let isPastLimit = false;

  const unsafeMend = ({ remedy, uses = [] }: Fault): Mend | undefined => {
    const answers = uses as readonly Answer[];
    switch (remedy?.kind) {
      case 'add-status':
        return addStatus(uses[0]?.operation as Operation, remedy.status);
      case 'remove-status':
        return removeStatus(answers[0] as Answer);
      case 'add-body':
        return addBody(context, answers);
      case 'list-errors':
        return listErrors(context, answers);
      case 'add-header':
        return addHeader(context, answers, remedy.name, 'guardia-headers-required');
      case 'recommend-header':
        return addHeader(context, answers, remedy.name, 'guardia-headers-recommended');
      default:
        return undefined;
    }
  };

  return (fault) => {
    try {
      return safeMend(fault) ?? (isPastLimit ? undefined : unsafeMend(fault));
    } catch (error) {
      // Looking for an envelope reads schemas that no rule does, which must not cost the lint its verdict.
      if (!(error instanceof LimitError)) throw error;
      isPastLimit = true;
      return undefined;
    }
  };
}

/** For a run that only counts the unsafe mends: they come without their edits. The safe ones are whole. */
export function planSafeMends(contract: Contract, files: ContractFiles): (fault: Fault) => Mend | undefined {
  const mendOf = planMends(contract, files, { isRough: true, sparesExamples: false });
  return (fault) => {
    const mend = mendOf(fault);
    return mend?.unsafe ? { ...mend, edits: [] } : mend;
  };
}
