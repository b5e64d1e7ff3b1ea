import type { Node } from './node.ts';

export const TAG_PROBLEM =
  'This value has a custom YAML tag, which only another tool can evaluate, and the rules need to read it. Write the value out, or use a $ref.';

/**
 * Whether this value has a custom YAML tag, such as CloudFormation's `!Sub`. Another tool computes the real value, so
 * we cannot know it.
 */
export function isTagged({ source, parent, key }: Node): boolean {
  return source.tagged?.get(parent?.value)?.has(key) ?? false;
}
