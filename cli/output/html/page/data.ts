/** The data embedded in the HTML report. Findings and error lists are stored once, and referred to by index. */
export interface PageData {
  readonly statuses: readonly string[];
  readonly hasSeveralContracts: boolean;
  readonly operations: readonly PageOperation[];
  readonly findings: readonly PageFinding[];
  readonly errorLists: readonly (readonly PageError[])[];
  readonly catalogue: readonly (PageError & {
    readonly registered: boolean;
    readonly inSharedSchema: boolean;
    readonly operations: readonly string[];
  })[];
  readonly changes?: readonly PageChange[] | undefined;
  /** True if the matrix shows recorded traffic instead of lint results. */
  readonly isTraffic: boolean;
}

/** What is reported on one cell, or on an operation as a whole. */
export interface PageTarget {
  readonly findings: number[];
  /** The indexes of a review's changes. */
  changes?: number[];
  /** True if only the review's base has this operation or status. */
  removed?: boolean;
}

export interface PageOperation extends PageTarget {
  readonly contract: string;
  readonly method: string;
  readonly path: string;
  readonly outbound: boolean;
  readonly place: string;
  readonly cells: Record<string, PageCell>;
}

export interface PageCell extends PageTarget {
  readonly documented: boolean;
  readonly errors?: number | undefined;
  /**
   * The number of recorded exchanges with this status. Absent where none can match: a range, `default`, a webhook or a
   * callback.
   */
  seen?: number;
  /** The indexes, in this cell's error list, of the errors that occurred in the traffic. */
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
  /** True if the finding is baselined, was already in the review's base, or is below the displayed severity. */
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
