import type { Operation, Use } from '../../../functions/contract/model.ts';
import { isMapping, type Mapping, type Node } from '../../../functions/document/node.ts';
import type { Fault } from '../../../functions/finding.ts';
import { errorsDocumented } from '../../../functions/rules/errors-documented.ts';
import type { Mend } from '../../engine/finding.ts';
import type { Context } from './context.ts';
import type { Edits } from './edit-maker.ts';
import { respellingCheck } from './respell.ts';

/** Plans the fix of a violation that has one right answer, if that changes nothing but error responses. */
export function safeFixer(context: Context): (fault: Fault) => Mend | undefined {
  const canRespell = respellingCheck(context);
  return (fault) => {
    if (fault.remedy?.kind === 'respell' && !canRespell(fault.subject, fault.remedy.text)) return undefined;
    const mend = onlyFix(context, fault);
    return mend?.edits.some((edit) => context.nonErrorUsage.isChangedBy(edit)) ? undefined : mend;
  };
}

function onlyFix(context: Context, { remedy, at, subject, uses = [] }: Fault): Mend | undefined {
  const { editor, shared, breaksExample } = context;
  const mend = (title: string, edits: Edits) => edits && { title, unsafe: false, edits };
  const add = (owner: Node, additions: Mapping) => (isMapping(owner.value) ? editor.add(owner, additions) : undefined);
  switch (remedy?.kind) {
    case 'add-status': {
      const { operation } = uses[0] as Use;
      const sharers = context.sharersOf(operation);
      if (sharers.length > 1 && !allLack(context, sharers, remedy.status)) return undefined;
      const $ref = context.sharedResponse(remedy.status, operation.at.source, sharers);
      if ($ref === undefined) return undefined;
      return mend(
        `Add the shared ${remedy.status} response`,
        add(operation.at, { responses: { [remedy.status]: { $ref } } }),
      );
    }
    case 'require': {
      const owner = at.key === 'required' && Array.isArray(at.value) ? (at.parent as Node) : at;
      if (breaksExample(owner, remedy.name)) return undefined;
      return mend(`Require "${remedy.name}"`, add(owner, { required: [remedy.name] }));
    }
    case 'add-header':
      // Under another status, the same response would promise a header that is never sent.
      if (shared.statusesOf(at).some((status) => !uses.some((use) => use.status === status))) return undefined;
      return mend(
        `Declare ${remedy.name}`,
        add(at, { headers: { [remedy.name]: shared.header(remedy.name, at.source) } }),
      );
    case 'respell':
      return mend(`Respell it as ${remedy.text}`, editor.respell(at, subject, remedy.text));
    default:
      return undefined;
  }
}

/** Operations that share a `responses` map all gain the status, so each of them must need it. */
function allLack({ contract }: Context, operations: readonly Operation[], status: string): boolean {
  const lacking = [...errorsDocumented({ ...contract, operations })].filter(({ subject }) => subject === status);
  return lacking.length === operations.length;
}
