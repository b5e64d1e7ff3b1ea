import vm from 'node:vm';
import type { Contract } from '../../functions/contract/model.ts';
import { member } from '../../functions/document/node.ts';
import { fieldPath } from '../../functions/error-paths.ts';
import { remember } from '../../functions/remember.ts';

/** Whether a `pattern` or `maxLength` of an error's code or reason admits the old spelling and not the new one. */
export function schemaRejects({ errorResponses, preset }: Contract, old: string, name: string): boolean {
  const items = new Set(errorResponses.flatMap(({ bodies }) => bodies.flatMap(({ schema }) => schema?.item ?? [])));
  const fields = [preset.body.code, preset.body.reason].filter((field) => field !== undefined);
  return [...items]
    .flatMap((item) => fields.flatMap((field) => item.at(fieldPath(preset.body, field)).allParts))
    .some(({ node }) => {
      const pattern = member(node.value, 'pattern');
      const admits = (text: string) =>
        !(text.length > Number(member(node.value, 'maxLength'))) &&
        (typeof pattern !== 'string' || matches(pattern, text));
      return admits(old) && !admits(name);
    });
}

const matched = new Map<string, boolean>();

/** Tests a contract's `pattern` with a timeout, so that catastrophic backtracking cannot hang a lint. */
export function matches(pattern: string, text: string): boolean {
  return remember(matched, `${pattern}\n${text}`, () => {
    try {
      return vm.runInNewContext('new RegExp(pattern, "u").test(text)', { pattern, text }, { timeout: 250 }) as boolean;
    } catch {
      return false;
    }
  });
}
