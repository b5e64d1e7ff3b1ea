import type { Node } from '../document/node.ts';
import type { References } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import type { Preset } from '../preset.ts';
import type { RegistryProblem } from '../registry/read.ts';
import type { Registry } from '../registry/registry.ts';
import type { Shape } from './shape.ts';

export interface Parameter {
  readonly name: string;
  readonly in: string;
}

export interface Operation {
  /** In upper case; `ANY` for API Gateway's operation that serves every other method. */
  readonly method: string;
  /** The path, the webhook's name or the callback's expression. */
  readonly path: string;
  /** As messages name it: `GET /ledgers`. */
  readonly name: string;
  /** A webhook or callback: the consumer answers it. */
  readonly outbound: boolean;
  /** It stands under `additionalOperations`. */
  readonly additional: boolean;
  /** The method's key. */
  readonly at: Node;
  /** The operation object, behind any `$ref`. */
  readonly node: Node;
  /** The objects whose waivers apply to it, from the root down. */
  readonly scopes: readonly Node[];
  /** For a callback, the operations that declare it. */
  readonly hosts: readonly Operation[];
  readonly parameters: readonly Parameter[];
  readonly hasHiddenParameter: boolean;
  readonly responses: readonly ResponseUsage[];
  readonly invalidKeys: readonly ResponseUsage[];
  /** A broken `$ref` hides statuses, so nothing can be said to be missing. */
  readonly hasHiddenStatuses: boolean;
}

/** Whom a finding concerns: an operation, or one of its statuses. */
export interface Usage {
  readonly operation: Operation;
  readonly status?: string;
  /** The response as the operation writes it, and each object that its `$ref` leads to. */
  readonly layers?: readonly Node[];
}

/** One status of one operation. */
export interface ResponseUsage extends Usage {
  readonly status: string;
  readonly layers: readonly Node[];
  /** The `responses` map that holds the key, which operations may share. */
  readonly map: Node;
  /** The nearest place to the status key that is inside the operation. */
  readonly at: Node;
  /** Absent if a broken `$ref` hides it, and for an outbound operation. */
  response?: Response;
}

/** A response as it is written, once, however many operations answer with it. */
export interface Response {
  readonly node: Node;
  readonly usages: ResponseUsage[];
  /** The answers in which it is an error that has a body. */
  readonly errorUsages: ResponseUsage[];
  /** From lower case to the name as written. Absent if a broken `$ref` hides them. */
  readonly headers: ReadonlyMap<string, string> | undefined;
  /** `content`, or Swagger's `schema`, if the response declares a body. */
  readonly content: Node | undefined;
  /** Its JSON bodies, read only if it is an error. */
  bodies: readonly Body[];
  /** The examples of an error that `bodies` leaves out: those of other media types, and a second form of one value. */
  otherExamples: readonly Example[];
  /** The schemas of an error's bodies that are not JSON. */
  otherSchemas: readonly Shape[];
  /** What it lists under each of its statuses, catalogue values left out. */
  readonly declarations: Map<string, readonly DeclaredErrors[]>;
  /** What could list an error and is not read, as noun phrases. */
  readonly unread: Set<string>;
  /** A broken `$ref` hides a body. */
  hasHiddenBody: boolean;
  /** A broken `$ref` hides a place where it could list an error. */
  hasHiddenDeclaration: boolean;
}

export interface Body {
  readonly mediaType: string;
  readonly node: Node;
  readonly schema: ErrorSchema | undefined;
  readonly examples: readonly Example[];
}

/** A way in which a schema falls short, at the text to change. */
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
  /** The array of errors, in a standard that has one. */
  readonly list: Shape | undefined;
  /** One error. */
  readonly item: Shape;
  readonly envelopeMismatches: readonly SchemaMismatch[];
}

export interface Example {
  /** Where it is written. */
  readonly node: Node;
  /** Its value. For a string of JSON this is the parsed value, which stands nowhere in the file. */
  readonly data: Node;
}

/** A value that an example or a schema gives to a field of an error. */
export interface DeclaredValue {
  readonly field: string;
  readonly text: string;
  readonly at: Node;
  /** The codes that it is written with. */
  readonly codes: readonly string[];
  /** The message of the same error, in an example. */
  readonly message?: string | undefined;
}

/** The mentions of one example or schema, with the answers that reach them. */
export interface DeclaredErrors {
  readonly values: readonly DeclaredValue[];
  /** The values that it gives each field. */
  readonly texts: ReadonlyMap<string, ReadonlySet<string>>;
  /** Its values are catalogue values: they are held to no status, and list nothing. */
  readonly catalogue: boolean;
  /** It comes from a schema, and not from a media type's example. */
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
  /** The rule of which its key may be a typo. */
  readonly near?: string | undefined;
}

export interface WaiverIndex {
  /** Every valid waiver of the contract. */
  readonly all: readonly Waiver[];
  readonly problems: readonly WaiverProblem[];
  /** The waivers that are written on these objects. */
  on(scopes: readonly Node[]): Waiver[];
  /** A finding in shared text stays until every operation that reaches it has a waiver. */
  waive(rule: string, usages: readonly (readonly Usage[])[]): boolean;
}

/** The one reading of a contract that every rule shares. */
export interface Contract {
  readonly root: Node;
  readonly version: Version;
  readonly preset: Preset;
  readonly references: References;
  /** Webhooks and callbacks too. */
  readonly allOperations: readonly Operation[];
  /** Those that the API itself answers. */
  readonly operations: readonly Operation[];
  /** Places that are meant to hold operations, but not in a form that can be read. */
  readonly unreadable: readonly { readonly at: Node; readonly problem: string }[];
  readonly responses: readonly Response[];
  readonly errorResponses: readonly Response[];
  readonly declarations: readonly DeclaredErrors[];
  /** Absent if the contract's own registry is invalid or hidden. */
  readonly registry: Registry | undefined;
  readonly registryOrigin: 'given' | 'contract' | 'built-in' | 'none';
  readonly registryProblems: readonly RegistryProblem[];
  readonly waivers: WaiverIndex;
}
