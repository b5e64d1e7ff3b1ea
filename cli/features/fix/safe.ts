import { isMapping, type Mapping, type Node } from '../../../functions/document/node.ts';
import type { Fault } from '../../../functions/finding.ts';
import type { Mend } from '../../engine/finding.ts';
import type { Context } from './context.ts';
import type { Edits } from './edit-maker.ts';

/** The mend of a fault that has one right answer. */
export function safeMend(
  { editor, shared, breaksExample }: Context,
  { remedy, at, subject, uses = [] }: Fault,
): Mend | undefined {
  const mend = (title: string, edits: Edits) => edits && { title, unsafe: false, edits };
  const add = (owner: Node, additions: Mapping) => (isMapping(owner.value) ? editor.add(owner, additions) : undefined);
  switch (remedy?.kind) {
    case 'add-status': {
      const operation = uses[0]?.operation.at as Node;
      const $ref = shared.response(remedy.status, operation.source);
      if ($ref === undefined) return undefined;
      return mend(
        `Add the shared ${remedy.status} response`,
        add(operation, { responses: { [remedy.status]: { $ref } } }),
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
