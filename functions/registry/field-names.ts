import { fieldPath, fieldsPath } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';

/** Members that frameworks put in every error. They describe the request, and not one kind of error. */
const OF_EVERY_ERROR =
  /^(?:(?:trace|span|request|correlation|error|log)_?id|time_?stamp|instance|path|method|status_?code|debug|stack(?:_?trace)?|trace|exception)$/i;

/** Whether `registry add` may propose a member as a field: it has a plain name, and is not one of the preset's. */
export function mayBeField(name: string, body: BodyStandard): boolean {
  if (!/^[A-Za-z][\w-]*$/.test(name) || OF_EVERY_ERROR.test(name)) return false;
  const { fields, optionalFields = {}, statusFields = {}, titles = {}, constants = {} } = body;
  const maps = [fields, optionalFields, constants, ...Object.values(statusFields), ...Object.values(titles)];
  const taken = [
    ...maps.flatMap(Object.keys),
    body.code,
    body.reason,
    body.message,
    body.detail,
    body.docs,
    body.status,
  ];
  const path = [...fieldsPath(body), name];
  return !taken.some((field) => field !== undefined && path.every((step, at) => fieldPath(body, field)[at] === step));
}
