import type { Operation } from '../../../functions/contract/model.ts';
import type { Node, Source } from '../../../functions/document/node.ts';
import { describesBody } from '../../../functions/error-paths.ts';
import { toUpperSnake } from '../../../functions/registry/names.ts';
import { remember } from '../../../functions/remember.ts';
import { allOf } from '../../engine/edit-maker.ts';
import type { Fix } from '../../engine/finding.ts';
import { refTo } from '../../engine/refs.ts';
import { type Addition, titleSuffix } from './bodies.ts';
import { passesRulesUnder } from './check-response.ts';
import type { FixContext } from './context.ts';

/** The reason phrases of the statuses that a rule can report as missing. */
const PHRASES: Record<string, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
};

/**
 * Returns a function that plans the unsafe fix for a missing status. The fix adds a `$ref` to a response component, and
 * creates that component if the contract has no suitable one.
 */
export function statusAdder(context: FixContext): (operation: Operation, status: string) => Fix | undefined {
  const { contract, bodies } = context;
  const general = generalResponses(context);
  return (operation, status) => {
    const { source } = context.responsesOf(operation);
    const sharers = context.operationsSharingResponses(operation);
    const isBodiless = !describesBody(contract.preset.body) || sharers.every(({ method }) => method === 'HEAD');
    const response = isBodiless
      ? bodies.newResponse(status, phraseOf(status), source)
      : general(status, source, sharers);
    const edits = allOf(context.editsToAddResponse(operation, status, response), context.editsToProduceJson(operation));
    return edits && { title: `Add a ${status} response${titleSuffix(response.errors)}`, unsafe: true, edits };
  };
}

/**
 * Returns a function that finds or creates the error response for a status. Operations that get the same errors share
 * one component, named after the status (`NotFound`) or after its only specific reason (`LedgerNotFound`).
 */
function generalResponses(
  context: FixContext,
): (status: string, from: Source, operations: readonly Operation[]) => Addition {
  const { components, bodies, plausibility } = context;
  const candidates = new Map<string, Node[]>();
  const created = new Map<string, Addition>();
  return (status, from, operations) => {
    const $ref = context.sharedResponse(status, from, operations);
    if ($ref !== undefined) return { value: { $ref }, componentEdits: [], errors: [] };
    const key = `${status} ${from.uri}`;
    const existing = remember(candidates, key, () =>
      context.isCountOnly ? [] : reusableResponses(context, status, from),
    ).find((node) => plausibility.suits(node, operations));
    if (existing) return { value: { $ref: refTo(existing, from) }, componentEdits: [], errors: [] };
    const body = bodies.newBody(status, from, operations);
    return remember(created, key + titleSuffix(body.errors), () => {
      const section = components.sectionFor('responses', from);
      const responseIn = (source: Source) =>
        bodies.newResponse(status, phraseOf(status), source, bodies.newBody(status, source, operations));
      const draft = section && responseIn(section.source);
      const specific = draft?.errors.find((error) => !plausibility.isGeneral(error));
      const name = specific && draft?.errors.length === 1 ? componentNameOf(specific.label, status) : nameOf(status);
      const placed = draft && components.place(section, [name, `${name}Response`], draft, from);
      return placed ? { ...placed, errors: draft.errors } : responseIn(from);
    });
  };
}

function componentNameOf(label: string, status: string): string {
  const words =
    toUpperSnake(label)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const name = words.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join('');
  return /^[A-Z]/.test(name) ? name : nameOf(status) + name;
}

const phraseOf = (status: string) => PHRASES[status] as string;
const nameOf = (status: string) => phraseOf(status).replaceAll(' ', '');

/**
 * Returns the existing response components that can be reused for a status. Those named after it, such as `NotFound` or
 * `Error404`, come first. An otherwise named component is reused only if no other one fits, because several that fit
 * probably each describe a special case.
 */
function reusableResponses(context: FixContext, status: string, from: Source): Node[] {
  const { contract, components, shared, mayRefer } = context;
  const normalize = (name: string) => name.toLowerCase().replace(/error|response|http|status|[^a-z\d]/g, '');
  const isNamed = ({ key }: Node) =>
    [status, normalize(nameOf(status))].includes(normalize(String(key))) ||
    normalize(String(key)).replace(status, '') === normalize(nameOf(status));
  const fits = (node: Node) => {
    const response = contract.references.follow(node);
    return (
      mayRefer(from, node.source) &&
      shared.statusesOf(response).every((other) => other === status) &&
      passesRulesUnder(context, node, status)
    );
  };
  const all = components.named('responses', contract.root.source);
  const named = all.filter(isNamed).filter(fits);
  // If the preset has no error codes, only a component's name shows which status it is for.
  if (named.length > 0 || contract.preset.body.code === undefined) return named;
  const fitting = all.filter(fits);
  return fitting.length === 1 ? fitting : [];
}
