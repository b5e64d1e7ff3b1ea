/** Limits on input, set far above what real contracts need. The manual explains each one. */
export const LIMITS = {
  fileBytes: 128 * 1024 * 1024,
  nesting: 500,
  aliasValues: 10_000_000,
  mergedKeys: 1_000_000,
  composition: 200,
  wideParts: 500_000,
} as const;

/** The input exceeds a limit. The whole file is rejected, because linting only a part of it could give a false pass. */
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

/** A syntax error. The message never quotes the text, because a `$ref` may point to a secret file by mistake. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** For a duplicate key, the offset of its first occurrence. */
    readonly firstOffset?: number,
  ) {
    super(message);
  }
}
