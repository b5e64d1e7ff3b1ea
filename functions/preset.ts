import { ANY_METHOD } from './document/fields.ts';
import type { RegistryDefinition, RequirableKey } from './registry/definition.ts';
import type { RuleId } from './rule-id.ts';

export const FIELD_TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object'] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

/** A map whose keys are statuses. */
export type ByStatus<T> = Readonly<Record<string, T>>;

/** What an error body must look like. */
export interface BodyStandard {
  /** The media type that error responses must use. Without it, any JSON type will do. */
  readonly mediaType?: string | undefined;
  /** The path from the body to the error object, such as `error` or `errors[]`. Without it, the body is the error. */
  readonly error?: string | undefined;
  /** `list: errors` is another way to write `error: errors[]`. */
  readonly list?: string;
  /** The required fields of every error. */
  readonly fields: Readonly<Record<string, FieldType>>;
  /** The types of fields that an error may leave out. */
  readonly optionalFields?: Readonly<Record<string, FieldType>> | undefined;
  /** More required fields, under some statuses. */
  readonly statusFields?: ByStatus<Readonly<Record<string, FieldType>>>;
  /** The paths from the error object to its code and reason. A standard without a code has no registry. */
  readonly code?: string;
  readonly reason?: string;
  /** Whether every error must have a reason. `fields` cannot say so of a nested one, such as `details[].reason`. */
  readonly reasonRequired?: boolean | undefined;
  /** The path to the human-readable message. */
  readonly message?: string;
  /** The path to the message of an entry that has a title. The title then goes at `message`. */
  readonly detail?: string | undefined;
  /** The path to the entry's link. */
  readonly docs?: string | undefined;
  /** The path to the object that holds an entry's fields, such as `parameters`. Without it, the error holds them. */
  readonly fieldsAt?: string | undefined;
  /** The members that generated errors always have, by path, such as Google's `details[].domain`. */
  readonly constants?: Readonly<Record<string, unknown>> | undefined;
  /** The path to a field that repeats the HTTP status. */
  readonly status?: string | undefined;
  /** Whether each of several errors in a list may have its own status, as in JSON:API. */
  readonly mixedStatuses?: boolean | undefined;
  /** The code of an error that has none, such as RFC 9457's `about:blank`. It needs no registry entry. */
  readonly defaultCode?: string | undefined;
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

/** The regular expressions that codes and reasons must match. Without one, any name is allowed. */
export interface Patterns {
  /** A group named `status` gives the code's status. */
  readonly code?: string | undefined;
  readonly reason?: string | undefined;
  /** The patterns in words, such as `UPPER_SNAKE_CASE`. Messages show these instead of the regular expressions. */
  readonly codeInWords?: string | undefined;
  readonly reasonInWords?: string | undefined;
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
  /** Whether a `default`, `4XX` or `5XX` response documents each status that it covers. */
  readonly catchAll?: boolean | undefined;
  readonly body: BodyStandard;
  readonly patterns?: Patterns | undefined;
  /** The keys that every reason in the registry must have or, in a standard without reasons, every code. */
  readonly registryRequires?: readonly RequirableKey[] | undefined;
  /** The registry that applies when the user has none, and that `extends: guardia` in a registry refers to. */
  readonly builtInRegistry?: RegistryDefinition | undefined;
  /** If this is absent, retries are checked only against `Retry-After` and the error's retry condition. */
  readonly retries?: RetryStandard | undefined;
  /** The request header that asks for a `debug` object in an error. Without it, no recorded error may have one. */
  readonly debugHeader?: { readonly name: string; readonly value: string } | undefined;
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

export function isRuleOff({ off }: Preset, id: RuleId): boolean {
  return off.includes(id);
}
