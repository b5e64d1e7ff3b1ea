/** Something that clients of the API, or its governance, would notice. */
export interface Change {
  readonly kind:
    | 'contract'
    | 'operation'
    | 'base-path'
    | 'status'
    | 'code'
    | 'reason'
    | 'header'
    | 'registry'
    | 'retry'
    | 'waiver';
  readonly action: 'added' | 'removed' | 'changed';
  readonly breaking: boolean;
  /** The file, operation, base path, status, code, reason, header or rule. */
  readonly subject: string;
  readonly message: string;
  /** The shared component in which the edit was made, if it was made in one. */
  readonly component?: string | undefined;
  /** What it reaches. */
  readonly operations: { contract: string; method: string; path: string; status?: string | undefined }[];
}

export type AffectedOperation = Change['operations'][number];

/** A change without its location. */
export type Difference = Omit<Change, 'operations' | 'component'>;
