import { isText, member } from '../document/node.ts';
import { errorsIn } from './examples.ts';
import type { Body, Contract } from './model.ts';

/** Whether the preset takes a problem's `type` for its code, while most of the error bodies have a `code` as well. */
export function hasShortCodes({ errorResponses, preset: { body } }: Contract): boolean {
  if (body.code !== 'type' || body.reason === 'code') return false;
  const isCode = (value: unknown) => isText(value) || typeof value === 'number';
  const hasCode = ({ schema, examples }: Body) =>
    Boolean(schema?.item.property('code').allParts.length) ||
    examples.some((example) => errorsIn(example, body).some(({ value }) => isCode(member(value, 'code'))));
  const described = errorResponses
    .flatMap(({ bodies }) => bodies)
    .filter((one) => one.schema || one.examples.length > 0);
  const withCode = described.filter(hasCode).length;
  return withCode > 0 && 2 * withCode >= described.length;
}
