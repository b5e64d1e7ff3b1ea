/** What a command that lints nothing has to say. */
export interface Reply {
  /** For stdout: lines that may hold a registry's text, or text that is ready to print. */
  readonly lines?: readonly string[];
  readonly text?: string | Iterable<string>;
  /** For stderr. */
  readonly notes?: readonly string[];
  readonly exitCode?: number;
}
