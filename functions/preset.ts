import { ANY_METHOD } from './document/fields.ts';

export type FieldType = 'string' | 'number' | 'boolean' | 'array' | 'object';

/** A map whose keys are statuses. */
export type ByStatus<T> = Readonly<Record<string, T>>;

/** What an error body must look like. */
export interface BodyStandard {
  /** The property that holds the array of errors. Without it, the body is the error itself. */
  readonly list?: string;
  /** The required fields of every error. */
  readonly fields: Readonly<Record<string, FieldType>>;
  /** More required fields, under some statuses. */
  readonly statusFields?: ByStatus<Readonly<Record<string, FieldType>>>;
  /** The fields that hold the registry's code and reason. A standard without them has no registry. */
  readonly code?: string;
  readonly reason?: string;
  /** The field that holds the text for people. */
  readonly message: string;
  /** The values that a field may take under a status. */
  readonly titles?: ByStatus<Readonly<Record<string, readonly string[]>>>;
}

/** How a client must back off. */
export interface RetryStandard {
  /** The attempts, the first included, after which the circuit must break. */
  readonly attempts: number;
  /** The wait before the last of them is at least this many times the first wait. */
  readonly growth: number;
  /** The least time from one attempt to the next, once the circuit is broken. */
  readonly pauseSeconds: number;
}

/** An API standard, as data. */
export interface Preset {
  readonly name: string;
  /** The methods, in upper case, that may answer each status. */
  readonly statuses: ByStatus<'all' | readonly string[]>;
  /** Methods that the table leaves out: each takes what the method `like` takes, and the statuses in `also`. */
  readonly otherMethods: Readonly<Record<string, { readonly like?: string; readonly also?: readonly number[] }>>;
  /** What to suggest in place of an error status that a method may not answer. */
  readonly instead: ByStatus<readonly number[]>;
  readonly requiredHeaders: ByStatus<readonly string[]>;
  readonly recommendedHeaders: ByStatus<readonly string[]>;
  readonly body: BodyStandard;
  /** Without it, a retry is held only to `Retry-After` and to its error's retry condition. */
  readonly retries?: RetryStandard | undefined;
  /** The ids of the rules that this standard does not have. */
  readonly off: readonly string[];
}

/** Whether the table lets a method answer a status; undefined for a status outside the table. */
export function allows(preset: Preset, method: string, status: string): boolean | undefined {
  const methods = preset.statuses[status];
  if (methods === undefined) return undefined;
  // An operation for every method may return whatever one of them may.
  if (method === ANY_METHOD)
    return (
      methods.length > 0 ||
      Object.keys(preset.otherMethods).some((other) => other !== method && allows(preset, other, status))
    );
  const { like = method, also = [] } = preset.otherMethods[method] ?? {};
  return methods === 'all' || methods.includes(method) || methods.includes(like) || also.includes(Number(status));
}
