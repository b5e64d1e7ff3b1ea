// Under `body.mixedStatuses`, each of several errors in one response has its own status, as in JSON:API.
import { elements, type Node } from '../document/node.ts';
import { valuesOfField } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import { type CodeSource, statusesOfCode } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import type { DeclaredValue } from './model.ts';

const isErrorStatus = (text: string) => /^[45]\d\d$/.test(text);

/** Whether a response under `key` can sum up errors that have this status, as a 400 does for a 404 or a 422. */
export function sumsUp(key: string, status: string): boolean {
  return key === 'default' || key[0] === status[0];
}

/** Returns the 4xx or 5xx status in an error's status field, if the preset lets it differ from the response's. */
export function ownStatusOf(error: Node | undefined, body: BodyStandard): string | undefined {
  if (!body.mixedStatuses || !error) return undefined;
  return valuesOfField(error, body, body.status).find(({ text }) => isErrorStatus(text))?.text;
}

/**
 * Whether a code or status need not be that of the response under `key`. An error that is alone in its list must still
 * have the response's status, and a list must have an error of the response's class, 4xx or 5xx.
 */
export function mayDifferFrom(key: string, { field, text, error }: DeclaredValue, source: CodeSource): boolean {
  const { body } = source.preset;
  if (!body.mixedStatuses || (field === body.status && !isErrorStatus(text))) return false;
  const list = error?.parent;
  // The schema of one error, and its examples, do not say which other errors come with it.
  if (!list || !Array.isArray(list.value) || list.key === 'examples' || list.key === 'enum') return true;
  if (list.value.length < 2) return false;
  const statuses = remember(statusesByList, list, () => statusesIn(list, source));
  return statuses === 'any' || statuses.some((status) => sumsUp(key, status));
}

const statusesByList = new WeakMap<Node, string[] | 'any'>();

function statusesIn(list: Node, source: CodeSource): string[] | 'any' {
  const { body } = source.preset;
  const statuses = elements(list).map((error) => {
    const own = ownStatusOf(error, body);
    return own ? [own] : valuesOfField(error, body, body.code).flatMap(({ text }) => statusesOfCode(text, source));
  });
  return statuses.some(({ length }) => length === 0) ? 'any' : [...new Set(statuses.flat())];
}
