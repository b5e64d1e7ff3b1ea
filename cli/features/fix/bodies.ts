import { errorsIn } from '../../../functions/contract/examples.ts';
import type {
  Body,
  Contract,
  ErrorSchema,
  Example,
  Operation,
  Response,
  ResponseUsage,
} from '../../../functions/contract/model.ts';
import { child, isText, keysOf, type Mapping, member, type Source } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import type { Draft } from './components.ts';
import type { Envelopes } from './envelopes.ts';
import type { KnownError, Listable } from './listable.ts';
import type { SharedObjects } from './shared-objects.ts';

const JSON_TYPE = 'application/json';

/** What to add to a response, and the errors that it then lists. */
export interface Addition extends Draft {
  readonly errors: readonly KnownError[];
}

type Media = Addition & { readonly type: string };

/** Writes the bodies and examples of error responses, in the contract's version of OpenAPI. */
export class Bodies {
  private readonly blank = new Map<string, Addition>();
  private usualType: string | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly envelopes: Envelopes,
    private readonly listable: Listable,
    private readonly shared: SharedObjects,
  ) {}

  /** For a response that has no JSON media type, written in the file `from`. */
  fresh(status: string, from: Source, operations: readonly Operation[], lists = true): Addition {
    const { value: schema, needs, schema: read } = this.envelopes.for(status, from);
    const wanted = lists ? this.listable.errors(status, read, operations) : [];
    const key = [status, from.uri, ...wanted.map(({ code, reason }) => `${code} ${reason}`)].join('\n');
    return remember(this.blank, key, () => {
      const { value, errors } = this.examples(wanted, read, JSON_TYPE);
      return this.inResponse([{ type: this.mediaType(), value: { schema, ...value }, needs, errors }]);
    });
  }

  /** For a response with no schema. Examples that it has must stand in the envelope already. */
  schemaFor(response: Response, usages: readonly ResponseUsage[], from: Source): Addition | undefined {
    const { status } = usages[0] as ResponseUsage;
    const operations = usages.map(({ operation }) => operation);
    const lists = !this.contract.waivers.waive('guardia-error-listed', [usages]);
    const shown = this.contract.version === 2 ? keysOf(child(response.node, 'examples')).length : 0;
    if (shown > (response.bodies[0]?.examples.length ?? 0)) return undefined;
    if (response.bodies.length === 0)
      return this.withDelay(this.fresh(status, from, operations, lists), response, status, from);
    const envelope = this.envelopes.for(status, from);
    const fits = (example: Example) => this.isEnveloped(example) && this.envelopes.takes(envelope, example.node.value);
    if (!response.bodies.every(({ examples }) => examples.every(fits))) return undefined;
    const media = response.bodies.map((body) => {
      const wanted =
        lists && body.examples.length === 0 && this.canTakeExample(body)
          ? this.listable.errors(status, envelope.schema, operations)
          : [];
      const { value, errors } = this.examples(wanted, envelope.schema, body.mediaType);
      return { type: body.mediaType, value: { schema: envelope.value, ...value }, needs: envelope.needs, errors };
    });
    return this.withDelay(this.inResponse(media), response, status, from);
  }

  /** For a response in the envelope that lists nothing. */
  examplesFor(response: Response, usages: readonly ResponseUsage[], from: Source): Addition | undefined {
    const { status } = usages[0] as ResponseUsage;
    const operations = usages.map(({ operation }) => operation);
    const media = response.bodies
      .filter((body) => this.canTakeExample(body))
      .map(({ mediaType, schema, node }) => {
        const taken = keysOf(child(node, 'examples'));
        const errors = this.listable.errors(status, schema, operations).filter(({ reason }) => !taken.includes(reason));
        return { type: mediaType, ...this.examples(errors, schema, mediaType) };
      })
      .filter(({ errors }) => errors.length > 0);
    return media.length > 0 ? this.withDelay(this.inResponse(media), response, status, from) : undefined;
  }

  headers(names: readonly string[], from: Source): Mapping {
    return names.length > 0
      ? { headers: Object.fromEntries(names.map((name) => [name, this.shared.header(name, from)])) }
      : {};
  }

  /** A header that the status itself requires has its own finding, which may be waived. */
  private withDelay(addition: Addition, { headers }: Response, status: string, from: Source): Addition {
    const isRequired = this.contract.preset.requiredHeaders[status]?.includes('Retry-After');
    if (isRequired || headers?.has('retry-after') !== false || !addition.errors.some(({ isDelayed }) => isDelayed))
      return addition;
    return { ...addition, value: { ...this.headers(['Retry-After'], from), ...addition.value } };
  }

  /** `example` rules out `examples`, and Swagger has one example for a media type. */
  private canTakeExample({ node, examples }: Body): boolean {
    return this.contract.version === 2 ? examples.length === 0 : member(node.value, 'example') === undefined;
  }

  private isEnveloped(example: Example): boolean {
    const { body } = this.contract.preset;
    const errors = errorsIn(example, 'root', body);
    return (
      example.data === example.node &&
      errors.length > 0 &&
      errors.every(({ value }) => Object.keys(body.fields).every((field) => isText(member(value, field))))
    );
  }

  private examples(errors: readonly KnownError[], schema: ErrorSchema | undefined, type: string): Addition {
    const { version, preset } = this.contract;
    if (errors.length === 0) return { value: {}, needs: [], errors };
    if (version === 2) {
      const together = preset.body.list !== undefined && this.listable.bodyOf(errors, schema) !== undefined;
      const shown = together ? errors : errors.slice(0, 1);
      return { value: { examples: { [type]: this.listable.bodyOf(shown, schema) } }, needs: [], errors: shown };
    }
    const named = errors.map((error) => [error.reason, { value: this.listable.bodyOf([error], schema) }]);
    return { value: { examples: Object.fromEntries(named) }, needs: [], errors };
  }

  private inResponse(media: readonly Media[]): Addition {
    const content = Object.fromEntries(media.map(({ type, value }) => [type, value]));
    return {
      value: this.contract.version === 2 ? (media[0] as Media).value : { content },
      needs: media.flatMap(({ needs }) => needs),
      errors: media.flatMap(({ errors }) => errors),
    };
  }

  /** The one that the contract's enveloped errors already have. */
  private mediaType(): string {
    const isUsual = ({ schema, mediaType }: Body) =>
      schema?.envelopeMismatches.length === 0 && !mediaType.includes('*');
    this.usualType ??=
      this.contract.errorResponses.flatMap(({ bodies }) => bodies).find(isUsual)?.mediaType ?? JSON_TYPE;
    return this.usualType;
  }
}

/** The end of a mend's title. */
export function titleEnding(errors: readonly KnownError[]): string {
  return errors.length > 0 ? ` that lists ${[...new Set(errors.map(({ reason }) => reason))].join(', ')}` : '';
}
