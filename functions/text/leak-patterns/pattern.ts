/**
 * A pattern for one form of leak, with a name and a made-up sample. To keep scanning linear in the length of the text,
 * every repetition in a pattern must be bounded or start at a word boundary.
 */
export type LeakPattern = readonly [name: string, sample: string, pattern: { test(text: string): boolean }];

/** Patterns grouped by kind of leak. Each key is the wording that a finding uses for that kind. */
export type LeakPatterns = Readonly<Record<string, readonly LeakPattern[]>>;
