import { toJson } from '../../files/json-text.ts';

/** Text as a YAML value, also inside brackets. It is quoted unless it is plainly a string. */
export function yamlScalar(text: string): string {
  const isPlain = /^(?:[a-z_]|\.\.?\/|\.[a-z_]+[./-])[\w ./=&-]*$/i.test(text) && !text.endsWith(' ');
  return isPlain && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text) ? text : toJson(text);
}
