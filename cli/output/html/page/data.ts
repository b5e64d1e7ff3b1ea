/** What the page is given. Findings and lists of errors stand once, and are referred to by their index. */
export interface PageData {
  readonly statuses: readonly string[];
  readonly contracts: readonly string[];
  readonly operations: readonly PageOperation[];
  readonly findings: readonly PageFinding[];
  readonly errorLists: readonly (readonly PageError[])[];
  readonly catalogue: readonly (PageError & {
    readonly registered: boolean;
    readonly inSharedSchema: boolean;
    readonly operations: readonly string[];
  })[];
  readonly changes?: readonly PageChange[] | undefined;
  /** The matrix is of what recordings showed. */
  readonly isTraffic: boolean;
}

export interface PageOperation {
  readonly contract: number;
  readonly method: string;
  readonly path: string;
  readonly outbound: boolean;
  readonly place: string;
  /** Those that concern no one status. */
  readonly findings: number[];
  readonly cells: Record<string, PageCell>;
}

export interface PageCell {
  readonly documented: boolean;
  readonly findings: number[];
  readonly errors?: number | undefined;
  /** How many exchanges had it. Absent where none could: for a range, `default`, a webhook or a callback. */
  seen?: number;
  /** The places in its list of errors of those that were seen. */
  errorsSeen?: number[];
}

export interface PageFinding {
  readonly rule: string;
  readonly severity: string;
  readonly message: string;
  readonly place: string;
  readonly frame: readonly {
    readonly number: number;
    readonly text: string;
    readonly mark?: readonly [number, number];
  }[];
  /** The baseline or the base has it, or it is below the displayed severity. */
  readonly uncounted?: boolean;
}

export interface PageError {
  readonly code?: string | undefined;
  readonly reason?: string | undefined;
  readonly retry?: string | undefined;
  readonly text?: string | undefined;
}

export interface PageChange {
  readonly title: string;
  readonly breaking: boolean;
  readonly operations: readonly string[];
}
