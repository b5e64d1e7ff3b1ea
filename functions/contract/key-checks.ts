// Checks for single keys. Each recognises a typo or a wrong indent that would hide a path, an operation or a response
// from the rules, and returns a message that says how to fix it. misplaced-keys.ts applies them.
import { isOperationKey, METHODS, PATH_MAPS, ROOT_FIELDS } from '../document/fields.ts';
import { isMapping, type Mapping, member, type Node } from '../document/node.ts';
import type { Version } from '../document/version.ts';
import { isStatusKey } from '../status.ts';
import { asSeen, invisibleIn } from '../text/invisible.ts';
import { nearest } from '../text/nearest.ts';
import { quote } from '../text/wording.ts';

/** Checks one member of `holder`. Returns a message if the member is misspelt or misplaced, and otherwise undefined. */
export type KeyCheck = (key: string, value: unknown, holder: Node) => string | undefined;

/** The common keys of an operation, which we skip to save time. */
const OPERATION_FIELDS = new Set('responses parameters requestBody summary description operationId tags'.split(' '));
const PATH_MAP_KEY = /^(?:paths?|x-ms-paths|webhooks)$/i;

function isOperation(value: unknown): boolean {
  const responses = member(value, 'responses');
  return isMapping(responses) && Object.keys(responses).some((key) => isStatusKey(key) || key === '$ref');
}

function isMethod(key: string): boolean {
  return isOperationKey(key.toLowerCase()) || key === 'query';
}

function isPath(key: string, value: unknown): boolean {
  if (!key.startsWith('/') || !isMapping(value)) return false;
  return Object.keys(value).some((name) => name === '$ref' || (isMethod(name) && isMapping(value[name])));
}

function someMember(value: unknown, test: (key: string, value: unknown) => boolean): boolean {
  return isMapping(value) && Object.entries(value).some(([key, inner]) => test(key, inner));
}

function holdsOperation(value: unknown): boolean {
  return someMember(value, (key, inner) => isMethod(key) && isOperation(inner));
}

function describeLocation({ parent, key }: Node): string {
  if (!parent) return 'at the top level';
  return typeof key === 'number' ? `in an element of ${quote(String(parent.key))}` : `under ${quote(key)}`;
}

/**
 * Finds invisible characters in a key. YAML only indents with plain spaces, so a no-break space becomes part of the
 * key.
 */
export function invisibleCharacter(key: string): string | undefined {
  if (/^[!-~]+$/.test(key)) return undefined;
  const first = invisibleIn(/^\s*.?/u.exec(key)?.[0] ?? '');
  if (first)
    return `This key begins with ${first}, which YAML does not treat as an indent, so it is not read. Use plain spaces only.`;
  const inside = /^[a-z]+$/.test(asSeen(key)) && invisibleIn(key);
  return inside ? `This key contains ${inside}, so it is not read. Remove that character.` : undefined;
}

/** A quick test that is true for every key that `misplaced`, `overIndented` or `overIndentedResponse` could report. */
export function mayBeMisplaced(key: string): boolean {
  return key.startsWith('/') || key === 'responses' || isMethod(key) || isStatusKey(key) || PATH_MAP_KEY.test(key);
}

/** Finds a path outside `paths`, or an operation outside a path item. */
export function misplaced(key: string, value: unknown, holder: Node): string | undefined {
  if (key.startsWith('/') && (isPath(key, value) || !holder.parent))
    return `The path ${quote(key)} is ${describeLocation(holder)}, so its operations are not read. Indent it one level under "paths".`;
  if (isMethod(key) && (isOperation(value) || (!holder.parent && isMapping(value))))
    return `The operation ${quote(key)} is ${describeLocation(holder)}, so it is not read. Indent it one level under its path.`;
  return undefined;
}

/** Finds a `paths` or `webhooks` section that is not at the top level. */
export function overIndented(key: string, value: Mapping, holder: Node): string | undefined {
  if (PATH_MAP_KEY.test(key) && someMember(value, (name, item) => isPath(name, item) || holdsOperation(item)))
    return `${quote(key)} is ${describeLocation(holder)}, so its operations are not read. Move it to the top level, with no indent.`;
  return undefined;
}

/** Finds a `responses` map or a response that is nested too deeply inside a path item. */
export function overIndentedResponse(key: string, value: unknown, holder: Node): string | undefined {
  if (key === 'responses') return isOperation(holder.value) ? misplacedResponses(holder) : undefined;
  const named = typeof holder.key === 'number' ? holder.parent : holder;
  if (named?.key === 'responses' || Array.isArray(value)) return undefined;
  // In other locations, `default` is a schema keyword or a name that the author chose.
  const mayBeDefault = holder.parent?.key === 'responses' || holder.key === 'requestBody' || holder.key === 'content';
  return key !== 'default' || mayBeDefault ? misplacedStatus(key, value, holder) : undefined;
}

function misplacedResponses(holder: Node): string {
  return `"responses" is ${describeLocation(holder)}, so it is not read. Indent it one level under its method, such as "get".`;
}

function misplacedStatus(key: string, value: unknown, holder: Node): string | undefined {
  if (!isStatusKey(key) || (key === 'default' && typeof value !== 'object')) return undefined;
  return `The response ${quote(key)} is ${describeLocation(holder)}, so it is not read. Indent it one level under "responses".`;
}

function misspelt(key: string, right: string, what: string): string {
  return `OpenAPI does not read ${quote(key)} as ${what}. Write "${right}".`;
}

function isTypoOf(key: string, right: string): boolean {
  return key !== right && nearest(asSeen(key), [right]) !== undefined;
}

/** Checks a top-level key, such as `path` written for `paths`. */
export function misplacedInRoot(key: string, value: unknown, root: Node, version: Version): string | undefined {
  if (key !== 'default' && isStatusKey(key)) return misplacedStatus(key, value, root);
  if (PATH_MAPS.includes(key) || value === null) return undefined;
  if (isTypoOf(key, 'paths') && typeof value === 'object') return misspelt(key, 'paths', 'the paths');
  if (asSeen(key) === 'paths') return misspelt(key, 'paths', 'the paths');
  if (nearest(asSeen(key), ['webhooks']) && someMember(value, (_name, item) => holdsOperation(item))) {
    if (key !== 'webhooks') return misspelt(key, 'webhooks', 'the webhooks');
    return 'OpenAPI has "webhooks" only from 3.1 on, so these are not read. Raise the version, or write "x-webhooks".';
  }
  if (!ROOT_FIELDS.has(key) && someMember(value, isPath)) return misspelt(key, 'paths', 'the paths');
  if (holdsOperation(value) && !ROOT_FIELDS.has(key))
    return `The operations under ${quote(key)} are not read. Start the path with "/", and indent it one level under "paths".`;
  const isOfOperation = key === 'responses' && version >= 3 && isOperation({ responses: value });
  return isOfOperation
    ? '"responses" is at the top level, so it is not read. Indent it one level under its method, or under "components".'
    : undefined;
}

/** Checks a key of `webhooks`, `x-ms-paths` or a callback. These keys need not start with a slash. */
export const inOtherPathMap: KeyCheck = (key, value, holder) =>
  invisibleCharacter(key) ?? (isMethod(key) ? misplaced(key, value, holder) : undefined);

export const inPaths: KeyCheck = (key, value, holder) => {
  if (key.startsWith('/')) return undefined;
  if (key === 'responses') return misplacedResponses(holder);
  const problem = invisibleCharacter(key) ?? misplaced(key, value, holder) ?? misplacedStatus(key, value, holder);
  if (problem) return problem;
  if (isMethod(key) && !holdsOperation(value))
    return `The operation ${quote(key)} is under "paths", so it is not read. Indent it one level under its path.`;
  return someMember(value, isMethod)
    ? `A path starts with "/", and tools ignore one that does not. Write ${quote(`/${key.trim().replace(/^\/+/, '')}`)}.`
    : `${quote(key)} is not a path, so nothing in it is read. Start it with "/", or correct its indent.`;
};

export function inPathItem(version: Version): KeyCheck {
  return (key, value, holder) => {
    if (isOperationKey(key)) return undefined;
    if (key === 'query' || key === 'additionalOperations') {
      return version >= 3.2 || !isMapping(value)
        ? undefined
        : `OpenAPI has "${key}" only from 3.2 on, so this is not read. Raise the version, or write "x-${key}".`;
    }
    if (key === 'responses') return misplacedResponses(holder);
    const problem = invisibleCharacter(key) ?? misplacedStatus(key, value, holder);
    if (problem || key.startsWith('/')) return problem ?? misplaced(key, value, holder);
    const methods = version >= 3.2 ? [...METHODS, 'query', 'additionalOperations'] : [...METHODS];
    const intended = methods.find((method) => method.toLowerCase() === asSeen(key));
    if (intended) return `OpenAPI does not read this as an operation. Write "${intended}".`;
    if (holdsOperation(value))
      return `The operations under ${quote(key)} are not read. Put each method right under its path, and each path right under "paths".`;
    if (!isOperation(value)) return undefined;
    const near = nearest(key, methods);
    return near
      ? misspelt(key, near, 'an operation')
      : `OpenAPI does not read ${quote(key)} as an operation. Write one method such as "get"; from 3.2 on, others go under "additionalOperations".`;
  };
}

export const inOperation: KeyCheck = (key, value, holder) => {
  if (OPERATION_FIELDS.has(key)) return undefined;
  if (isTypoOf(key, 'responses') && typeof value === 'object')
    return invisibleCharacter(key) ?? misspelt(key, 'responses', 'the responses');
  return invisibleCharacter(key) ?? misplaced(key, value, holder) ?? misplacedStatus(key, value, holder);
};
