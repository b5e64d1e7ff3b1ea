import type { Operation } from '../../../functions/contract/model.ts';
import { type Node, type Source, slot } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import type { Mend } from '../../engine/finding.ts';
import { type Addition, listing } from './bodies.ts';
import type { Context } from './context.ts';
import { allOf } from './edit-maker.ts';
import { refTo } from './refs.ts';
import { passesAs } from './trial.ts';

/** The statuses that an operation can be found to lack. */
const PHRASES: Record<string, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
};

/** Gives an operation a status that it lacks, as a `$ref` to a general response, which is created if there is none. */
export function statusAdder(context: Context): (operation: Operation, status: string) => Mend | undefined {
  const { contract, editor } = context;
  const known = new Map<string, Addition & { title: string }>();
  return (operation, status) => {
    const map = contract.references.follow(slot(operation.node, 'responses'));
    const sharers = context.sharersOf(operation);
    const isBodiless = sharers.every(({ method }) => method === 'HEAD');
    const { value, needs, title } = remember(known, `${status} ${isBodiless} ${map.source.uri}`, () => {
      const response = isBodiless ? bodiless(context, status, map.source) : general(context, status, map.source);
      return { ...response, title: `Add a ${status} response${listing(response.errors)}` };
    });
    const added =
      map.value === undefined
        ? editor.add(operation.node, { responses: { [status]: value } })
        : editor.add(map, { [status]: value });
    const edits = allOf(added, needs, context.producingJson(operation));
    return edits && { title, unsafe: true, edits };
  };
}

function bodiless({ contract, bodies }: Context, status: string, from: Source): Addition {
  const headers = bodies.headers(contract.preset.requiredHeaders[status] ?? [], from);
  return { value: { description: PHRASES[status], ...headers }, needs: [], errors: [] };
}

function general(context: Context, status: string, from: Source): Addition {
  const { components } = context;
  const $ref = context.shared.response(status, from);
  if ($ref !== undefined) return { value: { $ref }, needs: [], errors: [] };
  const existing = !context.isRough && reusable(context, status, from);
  if (existing) return { value: { $ref: refTo(existing, from) }, needs: [], errors: [] };
  const home = components.homeFor('responses', from);
  const name = nameOf(status);
  const draft = home && whole(context, status, home.source);
  const placed = draft && components.place(home, [name, `${name}Response`], draft, from);
  return placed ? { ...placed, errors: draft.errors } : whole(context, status, from);
}

function whole({ contract, bodies }: Context, status: string, from: Source): Addition {
  const body = bodies.fresh(status, from);
  const delay = body.errors.some(({ isDelayed }) => isDelayed) ? ['Retry-After'] : [];
  const headers = bodies.headers([...(contract.preset.requiredHeaders[status] ?? []), ...delay], from);
  return { ...body, value: { description: PHRASES[status], ...headers, ...body.value } };
}

function nameOf(status: string): string {
  return (PHRASES[status] as string).replaceAll(' ', '');
}

/** A component that is named for the status, or else the only one that fits it. Of several, each speaks of its own case. */
function reusable(context: Context, status: string, from: Source): Node | undefined {
  const { contract, components, shared, mayRefer } = context;
  const plain = (name: string) => name.toLowerCase().replace(/error|response|http|status|[^a-z\d]/g, '');
  const isNamed = ({ key }: Node) =>
    [status, plain(nameOf(status))].includes(plain(String(key))) ||
    plain(String(key)).replace(status, '') === plain(nameOf(status));
  const fits = (node: Node) => {
    const response = contract.references.follow(node);
    return (
      mayRefer(from, node.source) &&
      shared.statusesOf(response).every((other) => other === status) &&
      passesAs(context, node, status)
    );
  };
  const all = components.named('responses', contract.root.source);
  const named = all.filter(isNamed).find(fits);
  // Where errors have no codes, only its name tells a response's status.
  if (named || contract.preset.body.code === undefined) return named;
  const fitting = all.filter(fits);
  return fitting.length === 1 ? fitting[0] : undefined;
}
