// Errors with literal types, as generators write them.
import { errorItem, errorsOf, example, jsonResponse, single, success, to } from './contracts.js';

export const codeOf = (status) => example(status).errors[0].code;
export const reasonOf = (status) => example(status).errors[0].reason;

export const model = (...statuses) =>
  errorItem({ code: { enum: statuses.map(codeOf) }, reason: { enum: statuses.map(reasonOf) } });

export const named = (...names) => {
  const refs = names.map((name) => to(`schemas/${name}`));
  return refs.length > 1 ? { oneOf: refs } : refs[0];
};

export const typed = (items, sample) => jsonResponse({ schema: errorsOf(items), example: sample });

/** A POST that has the models E400, E404, E409 and E500, and answers the last two. */
export function posting(responses, schemas, root) {
  const models = Object.fromEntries([400, 404, 409, 500].map((status) => [`E${status}`, model(status)]));
  const usual = { 200: success(), 409: typed(named('E409')), 500: typed(named('E500')) };
  return single('post', { responses: { ...usual, ...responses } }, { schemas: { ...models, ...schemas }, ...root });
}

/** The contract with a copy in place of each local `$ref`. */
export function dereferenced(contract) {
  const copy = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if (value.$ref)
      return copy(
        value.$ref
          .split('/')
          .slice(1)
          .reduce((data, key) => data[key], contract),
      );
    return Array.isArray(value)
      ? value.map(copy)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
  };
  return copy(contract);
}
