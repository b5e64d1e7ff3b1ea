import type { Contract, ErrorSchema, Operation } from '../../../functions/contract/model.ts';
import { admits } from '../../../functions/contract/ruled-out.ts';
import { covers, isExplicit } from '../../../functions/contract/status.ts';
import { statusOfCode } from '../../../functions/registry/names.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { remember } from '../../../functions/remember.ts';
import { sameWords } from '../../../functions/rules/error-example.ts';
import { accountHintIn } from '../../../functions/text/account-enumeration.ts';
import { leaksIn } from '../../../functions/text/leaks.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import type { Plausibility } from './plausible.ts';
import { sampleOf } from './sample.ts';

/** Each response gets its own examples, so more than this would swamp the contract. */
const MAX_EXAMPLES = 10;

export interface KnownError {
  readonly code: string;
  readonly reason: string;
  readonly message: string;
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
    const plausible = this.plausibility.choose(this.admitted(status, schema), operations);
    const own = plausible.filter(({ isOwn }) => isOwn);
    return (own.length > 0 ? own : plausible).slice(0, isExplicit(status) ? MAX_EXAMPLES : 1);
  }

  /** Returns the status's registered errors that the schema accepts, or all of them if there is no schema. */
  admitted(status: string, schema: ErrorSchema | undefined): KnownError[] {
    return remember(
      remember(this.bySchema, schema, () => new Map()),
      status,
      () => this.registered(status).filter((error) => this.bodyOf([error], schema) !== undefined),
    );
  }

  /** Builds an example body that contains these errors. Returns undefined if the schema rejects them. */
  bodyOf(errors: readonly KnownError[], schema: ErrorSchema | undefined): unknown {
    const key = errors.map(({ code, reason }) => `${code} ${reason}`).join();
    return remember(
      remember(this.bodies, schema, () => new Map()),
      key,
      () => {
        const { body } = this.contract.preset;
        const items = errors.map(({ code, reason, message }) => ({
          [body.code as string]: code,
          ...(body.reason !== undefined && { [body.reason]: reason }),
          [body.message]: message,
        }));
        const given = body.list === undefined ? items[0] : { [body.list]: items };
        if (!schema) return given;
        return items.every((item) => admits(schema.item, item)) ? sampleOf(schema.root, given) : undefined;
      },
    );
  }

  /** Returns the registry's errors for a status, except those whose message is a placeholder or would be reported. */
  registered(status: string): KnownError[] {
    return remember(this.byStatus, status, () => {
      const { registry } = this.contract;
      if (!registry || status === 'default') return [];
      return [...registry.codes]
        .filter(([code]) => covers(status, statusOfCode(code)))
        .flatMap(([code, { reasons = {} }]) =>
          Object.entries(reasons).map(([reason, { message }]) => ({
            code,
            reason,
            message,
            isOwn: knownErrors.codes?.[code]?.reasons?.[reason]?.message !== message,
            needsRetryAfter: registry.retryOf(code, reason) === 'after-delay',
          })),
        )
        .filter((error) => !isPlaceholder(error.message) && (!this.checksMessages || passesExampleRules(error)));
    });
  }
}

function passesExampleRules({ code, reason, message }: KnownError): boolean {
  if (statusOfCode(code) === '401' && (accountHintIn(reason) || accountHintIn(message))) return false;
  return !sameWords(code, message) && !sameWords(reason, message) && leaksIn(message).length === 0;
}
