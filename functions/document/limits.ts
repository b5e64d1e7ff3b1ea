/** Far above real use; docs/reference/input.md explains each. */
export const LIMITS = {
  fileBytes: 128 * 1024 * 1024,
  nesting: 500,
  aliasValues: 10_000_000,
  mergedKeys: 1_000_000,
  composition: 200,
  wideParts: 500_000,
} as const;

/** The input is past a limit. It is refused whole, because a part of it would go unread. */
export class LimitError extends Error {
  constructor(
    readonly uri: string,
    message: string,
  ) {
    super(message);
  }
}

export function tooDeep(uri: string): LimitError {
  return new LimitError(uri, `it nests deeper than the limit of ${LIMITS.nesting} levels`);
}

/** The text is not valid. The message never quotes it: the file may be a secret that a `$ref` names by mistake. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** For a duplicate key, where it first stands. */
    readonly firstOffset?: number,
  ) {
    super(message);
  }
}
