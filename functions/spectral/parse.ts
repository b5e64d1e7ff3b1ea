import { parseJson } from '../document/json.ts';
import { ParseError } from '../document/limits.ts';
import type { Source } from '../document/node.ts';
import type { Outline } from '../document/outline.ts';
import { parseYaml } from '../document/yaml.ts';

export interface Parsed {
  readonly source: Source;
  readonly outline: Outline;
}

/**
 * Parses JSON or YAML, and throws a `ParseError` if it cannot. Text that starts like JSON but does not parse is tried
 * as YAML, unless the file name ends in `.json`.
 */
export function parseText(text: string, uri: string, options?: { lastKeyWins: boolean }): Parsed {
  if (/^\s*[{[]/.test(text)) {
    try {
      return parseJson(text, uri, options);
    } catch (error) {
      if (!(error instanceof ParseError) || /\.json$/i.test(uri)) throw error;
    }
  }
  return parseYaml(text, uri, options);
}
