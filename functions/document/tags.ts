import type { Node } from './node.ts';

export const TAG_PROBLEM =
  'This value has a custom YAML tag, which only another tool can work out, and the rules need to read it. Write the value out, or use a $ref.';

/** Whether the value at this place has a tag of another tool, such as `!Sub`. It is then not the value that is meant. */
export function isTagged({ source, parent, key }: Node): boolean {
  return source.tagged?.get(parent?.value)?.has(key) ?? false;
}
