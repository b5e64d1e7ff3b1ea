// The types of the contract model, which read.ts builds once and every rule checks. Start at `Contract`, at the end.
// Something is "hidden" when it is behind a broken `$ref`: we cannot tell what it holds, so rules do not report it as
// missing.
import type { Node } from '../document/node.ts';
import type { References } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import type { Preset } from '../preset.ts';
import type { RegistryProblem } from '../registry/read.ts';
import type { Registry } from '../registry/registry.ts';
import type { RuleId } from '../rule-id.ts';
import type { Shape } from './shape.ts';

export interface Parameter {
  readonly name: string;
  readonly in: string;
}

export interface Operation {
  /** The method in upper case. It is `ANY` for API Gateway's catch-all operation. */
  readonly method: string;
  /** The path, the webhook's name or the callback's expression. */
  readonly path: string;
  /** The name that messages use, such as `GET /ledgers`. */
  readonly name: string;
  /** True for a webhook or callback, where the API sends the request and its consumer responds. */
  readonly outbound: boolean;
  /** True if it is written under `additionalOperations`. */
  readonly additional: boolean;
  /** The location of the method key, such as `get`. */
  readonly at: Node;
  /** The Operation Object, with any `$ref` followed. */
  readonly node: Node;
  /** The objects whose waivers apply to it, from the root down. */
  readonly scopes: readonly Node[];
  /** For a callback, the operations that declare it. */
  readonly hosts: readonly Operation[];
  readonly parameters: readonly Parameter[];
  readonly hasHiddenParameter: boolean;
  readonly responses: readonly ResponseUsage[];
  /** The members of `responses` whose key is not a valid status, such as `40x`. */
  readonly invalidKeys: readonly ResponseUsage[];
  /** True if a broken `$ref` hides some statuses. Rules then cannot say that a status is missing. */
  readonly hasHiddenStatuses: boolean;
}

/** An operation, or one status of an operation, that a violation affects. */
export interface Usage {
  readonly operation: Operation;
  readonly status?: string;
  /** The response as written in the operation, followed by each object in its chain of `$ref`s. */
  readonly layers?: readonly Node[];
}

/** One status of one operation. */
export interface ResponseUsage extends Usage {
  readonly status: string;
  readonly layers: readonly Node[];
  /** The `responses` map that contains the status key. Several operations may share it. */
  readonly map: Node;
  /** The status key, or the nearest location inside the operation if the key is behind a `$ref` or an alias. */
  readonly at: Node;
  /** Absent if a broken `$ref` hides it, and for an outbound operation. */
  response?: Response;
}

/** A Response Object. One that many operations refer to is a single `Response` with many usages. */
export interface Response {
  readonly node: Node;
  readonly usages: ResponseUsage[];
  /** The usages in which it is an error that can have a body. That excludes successes and responses to HEAD. */
  readonly errorUsages: ResponseUsage[];
  /** Maps each header's lower-case name to its name as written. Absent if a broken `$ref` hides the headers. */
  readonly headers: ReadonlyMap<string, string> | undefined;
  /** `content`, or Swagger's `schema`, if the response declares a body. */
  readonly content: Node | undefined;
  /** Its JSON bodies, read only if it is an error. */
  bodies: readonly Body[];
  /**
   * An error's examples that are not in `bodies`: those of other media types, and alternatives such as
   * `serializedValue`.
   */
  otherExamples: readonly Example[];
  /** The schemas of an error's bodies that are not JSON. */
  otherSchemas: readonly Shape[];
  /** The errors that it declares under each of its statuses, without catalogue values (see catalogue.ts). */
  readonly declarations: Map<string, readonly DeclaredErrors[]>;
  /** Sources of errors that we do not read, as phrases for a message, such as "a remote externalValue". */
  readonly unread: Set<string>;
  /** A broken `$ref` hides a body. */
  hasHiddenBody: boolean;
  /** A broken `$ref` hides an example or a schema that could declare an error. */
  hasHiddenDeclaration: boolean;
}

export interface Body {
  readonly mediaType: string;
  readonly node: Node;
  readonly schema: ErrorSchema | undefined;
  readonly examples: readonly Example[];
}

/** One way in which a schema differs from the required error body. `at` is the node to change. */
export interface SchemaMismatch {
  readonly at: Node;
  /** The property that it concerns, if any. */
  readonly name: string;
  readonly kind: 'absent' | 'optional' | 'nullable' | 'type' | 'write-only';
  /** The type that the standard wants. */
  readonly wanted: string;
}

export interface ErrorSchema {
  readonly root: Shape;
  /** The schemas on the way to an error, starting with the root, such as those of the body and its `errors` array. */
  readonly containers: readonly Shape[];
  /** The schema of a single error. */
  readonly item: Shape;
  readonly envelopeMismatches: readonly SchemaMismatch[];
}

export interface Example {
  /** Where it is written. */
  readonly node: Node;
  /** The example's value. For a string of JSON this is the parsed value, whose parts have no location in the file. */
  readonly data: Node;
}

/** A value that an example or a schema gives to a field of an error. */
export interface DeclaredValue {
  readonly field: string;
  readonly text: string;
  readonly at: Node;
  /** The error codes next to it: the `code` of the same example, or the values of the same schema's `code` property. */
  readonly codes: readonly string[];
  /** The message of the same error, in an example. */
  readonly message?: string | undefined;
  /** The error that has this value, in an example. */
  readonly error?: Node | undefined;
}

/** The values that one example or schema declares, and the operations and statuses that use it. */
export interface DeclaredErrors {
  readonly values: readonly DeclaredValue[];
  /** The distinct values, by field name. */
  readonly texts: ReadonlyMap<string, ReadonlySet<string>>;
  /**
   * True for catalogue values (see catalogue.ts), which are not checked against a status or counted as a response's
   * errors.
   */
  readonly catalogue: boolean;
  /** True if it comes from a schema, and false if it comes from a media type's example. */
  readonly inSchema: boolean;
  readonly usages: ResponseUsage[];
}

export interface Waiver {
  readonly rule: string;
  readonly reason: string;
  readonly at: Node;
}

export interface WaiverProblem {
  readonly at: Node;
  readonly message: string;
  /** The rule id that the author probably meant, if the key looks like a typo. */
  readonly near?: string | undefined;
}

export interface WaiverIndex {
  /** Every valid waiver of the contract. */
  readonly all: readonly Waiver[];
  readonly problems: readonly WaiverProblem[];
  /** The waivers that are written on these objects. */
  on(scopes: readonly Node[]): Waiver[];
  /**
   * Whether `rule` is waived for all of these usages. A violation in a shared schema needs a waiver for each operation.
   */
  waive(rule: RuleId, usages: readonly (readonly Usage[])[]): boolean;
}

/** The contract model, which is built once for each contract and shared by all rules. */
export interface Contract {
  readonly root: Node;
  readonly version: Version;
  readonly preset: Preset;
  readonly references: References;
  /** All operations, including webhooks and callbacks. */
  readonly allOperations: readonly Operation[];
  /** The operations that the API itself serves, without webhooks and callbacks. */
  readonly operations: readonly Operation[];
  /** Locations that should hold operations or responses but cannot be read, for example because of a wrong indent. */
  readonly unreadable: readonly { readonly at: Node; readonly problem: string }[];
  readonly responses: readonly Response[];
  readonly errorResponses: readonly Response[];
  readonly declarations: readonly DeclaredErrors[];
  /** Absent if the contract's own registry is invalid or hidden, or if the preset has codes and there is no registry. */
  readonly registry: Registry | undefined;
  readonly registryOrigin: 'given' | 'contract' | 'built-in' | 'missing' | 'none';
  readonly registryProblems: readonly RegistryProblem[];
  readonly waivers: WaiverIndex;
  /** Whether a rule has the severity `error` at a location. The preset or a team's ruleset can lower it or turn it off. */
  readonly isError: (rule: RuleId, at?: Node) => boolean;
}
