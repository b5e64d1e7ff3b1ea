import { addRoute, createRouter, findRoute, type RouterContext } from 'rou3';
import type { Operation } from '../contract/model.ts';
import { ANY_METHOD_KEY } from '../document/fields.ts';
import { member } from '../document/node.ts';
import { remember } from '../remember.ts';
import { canonical } from './url.ts';

const PARAMETER = /(?:\{[^{}]*\})+/;
/** API Gateway's `{proxy+}` and the like, which take the rest of the path. */
const GREEDY = /^\{(?:[^{}]+[+*]|[+*]{1,2}[^{}]+|[^{}]+=\*\*)\}$/;
/** The router uses this method if a path does not have the requested one. */
const EVERY_METHOD = '';
const NO_PARAMS = { params: false } as const;

/** The operations of one method whose paths differ only in parameter names, a trailing slash, a query or a fragment. */
export interface Template {
  readonly operations: Operation[];
  /** One digit for each segment. The more literal the segment, the higher its digit. */
  readonly rank: string;
}

/** The segments of a path's key, without a trailing slash, a query or a fragment. */
export function segmentsOf(key: string): string[] {
  const path = key.replace(/\{[?&#][^{}]*\}/g, '').replace(/^((?:[^?#{]|\{[^{}]*\})*)[?#].*/s, '$1');
  const trimmed = path.replace(/^\/+|\/+$/g, '');
  return trimmed === '' ? [] : trimmed.split(/\/(?![^{]*\})/);
}

export function isLiteral(segment: string): boolean {
  return !PARAMETER.test(segment);
}

/** Finds operations by path. Paths must be encoded with `canonical`, so that the router sees no special characters. */
export class Templates {
  readonly #operations: readonly Operation[];
  readonly #router = createRouter<Template>();
  #starts: RouterContext<readonly string[]> | undefined;
  #anyMethod: RouterContext<Operation> | undefined;

  constructor(operations: readonly Operation[]) {
    this.#operations = operations;
    const byPattern = new Map<string, Map<string, Template>>();
    for (const operation of operations) {
      const isAny = operation.at.key === ANY_METHOD_KEY;
      // API Gateway's `/$default` route takes the requests that no other route does.
      const isDefault = isAny && member(operation.node.value, 'isDefaultRoute') === true;
      const segments = isDefault ? ['{path+}'] : segmentsOf(operation.path);
      const methods = remember(byPattern, patternOf(segments), () => new Map());
      const make = () => ({ operations: [], rank: segments.map(rankOf).join('') });
      remember(methods, isAny ? EVERY_METHOD : operation.method.toUpperCase(), make).operations.push(operation);
    }
    for (const [pattern, methods] of byPattern) {
      const get = methods.get('GET');
      if (get && !methods.has('HEAD') && !methods.has(EVERY_METHOD)) methods.set('HEAD', get);
      for (const [method, template] of methods) addRoute(this.#router, method, pattern, template);
    }
  }

  /** Returns the most literal matching path that has this method. */
  find(method: string, path: string): Template | undefined {
    return findRoute(this.#router, method, path, NO_PARAMS)?.data;
  }

  /** Returns an operation of the most literal matching path, whatever its method. */
  sibling(path: string): Operation | undefined {
    if (!this.#anyMethod) {
      this.#anyMethod = createRouter();
      for (const operation of this.#operations)
        addRoute(this.#anyMethod, '', patternOf(segmentsOf(operation.path)), operation);
    }
    return findRoute(this.#anyMethod, '', path, NO_PARAMS)?.data;
  }

  /** Returns the longest prefix that a path shares with a documented path, as segments in the contract's spelling. */
  start(path: string): readonly string[] {
    this.#starts ??= startsOf(this.#operations);
    let longest: readonly string[] = [];
    for (let end = 0; end >= 0 && end < path.length - 1; ) {
      end = path.indexOf('/', end + 1);
      const found = findRoute(this.#starts, '', end < 0 ? path : path.slice(0, end), NO_PARAMS)?.data;
      if (!found || found.length <= longest.length) break;
      longest = found;
    }
    return longest;
  }
}

function startsOf(operations: readonly Operation[]): RouterContext<readonly string[]> {
  const starts = new Map<string, readonly string[]>();
  for (const { path } of operations) {
    const segments = segmentsOf(path);
    for (const index of segments.keys()) {
      const start = segments.slice(0, index + 1);
      remember(starts, patternOf(start), () => start);
    }
  }
  const router = createRouter<readonly string[]>();
  for (const [pattern, start] of starts) addRoute(router, '', pattern, start);
  return router;
}

/** Converts the segments of an OpenAPI path into a route pattern for rou3. */
function patternOf(segments: readonly string[]): string {
  const patterns = segments.map((segment, index) => {
    if (index === segments.length - 1 && GREEDY.test(segment)) return '**:rest';
    // The router would resolve or reject `.` and `..`. No client sends them, so they can match nothing.
    if (/^\.\.?$/.test(canonical(segment))) return '%00';
    // The backslash ends the parameter's name.
    const after = (text: string, place: number) => `:p${index}_${place}${text.replace(/^\w/, '\\$&')}`;
    const texts = segment.split(PARAMETER).map(canonical);
    return texts.map((text, place) => (place === 0 ? text : after(text, place))).join('');
  });
  return `/${patterns.join('/')}`;
}

export function rankOf(segment: string): number {
  if (isLiteral(segment)) return 3;
  if (GREEDY.test(segment)) return 0;
  return segment.replace(PARAMETER, '') === '' ? 1 : 2;
}
