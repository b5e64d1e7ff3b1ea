/**
 * One difference between the base and the working tree that matters to the API's clients or reviewers, such as a
 * removed status or a new waiver.
 */
export interface Change {
  readonly kind:
    | 'contract'
    | 'operation'
    | 'base-path'
    | 'status'
    | 'code'
    | 'reason'
    | 'header'
    | 'body'
    | 'media-type'
    | 'field'
    | 'registry'
    | 'preset'
    | 'retry'
    | 'waiver';
  readonly action: 'added' | 'removed' | 'changed';
  readonly breaking: boolean;
  /** The name of the file, operation, base path, status, code, reason, header, media type, field or rule that changed. */
  readonly subject: string;
  readonly message: string;
  /** The shared component in which the edit was made, if it was made in one. */
  readonly component?: string | undefined;
  /** The operations that the change affects. */
  readonly operations: { contract: string; method: string; path: string; status?: string | undefined }[];
}

export type AffectedOperation = Change['operations'][number];

/** A change without its location. */
export type Difference = Omit<Change, 'operations' | 'component'>;
