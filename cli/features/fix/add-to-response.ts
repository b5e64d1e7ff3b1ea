// Unsafe fixes that add something to an existing response: a body, examples or a header.
import type { Response, ResponseUsage } from '../../../functions/contract/model.ts';
import {
  isMapping,
  type Mapping,
  member,
  type Node,
  pathOf,
  type Source,
  slot,
} from '../../../functions/document/node.ts';
import { refOf } from '../../../functions/document/references.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import type { RuleId } from '../../../functions/rule-id.ts';
import { allOf, type Edits } from '../../engine/edit-maker.ts';
import type { Edit, Fix } from '../../engine/finding.ts';
import { copyOfNode } from '../../engine/refs.ts';
import { editsToReach } from '../../engine/rewrite.ts';
import { type Addition, titleSuffix } from './bodies.ts';
import type { FixContext } from './context.ts';

/**
 * Builds what a response is missing. The usages all have one status, and `from` is the file that will hold the result.
 */
type AdditionPlanner = (usages: readonly ResponseUsage[], from: Source) => Addition | undefined;

const responseOf = (usages: readonly ResponseUsage[]) => (usages[0] as ResponseUsage).response as Response;

export function addBody(context: FixContext, usages: readonly ResponseUsage[]): Fix | undefined {
  const response = responseOf(usages);
  const produces = allOf(...usages.map(({ operation }) => context.editsToProduceJson(operation)));
  if (context.contract.version === 2 && response.content) {
    const edits = context.envelopes.conforms(response.content) ? produces : undefined;
    return (
      edits && {
        title: `Add ${context.contract.preset.body.mediaType ?? 'application/json'} to "produces"`,
        unsafe: true,
        edits,
      }
    );
  }
  const fix = addToResponse(context, 'guardia-error-body', 'Add an error body', usages, (statusUsages, from) =>
    context.bodies.schemaFor(response, statusUsages, from),
  );
  const edits = allOf(fix?.edits, produces);
  return fix && edits && { ...fix, edits };
}

export function listErrors(context: FixContext, usages: readonly ResponseUsage[]): Fix | undefined {
  const response = responseOf(usages);
  const { bodies, files } = context;
  return (
    addToResponse(context, 'guardia-error-listed', 'Add an example', usages, (statusUsages, from) =>
      bodies.examplesFor(response, statusUsages, from),
    ) ??
    addToResponse(context, 'guardia-error-listed', 'Add an enum', usages, (statusUsages, from) =>
      bodies.enumsFor(response, statusUsages, from, (schema) => copyOfNode(files, schema, from)),
    )
  );
}

export function addHeader(
  context: FixContext,
  usages: readonly ResponseUsage[],
  name: string,
  rule: RuleId,
): Fix | undefined {
  return addToResponse(context, rule, `Declare ${name}`, usages, (_usages, from) => ({
    value: context.bodies.headers([name], from),
    componentEdits: [],
    errors: [],
  }));
}

/**
 * Edits the response in place if it is used for only one status. A response that is shared by, say, 400 and 404 cannot
 * hold the errors of both, so each status that needs an addition gets its own copy.
 */
function addToResponse(
  context: FixContext,
  rule: RuleId,
  action: string,
  usages: readonly ResponseUsage[],
  planAddition: AdditionPlanner,
): Fix | undefined {
  const { contract, shared } = context;
  const { node, usages: allUsages } = responseOf(usages);
  if (!isMapping(node.value)) return undefined;
  if (shared.statusesOf(node).length === 1) {
    const addition = planAddition(usages, node.source);
    const edits = addition && allOf(editsToAdd(context, node, addition), addition.componentEdits);
    return edits && { title: action + titleSuffix(addition.errors), unsafe: true, edits };
  }
  const unwaived = usages.filter((usage) => !contract.waivers.waive(rule, [[usage]]));
  const byStatus = groupBy(unwaived, ({ status }) => status);
  // `default`, and a status under which the response is written inline, keep the original. The other statuses are
  // copied first, so that a later round can edit the original in place.
  const kept = ['default', ...allUsages.filter(({ layers }) => layers.length === 1).map(({ status }) => status)];
  const copied = (statuses: string[]) =>
    statuses.flatMap((status) => copyFor(context, byStatus.get(status) as ResponseUsage[], planAddition) ?? []);
  const others = copied([...byStatus.keys()].filter((status) => !kept.includes(status)));
  const edits = others.length > 0 ? others : copied([...byStatus.keys()].filter((status) => kept.includes(status)));
  return edits.length > 0
    ? { title: `${action}, in a copy of the response for each status`, unsafe: true, edits, copies: true }
    : undefined;
}

function editsToAdd({ editor, files }: FixContext, response: Node, addition: Addition): Edits {
  if (!addition.replacesSchemas) return editor.add(response, addition.value);
  const copy = copyOfNode(files, response, response.source, true);
  const value = copy && merged(copy, addition.value, true);
  return value ? editsToReach(files, response, value) : undefined;
}

/** Copies a shared response into a component such as `Error404`, adds to the copy, and points the usages at it. */
function copyFor(context: FixContext, usages: readonly ResponseUsage[], planAddition: AdditionPlanner): Edits {
  const { components, editor, mayRefer } = context;
  const { status } = usages[0] as ResponseUsage;
  const { node, usages: allUsages } = responseOf(usages);
  const isNamed = node.parent && allUsages.every(({ layers }) => layers.length > 1) && pathOf(node)[0] !== 'paths';
  const section =
    isNamed && editor.canEdit(node.parent) ? node.parent : components.sectionFor('responses', node.source);
  const addition = section && planAddition(usages, section.source);
  const copy = addition && copyOfNode(context.files, node, section.source);
  const value = copy && merged(copy, addition.value, addition.replacesSchemas);
  if (!value) return undefined;
  const base = isNamed ? String(node.key) : 'Error';
  const name = `${base}${/\d$/.test(base) ? '_' : ''}${status === 'default' ? 'Default' : status}`;
  const componentBySource = new Map<Source, ReturnType<typeof components.place>>();
  const edits = new Set<Edit>();
  for (const [holder] of usages.map(({ layers }) => layers as [Node])) {
    const { source } = holder;
    if (refOf(holder) === undefined || !mayRefer(source, section.source)) continue;
    const placed = remember(componentBySource, source, () =>
      components.place(section, [name], { value, componentEdits: addition.componentEdits, original: node }, source),
    );
    const pointed = placed && editor.set(slot(holder, '$ref'), placed.value.$ref);
    for (const edit of allOf(pointed, placed?.componentEdits) ?? []) edits.add(edit);
  }
  return [...edits];
}

/** Merges two mappings deeply. Returns undefined if a new mapping would have to merge into a `$ref`, list or scalar. */
function merged(old: unknown, added: Mapping, replacesSchemas = false): Mapping | undefined {
  if (old === undefined || old === null) return added;
  if (!isMapping(old) || typeof old.$ref === 'string') return undefined;
  const entries = Object.entries(added).map(([key, value]) => {
    const isMerged = isMapping(value) && !(replacesSchemas && key === 'schema');
    return [key, isMerged ? merged(member(old, key), value, replacesSchemas) : value] as const;
  });
  return entries.some(([, value]) => value === undefined) ? undefined : { ...old, ...Object.fromEntries(entries) };
}
