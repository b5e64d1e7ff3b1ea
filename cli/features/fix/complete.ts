import type { Answer, Response } from '../../../functions/contract/model.ts';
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
import { remember } from '../../../functions/remember.ts';
import type { Edit, Mend } from '../../engine/finding.ts';
import { exactCopy } from '../../files/edit/copy.ts';
import { type Addition, listing } from './bodies.ts';
import type { Context } from './context.ts';
import { allOf, type Edits } from './edit-maker.ts';
import { movedTo } from './refs.ts';

/** What a response lacks, for the uses of one status, as the file `from` writes it. */
type Lack = (uses: readonly Answer[], from: Source) => Addition | undefined;

const responseOf = (uses: readonly Answer[]) => (uses[0] as Answer).response as Response;

export function addBody(context: Context, uses: readonly Answer[]): Mend | undefined {
  const response = responseOf(uses);
  const produces = allOf(...uses.map(({ operation }) => context.producingJson(operation)));
  if (context.contract.version === 2 && response.content) {
    const edits = context.envelopes.conforms(response.content) ? produces : undefined;
    return edits && { title: 'Add application/json to "produces"', unsafe: true, edits };
  }
  const mend = complete(context, 'guardia-error-body', 'Add an error body', uses, (some, from) =>
    context.bodies.schemaFor(response, some, from),
  );
  const edits = allOf(mend?.edits, produces);
  return mend && edits && { ...mend, edits };
}

export function listErrors(context: Context, uses: readonly Answer[]): Mend | undefined {
  const response = responseOf(uses);
  return complete(context, 'guardia-error-listed', 'Add an example', uses, (some, from) =>
    context.bodies.examplesFor(response, some, from),
  );
}

export function addHeader(context: Context, uses: readonly Answer[], name: string, rule: string): Mend | undefined {
  return complete(context, rule, `Declare ${name}`, uses, (_some, from) => ({
    value: context.bodies.headers([name], from),
    needs: [],
    errors: [],
  }));
}

/** Adds to the response itself if it serves one status. Otherwise each status that lacks something gets a copy. */
function complete(
  context: Context,
  rule: string,
  action: string,
  uses: readonly Answer[],
  lack: Lack,
): Mend | undefined {
  const { contract, shared, editor } = context;
  const { node, answers } = responseOf(uses);
  if (!isMapping(node.value)) return undefined;
  if (shared.statusesOf(node).length === 1) {
    const addition = lack(uses, node.source);
    const edits = addition && allOf(editor.add(node, addition.value), addition.needs);
    return edits && { title: action + listing(addition.errors), unsafe: true, edits };
  }
  const byStatus = new Map<string, Answer[]>();
  for (const use of uses)
    if (!contract.waivers.waive(rule, [[use]])) remember(byStatus, use.status, () => []).push(use);
  // The original stays with `default`, or with the status that it is written under, and is completed once it is alone.
  const kept = ['default', ...answers.filter(({ layers }) => layers.length === 1).map(({ status }) => status)];
  const copied = (statuses: string[]) =>
    statuses.flatMap((status) => copyFor(context, byStatus.get(status) as Answer[], lack) ?? []);
  const others = copied([...byStatus.keys()].filter((status) => !kept.includes(status)));
  const edits = others.length > 0 ? others : copied([...byStatus.keys()].filter((status) => kept.includes(status)));
  return edits.length > 0
    ? { title: `${action}, in a copy of the response for each status`, unsafe: true, edits, copies: true }
    : undefined;
}

function copyFor(context: Context, uses: readonly Answer[], lack: Lack): Edits {
  const { components, editor, files, mayRefer } = context;
  const { status } = uses[0] as Answer;
  const { node, answers } = responseOf(uses);
  const isNamed = node.parent && answers.every(({ layers }) => layers.length > 1) && pathOf(node)[0] !== 'paths';
  const home = isNamed && editor.canEdit(node.parent) ? node.parent : components.homeFor('responses', node.source);
  const addition = home && canCopy(node, home.source) && lack(uses, home.source);
  const copy = addition && exactCopy(node, files.of(node.source), files.of(home.source).syntax);
  const value = addition && isMapping(copy) && merged(movedTo({ ...node, value: copy }, home.source), addition.value);
  if (!value) return undefined;
  const base = isNamed ? String(node.key) : 'Error';
  const name = `${base}${/\d$/.test(base) ? '_' : ''}${status === 'default' ? 'Default' : status}`;
  const places = new Map<Source, ReturnType<typeof components.place>>();
  const edits = new Set<Edit>();
  for (const [holder] of uses.map(({ layers }) => layers as [Node])) {
    const { source } = holder;
    if (refOf(holder) === undefined || !mayRefer(source, home.source)) continue;
    const placed = remember(places, source, () =>
      components.place(home, [name], { value, needs: addition.needs, original: node }, source),
    );
    const pointed = placed && editor.set(slot(holder, '$ref'), placed.value.$ref);
    for (const edit of allOf(pointed, placed?.needs) ?? []) edits.add(edit);
  }
  return [...edits];
}

/** A schema's own name may stand only once, and a discriminator's references are not moved. */
function canCopy({ value, source }: Node, to: Source): boolean {
  const text = JSON.stringify(value);
  return !/"\$(?:id|anchor|dynamicAnchor)":/.test(text) && (source === to || !text.includes('"discriminator":'));
}

/** Undefined if an addition would go behind a `$ref`, or replace something. */
function merged(old: unknown, added: Mapping): Mapping | undefined {
  if (old === undefined || old === null) return added;
  if (!isMapping(old) || typeof old.$ref === 'string') return undefined;
  const entries = Object.entries(added).map(
    ([key, value]) => [key, isMapping(value) ? merged(member(old, key), value) : value] as const,
  );
  return entries.some(([, value]) => value === undefined) ? undefined : { ...old, ...Object.fromEntries(entries) };
}
