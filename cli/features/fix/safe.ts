import type { Operation, Usage } from '../../../functions/contract/model.ts';
import { isMapping, type Mapping, type Node } from '../../../functions/document/node.ts';
import { errorsDocumented } from '../../../functions/rules/errors-documented.ts';
import type { Violation } from '../../../functions/violation.ts';
import type { Edits } from '../../engine/edit-maker.ts';
import type { Fix } from '../../engine/finding.ts';
import type { FixContext } from './context.ts';
import { respellingCheck } from './respell.ts';

/**
 * Returns a function that plans a safe fix. A fix is safe if it is the only correct one, and it changes nothing but
 * error responses.
 */
export function safeFixer(context: FixContext): (violation: Violation) => Fix | undefined {
  const canRespell = respellingCheck(context);
  return (violation) => {
    if (violation.fixRequest?.kind === 'respell' && !canRespell(violation.subject, violation.fixRequest.text))
      return undefined;
    const fix = unambiguousFix(context, violation);
    return fix?.edits.some((edit) => context.nonErrorUsage.isChangedBy(edit)) ? undefined : fix;
  };
}

function unambiguousFix(context: FixContext, { fixRequest, at, subject, usages = [] }: Violation): Fix | undefined {
  const { editor, shared, breaksExample } = context;
  const fix = (title: string, edits: Edits) => edits && { title, unsafe: false, edits };
  const add = (owner: Node, additions: Mapping) => (isMapping(owner.value) ? editor.add(owner, additions) : undefined);
  switch (fixRequest?.kind) {
    case 'add-status': {
      const { operation } = usages[0] as Usage;
      const sharers = context.operationsSharingResponses(operation);
      if (sharers.length > 1 && !allLack(context, sharers, fixRequest.status)) return undefined;
      const $ref = context.sharedResponse(fixRequest.status, operation.at.source, sharers);
      if ($ref === undefined) return undefined;
      return fix(
        `Add the shared ${fixRequest.status} response`,
        add(operation.at, { responses: { [fixRequest.status]: { $ref } } }),
      );
    }
    case 'require': {
      const owner = at.key === 'required' && Array.isArray(at.value) ? (at.parent as Node) : at;
      if (breaksExample(owner, fixRequest.name)) return undefined;
      return fix(`Require "${fixRequest.name}"`, add(owner, { required: [fixRequest.name] }));
    }
    case 'add-header':
      // If another status shares this response, it would gain a header that the API does not send with that status.
      if (shared.statusesOf(at).some((status) => !usages.some((usage) => usage.status === status))) return undefined;
      return fix(
        `Declare ${fixRequest.name}`,
        add(at, { headers: { [fixRequest.name]: shared.header(fixRequest.name, at.source) } }),
      );
    case 'respell':
      return fix(`Respell it as ${fixRequest.text}`, editor.respell(at, subject, fixRequest.text));
    default:
      return undefined;
  }
}

/** Whether every operation is missing the status. They share one `responses` map, so all of them would gain it. */
function allLack({ contract }: FixContext, operations: readonly Operation[], status: string): boolean {
  const lacking = [...errorsDocumented({ ...contract, operations })].filter(({ subject }) => subject === status);
  return lacking.length === operations.length;
}
