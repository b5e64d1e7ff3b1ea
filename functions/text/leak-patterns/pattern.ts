/**
 * One form that a leak takes, with a made-up sample of it. So that a scan is linear in the text, every repetition in a
 * pattern is bounded or starts only at the edge of a word.
 */
export type LeakPattern = readonly [name: string, sample: string, pattern: { test(text: string): boolean }];

/** Signs by the kind of leak, worded as a finding names it. */
export type LeakPatterns = Readonly<Record<string, readonly LeakPattern[]>>;
