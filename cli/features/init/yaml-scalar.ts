import { toJson } from '../../files/json-text.ts';

/**
 * Writes text as a YAML scalar that is also valid inside brackets. It is quoted unless YAML is sure to read it as a
 * string.
 */
export function yamlScalar(text: string): string {
  const isPlain = /^(?:[a-z_]|\.\.?\/|\.[a-z_]+[./-])[\w ./=&-]*$/i.test(text) && !text.endsWith(' ');
  return isPlain && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text) ? text : toJson(text);
}
