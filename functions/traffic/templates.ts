import type { Contract, Operation } from '../contract/model.ts';
import { ANY_METHOD_KEY } from '../document/fields.ts';
import { member } from '../document/node.ts';
import { remember } from '../remember.ts';
import { EVERY_METHOD, PathTable } from './path-table.ts';
import { rankOf } from './segments.ts';
import { routesOf } from './spans.ts';

/** The operations of one method whose paths differ only in parameter names, a trailing slash, a query or a fragment. */
export interface Template {
  readonly operations: Operation[];
  /** One digit for each segment. The more literal the segment, the higher its digit. */
  readonly rank: string;
}

interface Route {
  readonly operation: Operation;
  readonly segments: readonly string[];
}

/** Finds operations by path. Paths must be encoded with `canonical`. */
export class Templates {
  readonly #routes: Route[] = [];
  readonly #ignoreCase: boolean;
  readonly #table: PathTable<Template>;
  /** The paths as written of the operations that have a parameter whose pattern spans segments. */
  readonly #encoded: PathTable<Template>;
  #starts: PathTable<readonly string[]> | undefined;
  #anyMethod: PathTable<Operation> | undefined;

  constructor(contract: Contract, operations: readonly Operation[], ignoreCase: boolean) {
    const asWritten: Route[] = [];
    for (const operation of operations) {
      const { routes, encoded } = routesOf(operation, contract);
      for (const segments of routes) this.#routes.push({ operation, segments });
      if (encoded) asWritten.push({ operation, segments: encoded });
    }
    this.#ignoreCase = ignoreCase;
    this.#table = tableOf(this.#routes, ignoreCase);
    this.#encoded = tableOf(asWritten, ignoreCase);
  }

  /** Returns the most literal matching path that has this method. */
  find(method: string, path: string, status: number): Template | undefined {
    const template = this.#table.find(method, path);
    if (template) return template;
    // A single segment is such a parameter only if its slashes are encoded, or if the service rejected it as invalid.
    return status === 400 || status === 422 || path.includes('%2F') ? this.#encoded.find(method, path) : undefined;
  }

  /** Returns an operation of the most literal matching path, whatever its method. */
  sibling(path: string): Operation | undefined {
    if (!this.#anyMethod) {
      this.#anyMethod = new PathTable(this.#ignoreCase);
      for (const { operation, segments } of this.#routes) this.#anyMethod.add(EVERY_METHOD, segments, operation);
    }
    return this.#anyMethod.find(EVERY_METHOD, path);
  }

  /** Returns the longest prefix that a path shares with a documented path, as segments in the contract's spelling. */
  start(path: string): readonly string[] {
    this.#starts ??= startsOf(this.#routes, this.#ignoreCase);
    let longest: readonly string[] = [];
    for (let end = 0; end >= 0 && end < path.length - 1; ) {
      end = path.indexOf('/', end + 1);
      const found = this.#starts.find(EVERY_METHOD, end < 0 ? path : path.slice(0, end));
      if (!found || found.length <= longest.length) break;
      longest = found;
    }
    return longest;
  }
}

function tableOf(routes: readonly Route[], ignoreCase: boolean): PathTable<Template> {
  const table = new PathTable<Template>(ignoreCase);
  const byPattern = new Map<string, { segments: readonly string[]; methods: Map<string, Template> }>();
  for (const { operation, segments: own } of routes) {
    const isAny = operation.at.key === ANY_METHOD_KEY;
    // API Gateway's `/$default` route takes the requests that no other route does.
    const isDefault = isAny && member(operation.node.value, 'isDefaultRoute') === true;
    const segments = isDefault ? ['{path+}'] : own;
    const { methods } = remember(byPattern, table.patternOf(segments), () => ({ segments, methods: new Map() }));
    const make = () => ({ operations: [], rank: segments.map(rankOf).join('') });
    remember(methods, isAny ? EVERY_METHOD : operation.method.toUpperCase(), make).operations.push(operation);
  }
  for (const { segments, methods } of byPattern.values()) {
    const get = methods.get('GET');
    if (get && !methods.has('HEAD') && !methods.has(EVERY_METHOD)) methods.set('HEAD', get);
    for (const [method, template] of methods) table.add(method, segments, template);
  }
  return table;
}

function startsOf(routes: readonly Route[], ignoreCase: boolean): PathTable<readonly string[]> {
  const table = new PathTable<readonly string[]>(ignoreCase);
  const starts = new Map<string, readonly string[]>();
  for (const { segments } of routes) {
    for (const [index, segment] of segments.entries()) {
      if (rankOf(segment) === 0) break;
      const start = segments.slice(0, index + 1);
      remember(starts, table.patternOf(start), () => start);
    }
  }
  for (const start of starts.values()) table.add(EVERY_METHOD, start, start);
  return table;
}
