import { isDeepStrictEqual } from 'node:util';
import { declarationsOf, listedErrors } from '../../../../functions/contract/declared-errors.ts';
import { errorsIn } from '../../../../functions/contract/examples.ts';
import type { Body, Contract, Response } from '../../../../functions/contract/model.ts';
import {
  addressOf,
  child,
  isText,
  keysOf,
  type Mapping,
  member,
  type Node,
  pathOf,
  slot,
} from '../../../../functions/document/node.ts';
import { fieldPath, valuesOfField } from '../../../../functions/error-paths.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { series, shorten } from '../../../../functions/text/wording.ts';
import type { ContractFiles } from '../../../engine/files.ts';
import type { Edit } from '../../../engine/finding.ts';
import { fileRef } from '../../../engine/refs.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { refsInto } from '../../../project/components/components.ts';
import { type AttachProject, whyUneditable } from '../attach/project.ts';

/** The edits that turn one response into references. */
export interface Conversion {
  readonly entries: readonly EntryName[];
  /** The bodies that it replaces. */
  readonly bodies: readonly Body[];
  /** The members that it deletes or overwrites. */
  readonly replaced: readonly Node[];
  readonly edits: readonly Edit[];
}

export interface Planning {
  readonly contract: Contract;
  readonly files: ContractFiles;
  readonly project: AttachProject;
}

const BODY_KEYS = ['schema', 'example', 'examples'];

export function nameOf({ code, reason }: Partial<EntryName>): string {
  return [code, reason].filter((name) => name !== undefined).join('/');
}

/** Whether all errors that a response declares are written in the components file. */
export function isAttached(response: Response, componentsFile: string): boolean {
  const values = declarationsOf(response).flatMap((declaration) => declaration.values);
  return values.length > 0 && values.every(({ at }) => at.source.uri === componentsFile);
}

/** Returns the edits for a response, or the reason why it must stay. `verify.ts` checks what the edits lead to. */
export function planConversion(response: Response, { contract, files, project }: Planning): Conversion | string {
  const { components, configuration, sharing } = project;
  const { node, usages, errorUsages } = response;
  if (contract.version === 2) return 'The components are OpenAPI 3, and this contract is Swagger 2.0.';
  const readOnly = whyUneditable(node.source.uri, configuration);
  if (readOnly) return `${readOnly}.`;
  if (response.hasHiddenBody || response.hasHiddenDeclaration) return 'A broken $ref hides a part of it.';
  if (response.unread.size > 0) return `It may declare errors in ${series([...response.unread])}.`;
  const other = usages.find(({ status }) => !errorUsages.some((usage) => usage.status === status));
  if (other) return `It is also the ${other.status} response of ${other.operation.name}.`;
  const entries = entriesOf(response, contract);
  if (typeof entries === 'string') return entries;

  const bodies = response.bodies.filter((body) => namesIn(body, contract).size > 0);
  const names = entries.flatMap(({ code, reason }) => (reason === undefined ? [code] : [code, reason]));
  if (bodies.length > 1 && !bodies.every((body) => names.every((name) => namesIn(body, contract).has(name))))
    return 'Its media types declare different errors.';
  const places = bodies.length > 0 ? bodies : response.bodies.length === 1 ? response.bodies : [];
  if (places.length === 0) return 'It is not clear which of its media types holds the errors.';

  const statuses = [...new Set(errorUsages.map(({ status }) => status))];
  for (const status of statuses) {
    const unfit = entries.find((entry) => !components.namesOf(entry, status));
    if (!unfit) continue;
    return components.namesOf(unfit)
      ? `The registry does not allow ${nameOf(unfit)} under ${status}.`
      : `It lists ${nameOf(unfit)} without a reason, and the components need one.`;
  }
  const file = node.source.uri;
  const refTo = refsInto(fileRef(project.file, node.source));
  const [content, ...contents] = statuses.map(
    (status) => components.expandedResponseFor(entries, status, refTo).content,
  );
  if (contents.some((one) => !isDeepStrictEqual(one, content)))
    return `It is shared by ${series(statuses)}, and the registry has a different body for each.`;
  const whole = components.responseFor(entries, statuses[0] as string, refTo);
  const isWhole =
    statuses.length === 1 &&
    '$ref' in whole &&
    saysNoMore(node, components.responseFor(entries, statuses[0] as string));

  const edits: Edit[] = [];
  const replaced: Node[] = [];
  for (const body of places) {
    if (addressOf(body.node) !== addressOf(slot(slot(node, 'content'), body.mediaType)))
      return 'Its body is shared through a YAML alias or a $ref. Share the whole response instead.';
    const [holder, keys] = isWhole ? [node, keysOf(node)] : [body.node, BODY_KEYS];
    const value = isWhole ? whole : member(content, components.mediaType);
    const removed = keys.map((key) => slot(holder, key)).filter((old) => old.value !== undefined);
    replaced.push(...removed);
    edits.push(...removed.map((old) => ({ file, path: pathOf(old), remove: true as const })));
    edits.push({ file, path: pathOf(holder), value });
  }
  if (replaced.some((old) => sharing.isReferredTo(old)))
    return 'A $ref elsewhere points into its body. Move that part to "components" first.';
  if (replaced.some((old) => hasComment(old, files.of(old.source))))
    return 'Its schema or examples have a comment, which would be lost.';
  return { entries, bodies: places, replaced, edits };
}

/** Returns the entries that a response lists, or the reason why they are not all known. */
function entriesOf(response: Response, contract: Contract): EntryName[] | string {
  const [listed = [], ...others] = response.errorUsages.map(({ status }) =>
    listedErrors(response.declarations.get(status) ?? [], contract),
  );
  if (others.some((errors) => errors.map(nameOf).join() !== listed.map(nameOf).join()))
    return 'Several statuses share it, and it does not list the same errors for each.';
  if (listed.length === 0) return 'It does not say which errors it returns. Attach them by name.';
  const unknown = listed.filter(({ code, reason }) => code === undefined || !contract.registry?.entryOf(code, reason));
  if (unknown.length === 0) return listed as EntryName[];
  return `The registry lacks ${series(
    unknown.map((error) => shorten(nameOf(error), 120)),
    'and',
    3,
  )}.`;
}

/** Returns the codes and reasons in a body's enums and examples. */
function namesIn({ schema, examples }: Body, { preset: { body } }: Contract): Set<string> {
  const errors = examples.flatMap((example) => errorsIn(example, body));
  const fields = [body.code, body.reason].filter((field) => field !== undefined);
  return new Set(
    fields.flatMap((field) => [
      ...[...(schema?.item.at(fieldPath(body, field)).values ?? [])]
        .filter((value) => typeof value !== 'object')
        .map(String),
      ...errors.flatMap((error) => valuesOfField(error, body, field).map(({ text }) => text)),
    ]),
  );
}

/** Whether a written response has nothing outside its schema and examples that the registry's response lacks. */
function saysNoMore(written: Node, response: Mapping): boolean {
  const content = child(written, 'content');
  const [mediaType = '', ...others] = keysOf(content);
  const description = member(written.value, 'description');
  return (
    keysOf(written).every((key) => key === 'description' || key === 'content') &&
    response.headers === undefined &&
    (!isText(description) || description === response.description) &&
    others.length === 0 &&
    member(response.content, mediaType) !== undefined &&
    keysOf(child(content, mediaType)).every((key) => BODY_KEYS.includes(key))
  );
}

/** Whether there is a YAML comment inside a member, or at the end of its last line. */
function hasComment(node: Node, { outline, decoded: { text } }: ParsedFile): boolean {
  const { keyStart, end } = outline.closest(pathOf(node));
  const lineEnd = text.indexOf('\n', end - 1);
  const written = text.slice(keyStart, lineEnd < 0 ? undefined : lineEnd);
  const data = JSON.stringify(node.value);
  // "#" also occurs in strings, such as "Order #5", and then the data has it too.
  const marksIn = (part: string) => part.split('#').length - 1;
  return !/^\s*[{[]/.test(text) && /\s#/.test(written) && marksIn(written) > marksIn(data);
}
