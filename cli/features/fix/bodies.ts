import { STATUS_CODES } from 'node:http';
import { errorsIn, lackedFields } from '../../../functions/contract/examples.ts';
import type {
  Body,
  Contract,
  ErrorSchema,
  Example,
  Operation,
  Response,
  ResponseUsage,
} from '../../../functions/contract/model.ts';
import {
  child,
  isMapping,
  keysOf,
  type Mapping,
  member,
  type Node,
  type Source,
} from '../../../functions/document/node.ts';
import { EACH, errorPath } from '../../../functions/error-paths.ts';
import { remember } from '../../../functions/remember.ts';
import { isExplicit } from '../../../functions/status.ts';
import type { Draft } from './components.ts';
import type { Envelopes } from './envelopes.ts';
import { type ExampleErrors, type KnownError, knownError } from './example-errors.ts';
import { narrowingTo } from './narrowing.ts';
import type { SharedObjects } from './shared-objects.ts';

const JSON_TYPE = 'application/json';

/** The members to add to a response, and the errors that their examples declare. */
export interface Addition extends Draft {
  readonly errors: readonly KnownError[];
  /** Whether each `schema` in the value takes the place of the one that is there. */
  readonly replacesSchemas?: boolean;
}

const NO_BODY: Addition = { value: {}, componentEdits: [], errors: [] };

type Media = Addition & { readonly type: string };

/**
 * Builds the bodies, examples and headers of error responses, in the syntax of the contract's OpenAPI version. In every
 * method, `from` is the file that will hold the result, and each `$ref` is relative to it.
 */
export class Bodies {
  private readonly newBodies = new Map<string, Addition>();
  private usualType: string | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly envelopes: Envelopes,
    private readonly exampleErrors: ExampleErrors,
    private readonly shared: SharedObjects,
  ) {}

  /** Builds a response with the headers that its status and its errors require, and with `moreHeaders`. */
  newResponse(status: string, description: string, from: Source, body = NO_BODY, moreHeaders: readonly string[] = []) {
    const delay = body.errors.some(({ needsRetryAfter }) => needsRetryAfter) ? ['Retry-After'] : [];
    const names = [...(this.contract.preset.requiredHeaders[status] ?? []), ...delay, ...moreHeaders];
    return { ...body, value: { description, ...this.headers(names, from), ...body.value } };
  }

  /**
   * Builds a whole body, with schema and examples, for a response that has no JSON media type. The examples show those
   * of the `given` errors that the schema accepts. The default is to choose plausible errors for the operations.
   */
  newBody(status: string, from: Source, operations: readonly Operation[], given?: readonly KnownError[]): Addition {
    const { value: schema, componentEdits, schema: parsedSchema } = this.envelopes.for(status, from);
    const wanted =
      given?.filter((error) => this.exampleErrors.bodyOf([error], parsedSchema) !== undefined) ??
      this.exampleErrors.errors(status, parsedSchema, operations);
    const key = [status, from.uri, ...wanted.map(({ code, reason = '' }) => `${code} ${reason}`)].join('\n');
    return remember(this.newBodies, key, () => {
      const { value, errors } = this.examples(wanted, parsedSchema, this.contract.preset.body.mediaType ?? JSON_TYPE);
      return this.inResponse([{ type: this.mediaType(), value: { schema, ...value }, componentEdits, errors }]);
    });
  }

  /**
   * Builds the schema for a response that has none. Returns undefined if the response has an example that the new
   * schema would reject.
   */
  schemaFor(response: Response, usages: readonly ResponseUsage[], from: Source): Addition | undefined {
    const { status } = usages[0] as ResponseUsage;
    const operations = usages.map(({ operation }) => operation);
    const withExamples = !this.contract.waivers.waive('guardia-error-listed', [usages]);
    const shown = this.contract.version === 2 ? keysOf(child(response.node, 'examples')).length : 0;
    if (shown > (response.bodies[0]?.examples.length ?? 0)) return undefined;
    if (response.bodies.length === 0) {
      const body = this.newBody(status, from, operations, withExamples ? undefined : []);
      return this.withRetryAfter(body, response, status, from);
    }
    const envelope = this.envelopes.for(status, from);
    const fits = (example: Example) =>
      this.isEnveloped(example) && this.envelopes.acceptsExample(envelope, example.node.value);
    if (!response.bodies.every(({ examples }) => examples.every(fits))) return undefined;
    const media = response.bodies.map((body) => {
      const wanted =
        withExamples && body.examples.length === 0 && this.canTakeExample(body)
          ? this.exampleErrors.errors(status, envelope.schema, operations)
          : [];
      const { value, errors } = this.examples(wanted, envelope.schema, body.mediaType);
      return {
        type: body.mediaType,
        value: { schema: envelope.value, ...value },
        componentEdits: envelope.componentEdits,
        errors,
      };
    });
    return this.withRetryAfter(this.inResponse(media), response, status, from);
  }

  /** Builds examples for a response that has the error envelope but declares no errors. */
  examplesFor(response: Response, usages: readonly ResponseUsage[], from: Source): Addition | undefined {
    const { status } = usages[0] as ResponseUsage;
    const operations = usages.map(({ operation }) => operation);
    const media = response.bodies
      .filter((body) => this.canTakeExample(body))
      .map(({ mediaType, schema, node }) => {
        const taken = keysOf(child(node, 'examples'));
        const plausible = this.exampleErrors.errors(status, schema, operations);
        const errors = (plausible.length > 0 ? plausible : this.defaultErrors(status, schema)).filter(
          ({ label }) => !taken.includes(label),
        );
        return { type: mediaType, ...this.examples(errors, schema, mediaType) };
      })
      .filter(({ errors }) => errors.length > 0);
    return media.length > 0 ? this.withRetryAfter(this.inResponse(media), response, status, from) : undefined;
  }

  /**
   * Builds schemas that list a response's errors in enums, and keep its own schema in an `allOf`. `copyOf` copies that
   * schema for the file `from`. A range is left alone, because one error cannot stand for all of its statuses.
   */
  enumsFor(
    response: Response,
    usages: readonly ResponseUsage[],
    from: Source,
    copyOf: (schema: Node) => unknown,
  ): Addition | undefined {
    const { status } = usages[0] as ResponseUsage;
    if (!isExplicit(status)) return undefined;
    const operations = usages.map(({ operation }) => operation);
    const media = response.bodies.flatMap(({ mediaType, schema, node, examples }) => {
      const written = child(node, 'schema');
      // The enums might rule out an example that is there.
      if (!schema || !written || examples.length > 0) return [];
      const errors = this.exampleErrors.errorsForEnums(status, schema, operations);
      const own = errors.length > 0 && copyOf(written);
      if (!own) return [];
      const value = { schema: { allOf: [own, narrowingTo(errors, this.contract)] } };
      return { type: mediaType, value, componentEdits: [], errors };
    });
    if (media.length === 0) return undefined;
    return { ...this.withRetryAfter(this.inResponse(media), response, status, from), replacesSchemas: true };
  }

  /**
   * Returns the error that has the preset's default code, such as `about:blank`, if there is one and the schema accepts
   * it. Its message is the status's reason phrase, as RFC 9457 asks. A range such as 4XX shows its first status.
   */
  private defaultErrors(key: string, schema: ErrorSchema | undefined): KnownError[] {
    const { registry, preset } = this.contract;
    if (!registry || preset.body.defaultCode === undefined) return [];
    const known = knownError(preset.body.defaultCode, undefined, key.replace(/XX$/i, '00'), registry, preset);
    const error = { ...known, message: known.message ?? STATUS_CODES[known.status] };
    return this.exampleErrors.bodyOf([error], schema) === undefined ? [] : [error];
  }

  headers(names: readonly string[], from: Source): Mapping {
    return names.length > 0
      ? { headers: Object.fromEntries(names.map((name) => [name, this.shared.header(name, from)])) }
      : {};
  }

  /**
   * Adds Retry-After if one of the new errors needs it. If the status itself requires the header, as 429 does, it is
   * left out here: its absence has a separate finding, which the user may have waived.
   */
  private withRetryAfter(addition: Addition, { headers }: Response, status: string, from: Source): Addition {
    const isRequired = this.contract.preset.requiredHeaders[status]?.includes('Retry-After');
    if (
      isRequired ||
      headers?.has('retry-after') !== false ||
      !addition.errors.some(({ needsRetryAfter }) => needsRetryAfter)
    )
      return addition;
    return { ...addition, value: { ...this.headers(['Retry-After'], from), ...addition.value } };
  }

  /** OpenAPI 3 forbids `examples` beside `example`, and Swagger 2 allows only one example for each media type. */
  private canTakeExample({ node, examples }: Body): boolean {
    return this.contract.version === 2 ? examples.length === 0 : member(node.value, 'example') === undefined;
  }

  private isEnveloped(example: Example): boolean {
    const { body } = this.contract.preset;
    const errors = errorsIn(example, body);
    return (
      example.data === example.node &&
      errors.length > 0 &&
      errors.every((error) => isMapping(error.value) && lackedFields(error, body.fields).length === 0)
    );
  }

  private examples(errors: readonly KnownError[], schema: ErrorSchema | undefined, type: string): Addition {
    const { version, preset } = this.contract;
    if (errors.length === 0) return NO_BODY;
    if (version === 2) {
      const together =
        errorPath(preset.body).at(-1) === EACH && this.exampleErrors.bodyOf(errors, schema) !== undefined;
      const shown = together ? errors : errors.slice(0, 1);
      return {
        value: { examples: { [type]: this.exampleErrors.bodyOf(shown, schema) } },
        componentEdits: [],
        errors: shown,
      };
    }
    const isUnique = ({ label }: KnownError) => errors.filter((other) => other.label === label).length === 1;
    const keyOf = (error: KnownError) =>
      isUnique(error) ? error.label : [error.code, error.reason].filter(Boolean).join(' ');
    const named = errors.map((error) => [keyOf(error), { value: this.exampleErrors.bodyOf([error], schema) }]);
    return { value: { examples: Object.fromEntries(named) }, componentEdits: [], errors };
  }

  /** Nests the media types under `content`. Swagger 2 has `schema` and `examples` on the response itself. */
  private inResponse(media: readonly Media[]): Addition {
    const content = Object.fromEntries(media.map(({ type, value }) => [type, value]));
    return {
      value: this.contract.version === 2 ? (media[0] as Media).value : { content },
      componentEdits: media.flatMap(({ componentEdits }) => componentEdits),
      errors: media.flatMap(({ errors }) => errors),
    };
  }

  /** Returns the preset's media type, or else that of the contract's existing error envelopes, or application/json. */
  private mediaType(): string {
    const isUsual = ({ schema, mediaType }: Body) =>
      schema?.envelopeMismatches.length === 0 && !mediaType.includes('*');
    this.usualType ??=
      this.contract.preset.body.mediaType ??
      this.contract.errorResponses.flatMap(({ bodies }) => bodies).find(isUsual)?.mediaType ??
      JSON_TYPE;
    return this.usualType;
  }
}

/** Returns the end of a fix's title, such as " that lists LEDGER_NOT_FOUND". */
export function titleSuffix(errors: readonly KnownError[]): string {
  return errors.length > 0 ? ` that lists ${[...new Set(errors.map(({ label }) => label))].join(', ')}` : '';
}
