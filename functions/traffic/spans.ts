// Spells out the parameters that span several segments, so that `/v1/{name=shelves/*}` becomes `/v1/shelves/{name}`.
// A contract's `pattern` is only read and never run, because running it on a recorded path could take for ever.

import type { Contract, Operation } from '../contract/model.ts';
import { isText, member } from '../document/node.ts';
import { ANY_SEGMENTS, GREEDY, segmentsOf } from './segments.ts';

const MOST_ROUTES = 64;
/** An escape, a character class or a single character of a regular expression. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|./gs;

/** The sequences of segments that an operation's path matches. */
export interface Routes {
  readonly routes: readonly (readonly string[])[];
  /** The path as written, if a `pattern` requires slashes. A client may send those as `%2F`, in one segment. */
  readonly encoded: readonly string[] | undefined;
}

export function routesOf(operation: Operation, contract: Contract): Routes {
  const segments = segmentsOf(operation.path);
  let routes: string[][] = [[]];
  let usesPattern = false;
  for (const segment of segments) {
    const [, before = '', inner, after = ''] = /^([^{}]*)\{([^{}]+)\}([^{}]*)$/.exec(segment) ?? [];
    const inKey = inner === undefined ? undefined : spanInKey(inner);
    const inPattern = inner === undefined || inKey ? undefined : spansIn(patternOf(inner, operation, contract), inner);
    usesPattern ||= inPattern !== undefined;
    const spans = (inKey ? [inKey] : inPattern)?.map((span) => withAffixes(span, before, after)) ?? [[segment]];
    routes = routes.flatMap((route) => spans.map((span) => [...route, ...span])).slice(0, MOST_ROUTES);
  }
  return { routes, encoded: usesPattern ? segments : undefined };
}

/** Reads `{name=shelves/*}`, `{*rest}`, `{proxy+}` and the like. `inner` is the text between the braces. */
function spanInKey(inner: string): string[] | undefined {
  const [, name, template] = /^([\w.-]+)=(.*[*/].*)$/.exec(inner) ?? [];
  if (template) {
    const wildcards = new Map([
      ['*', `{${name}}`],
      ['**', `{${name}+}`],
    ]);
    return template.split('/').flatMap((piece) => (piece ? (wildcards.get(piece) ?? piece) : []));
  }
  if (/^\*{1,2}[^*]|^[^:]+\*$/.test(inner)) return [ANY_SEGMENTS];
  const greedy = /^(?:\+([^:]+)|([^:]+)(?:\+|:path|: ?\.[+*]))$/.exec(inner);
  return greedy ? [`{${greedy[1] ?? greedy[2]}+}`] : undefined;
}

/** Returns the `pattern` of a path parameter. The operation's own parameter overrides that of its path item. */
function patternOf(name: string, { scopes }: Operation, { references }: Contract): unknown {
  const parameter = scopes
    .slice(1)
    .flatMap((scope) => references.list(scope, 'parameters'))
    .findLast(({ value }) => member(value, 'name') === name && member(value, 'in') === 'path');
  return parameter && member((references.get(parameter, 'schema') ?? parameter).value, 'pattern');
}

/** Returns the segments of each alternative of a pattern, or undefined if it describes a single segment. */
function spansIn(pattern: unknown, name: string): string[][] | undefined {
  // A slash in a lookahead usually forbids slashes.
  if (!isText(pattern) || /\(\?<?[=!]/.test(pattern)) return undefined;
  const tokens = (pattern.match(TOKEN) ?? []).filter((token) => token !== '^' && token !== '$');
  const alternatives = split(ungrouped(tokens.map((token) => (token === '\\/' ? '/' : token))), '|');
  const pieces = alternatives.map((alternative) => split(ungrouped(alternative), '/'));
  if (pieces.flat().some(([first = '?']) => /^[?*+{]$/.test(first))) return undefined;
  const spans = pieces.map((alternative) => alternative.map((piece) => segmentFor(piece, name)));
  return spans.some((span) => span.length > 1 || GREEDY.test(span[0] ?? '')) ? spans : undefined;
}

function segmentFor(tokens: readonly string[], name: string): string {
  if (tokens.every((token) => /^(?:[\w~@:-]|\\[.-])$/.test(token))) return tokens.join('').replaceAll('\\', '');
  // A class with both `+` and `/` describes Base64, and not a path.
  const hasSlash = (token: string) => token === '/' || /^\[(?!\^)(?!.*\+).*\//.test(token);
  return tokens.some(hasSlash) || /^\.[+*]\??$/.test(ungrouped(tokens).join('')) ? `{${name}+}` : `{${name}}`;
}

/** Splits at each separator that is outside every group. */
function split(tokens: readonly string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (token === ')') depth--;
    if (token === separator && depth === 0) parts.push([]);
    else parts.at(-1)?.push(token);
    if (token === '(') depth++;
  }
  return parts;
}

/** Removes a group that encloses the whole pattern. */
function ungrouped(tokens: readonly string[]): readonly string[] {
  if (tokens[0] !== '(' || tokens.at(-1) !== ')' || split(tokens, ')').length !== 2) return tokens;
  return tokens.slice(tokens[1] === '?' ? 3 : 1, -1);
}

/** Puts back the text around a parameter, such as the `:cancel` of `{name}:cancel`. */
function withAffixes(span: readonly string[], before: string, after: string): string[] {
  const segments = [...span];
  const single = (segment = '') => (segment === ANY_SEGMENTS ? '{path}' : segment.replace(/\+\}$/, '}'));
  const [first, last] = [segments[0], segments.at(-1)];
  if (after && single(last) !== last)
    segments.splice(-1, 1, ...(before ? [single(last)] : []), ANY_SEGMENTS, single(last));
  else if (before && single(first) !== first) segments.splice(0, 1, single(first), ANY_SEGMENTS);
  return segments.map(
    (segment, index) => (index === 0 ? before : '') + segment + (index === segments.length - 1 ? after : ''),
  );
}
