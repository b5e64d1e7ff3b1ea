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
  /** The names of the fields that hold the error's code and reason. A standard without them has no registry. */
  readonly code?: string;
  readonly reason?: string;
  /** The name of the field that holds the human-readable message. */
  readonly message: string;
  /** The values that a field may take under a status. */
  readonly titles?: ByStatus<Readonly<Record<string, readonly string[]>>>;
}

/** How a client must back off. */
export interface RetryStandard {
  /** The number of attempts, including the first, after which the client's circuit breaker must open. */
  readonly attempts: number;
  /** The wait before the last attempt must be at least this many times the first wait. */
  readonly growth: number;
  /** The minimum time between attempts once the circuit breaker is open. */
  readonly pauseSeconds: number;
}

/** An API standard, as data. */
export interface Preset {
  readonly name: string;
  /** For each status, the methods that may return it, in upper case. */
  readonly statuses: ByStatus<'all' | readonly string[]>;
  /**
   * Methods that `statuses` does not list. Each may return the same statuses as the method `like`, plus those in
   * `also`.
   */
  readonly otherMethods: Readonly<Record<string, { readonly like?: string; readonly also?: readonly number[] }>>;
  /** The statuses to suggest when a method may not return an error status, such as 400 instead of 422. */
  readonly instead: ByStatus<readonly number[]>;
  readonly requiredHeaders: ByStatus<readonly string[]>;
  readonly recommendedHeaders: ByStatus<readonly string[]>;
  readonly body: BodyStandard;
  /** If this is absent, retries are checked only against `Retry-After` and the error's retry condition. */
  readonly retries?: RetryStandard | undefined;
  /** The ids of the rules that this standard does not have. */
  readonly off: readonly string[];
}

/** Whether the preset lets a method return a status. Returns undefined if the status is not in the preset's table. */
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
