import { isDeepStrictEqual } from 'node:util';
import { agreesWithEntry } from '../../../functions/contract/entry-schemas.ts';
import { TYPES } from '../../../functions/contract/json-types.ts';
import type { Contract, ErrorSchema, Operation } from '../../../functions/contract/model.ts';
import { admits } from '../../../functions/contract/ruled-out.ts';
import { type Mapping, rootOf } from '../../../functions/document/node.ts';
import {
  bodyWith,
  entryFieldPath,
  errorPath,
  errorWith,
  fieldPath,
  fieldValue,
  isRequired,
  nodesAt,
  type PathStep,
  withConstants,
  withValueAt,
} from '../../../functions/error-paths.ts';
import type { Preset } from '../../../functions/preset.ts';
import { shortNameOf } from '../../../functions/registry/names.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { Registry } from '../../../functions/registry/registry.ts';
import { fitsType } from '../../../functions/registry/value-schema.ts';
import { remember } from '../../../functions/remember.ts';
import { onlyRepeats } from '../../../functions/rules/error-example.ts';
import { covers, isExplicit } from '../../../functions/status.ts';
import { accountHintIn } from '../../../functions/text/account-enumeration.ts';
import { leaksIn } from '../../../functions/text/leaks.ts';
import { type EntryExample, entryExample } from './entry-example.ts';
import type { Plausibility } from './plausible.ts';
import { canComplete, forbids, sampleOf } from './sample.ts';

/** Each response gets its own examples, so more than this would swamp the contract. */
const MAX_EXAMPLES = 10;

export interface KnownError extends EntryExample {
  readonly code: string;
  readonly reason: string | undefined;
  /** The name of its example: the reason or else the code, without the leading part of a URL. */
  readonly label: string;
  readonly status: string;
  /** True if the error comes from the team's registry and not from the built-in one. */
  readonly isOwn: boolean;
  /** Whether a response with this error must declare Retry-After. */
  readonly needsRetryAfter: boolean;
}

/** Chooses the registry errors that a fix adds to a response as examples, so that they cause no new finding. */
export class ExampleErrors {
  private readonly byStatus = new Map<string, KnownError[]>();
  private readonly bySchema = new Map<ErrorSchema | undefined, Map<string, KnownError[]>>();
  private readonly bodies = new Map<ErrorSchema | undefined, Map<string, unknown>>();

  constructor(
    private readonly contract: Contract,
    private readonly plausibility: Plausibility,
    private readonly checksMessages: boolean,
  ) {}

  /**
   * Returns the errors to add for these operations. If any of the most plausible ones are the team's own, the built-in
   * ones are left out. A range such as 4XX gets only one.
   */
  errors(status: string, schema: ErrorSchema | undefined, operations: readonly Operation[]): KnownError[] {
    return this.mostPlausible(this.admitted(status, schema), status, operations);
  }

  /** Like `errors`, but for the enums of a schema, which need no value for the other fields. */
  errorsForEnums(status: string, schema: ErrorSchema, operations: readonly Operation[]): KnownError[] {
    const allowed = this.registered(status).filter(
      (error) => this.isAllowed(error, schema) && agreesWithEntry(schema.item, error, this.contract),
    );
    return this.mostPlausible(allowed, status, operations);
  }

  /** Whether the schema requires a member that this error, as the registry describes it, does not have. */
  requiresMoreThan(error: KnownError, schema: ErrorSchema): boolean {
    const given = bodyWith(this.contract.preset.body, [this.errorOf(error, this.valuesOf(error, schema), schema)]);
    return !isDeepStrictEqual(sampleOf(schema.root, given), given);
  }

  private mostPlausible(admitted: KnownError[], status: string, operations: readonly Operation[]): KnownError[] {
    // If the reason is optional, a code that has reasons is shown without one only when none of them fits.
    const specific = admitted.filter(
      ({ code, reason }) => reason !== undefined || !this.contract.registry?.reasonsOf(code).length,
    );
    const chosen = this.plausibility.choose(specific, operations);
    const plausible =
      chosen.length > 0 || specific.length === admitted.length
        ? chosen
        : this.plausibility.choose(admitted, operations);
    const own = plausible.filter(({ isOwn }) => isOwn);
    return (own.length > 0 ? own : plausible).slice(0, isExplicit(status) ? MAX_EXAMPLES : 1);
  }

  /** Returns the status's registered errors of which an example can be written. */
  private admitted(status: string, schema: ErrorSchema | undefined): KnownError[] {
    return remember(
      remember(this.bySchema, schema, () => new Map()),
      status,
      () => this.registered(status).filter((error) => this.bodyOf([error], schema) !== undefined),
    );
  }

  /** Whether the schema allows this error, even if it requires a field for which no example has a value. */
  isAllowed(error: KnownError, schema: ErrorSchema): boolean {
    const { body } = this.contract.preset;
    const fields = this.valuesOf(error, schema);
    const given = bodyWith(body, [this.errorOf(error, fields, schema)]);
    return admits(schema.item, fields, body) && canComplete(schema.root, given);
  }

  /**
   * Builds an example body that contains these errors. Returns undefined if the schema rejects them, or requires a value
   * that neither it nor the registry gives.
   */
  bodyOf(errors: readonly KnownError[], schema: ErrorSchema | undefined): unknown {
    const key = errors.map(({ code, reason, status }) => `${code} ${reason} ${status}`).join();
    return remember(
      remember(this.bodies, schema, () => new Map()),
      key,
      () => {
        const { body } = this.contract.preset;
        const values = errors.map((error) => this.valuesOf(error, schema));
        const given = bodyWith(
          body,
          errors.map((error, index) => this.errorOf(error, values[index] as Mapping, schema)),
        );
        // Without a schema, nothing says what another required field should hold.
        const isAccepted = (fields: Mapping) =>
          schema
            ? admits(schema.item, fields, body)
            : Object.keys(body.fields).every((name) => name in fields || Object.hasOwn(body.constants ?? {}, name));
        if (!values.every(isAccepted)) return undefined;
        const sample = schema ? sampleOf(schema.root, given) : given;
        return sample !== undefined && this.hasEntryFields(sample, errors) ? sample : undefined;
      },
    );
  }

  /** Builds one error from the preset's fields and constants, and those of its entry's fields that have an example. */
  private errorOf({ fields }: KnownError, values: Mapping, schema: ErrorSchema | undefined): unknown {
    const { body } = this.contract.preset;
    let error: unknown = withConstants(body, errorWith(body, Object.entries(values)));
    for (const { name, example, isOptional } of fields) {
      const path = entryFieldPath(body, name);
      if (example !== undefined && !(isOptional && isForbidden(schema, path)))
        error = withValueAt(error, path, example);
    }
    return error;
  }

  /** Whether each error has its entry's required fields. The schema may have supplied one, perhaps with another type. */
  private hasEntryFields(data: unknown, errors: readonly KnownError[]): boolean {
    const { body } = this.contract.preset;
    return nodesAt(rootOf({ uri: '', data }), errorPath(body)).every((error, index) =>
      errors[index]?.fields.every(({ name, schema, isOptional }) => {
        const [found] = nodesAt(error, entryFieldPath(body, name));
        return found ? fitsType(found.value, schema) : isOptional;
      }),
    );
  }

  /** Returns the values of an error's fields. An optional message or status is left out if the schema lacks it, unless the entry has a title or values. A detail is left out only if the schema forbids it. */
  private valuesOf(error: KnownError, schema: ErrorSchema | undefined): Record<string, unknown> {
    const { body } = this.contract.preset;
    const values: Record<string, unknown> = {};
    for (const role of ['docs', 'code', 'reason', 'message', 'status', 'detail'] as const) {
      const [field, text] = [body[role], error[role]];
      if (field === undefined || text === undefined) continue;
      const shape = schema?.item.at(fieldPath(body, field));
      const isDispensable = role === 'status' || (role === 'message' && !error.hasTitleOrValues);
      if (shape?.isBlank && isDispensable && !isRequired(body, field)) continue;
      if (role === 'detail' && isForbidden(schema, fieldPath(body, field))) continue;
      if (shape?.is(TYPES.number) && !shape.hidden && /^\d+$/.test(text)) values[field] = Number(text);
      else values[field] = shape?.is(TYPES.string) && !shape.hidden ? text : fieldValue(body, field, text);
    }
    return values;
  }

  /**
   * Returns the registry's errors for a status, except those whose message is a placeholder or would be reported. A code
   * with no status is never chosen, because nothing says that it belongs here.
   */
  registered(status: string): KnownError[] {
    return remember(this.byStatus, status, () => {
      const { registry, preset } = this.contract;
      if (!registry || status === 'default') return [];
      const { body } = preset;
      const hasUsableMessage = ({ message }: KnownError) =>
        message === undefined ? !isRequired(body, body.message) : !isPlaceholder(message);
      return registry
        .codesOf(status)
        .flatMap((code) => {
          const reasons = body.reason === undefined ? [] : registry.reasonsOf(code);
          const names = isRequired(body, body.reason) ? reasons : [...reasons, undefined];
          return names
            .filter((reason) => !registry.isDeprecated(code, reason))
            .map((reason) => knownError(code, reason, status, registry, preset));
        })
        .filter((error) => hasUsableMessage(error) && (!this.checksMessages || passesExampleRules(error)));
    });
  }
}

function isForbidden(schema: ErrorSchema | undefined, path: readonly PathStep[]): boolean {
  return schema !== undefined && forbids(schema.item.at(path.slice(0, -1)), String(path.at(-1)));
}

/** Describes a registered error as a response under `key` would return it. */
export function knownError(
  code: string,
  reason: string | undefined,
  key: string,
  registry: Registry,
  preset: Preset,
): KnownError {
  const message = registry.entryOf(code, reason)?.message ?? registry.entryOf(code)?.message;
  const builtIn = reason === undefined ? undefined : preset.builtInRegistry?.codes?.[code]?.reasons?.[reason];
  return {
    code,
    reason,
    label: shortNameOf(reason ?? code),
    status: registry.codes.get(code)?.statuses.find((status) => covers(key, status)) ?? key,
    ...entryExample(registry, preset, { code, reason }),
    isOwn: builtIn === undefined || builtIn.message !== message,
    needsRetryAfter: registry.retryOf(code, reason) === 'after-delay',
  };
}

export function passesExampleRules({ code, reason, status, message = '', detail = '', fields }: KnownError): boolean {
  const texts = [message, detail, ...fields.flatMap(({ example }) => textsIn(example))];
  if (status === '401' && [reason ?? code, message, detail].some((text) => accountHintIn(text))) return false;
  return (
    ![code, reason].some((name) => onlyRepeats(name, message, detail)) &&
    texts.every((text) => leaksIn(text).length === 0)
  );
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
