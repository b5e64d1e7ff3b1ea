// The registry as OpenAPI components: a schema, an example and a response for each error.

import { STATUS_CODES } from 'node:http';
import type { Mapping } from '../../../functions/document/node.ts';
import { bodyWith, EACH, errorPath, type PathStep } from '../../../functions/error-paths.ts';
import type { Preset } from '../../../functions/preset.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import type { Entry, EntryName, Registry } from '../../../functions/registry/registry.ts';
import { messageParts } from '../../../functions/registry/values.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import { covers } from '../../../functions/status.ts';
import { type ErrorExample, errorExample } from './examples.ts';
import { type NamedError, namedErrors } from './names.ts';
import { type Member, membersOf, schemaAround, schemaWith, statusMembers } from './schemas.ts';

export { componentsFileOf } from './file.ts';
export type { NamedError } from './names.ts';

export type Section = 'schemas' | 'examples' | 'responses';

/** Returns the `$ref` of a component, such as `errors.openapi.yaml#/components/schemas/OutOfCredit`. */
export type RefTo = (section: Section, name: string) => string;

/** Returns the references to a components file. `uri` is relative to the file that refers to it. */
export function refsInto(uri: string): RefTo {
  return (section, name) => `${uri}#/components/${section}/${name}`;
}

/** The components that describe an error under one status. */
export interface ComponentNames {
  readonly schema: string;
  /** It is undefined if a required field has no example. */
  readonly example: string | undefined;
  /** It is undefined if the entry has no status, and this one needs more headers or fields than its response has. */
  readonly response: string | undefined;
}

const keyOf = ({ code, reason = '' }: EntryName) => `${code}\n${reason}`;

export class Components {
  /** Each error under each of its statuses, sorted by code and reason. */
  readonly errors: readonly NamedError[];
  readonly mediaType: string;
  /**
   * The path from a body to the value that an error's schema describes. It is empty unless the body has a list of
   * errors. The list is then part of the response, so that one body can hold different errors.
   */
  readonly schemaPath: readonly PathStep[];
  private readonly byEntry: ReadonlyMap<string, readonly NamedError[]>;
  private readonly byName: ReadonlyMap<string, NamedError>;
  private readonly members = new Map<NamedError, readonly Member[]>();
  private readonly examples = new Map<NamedError, ErrorExample>();

  constructor(
    readonly registry: Registry,
    readonly preset: Preset,
  ) {
    this.errors = namedErrors(registry, preset);
    this.mediaType = preset.body.mediaType ?? 'application/json';
    const path = errorPath(preset.body);
    this.schemaPath = path.slice(0, path.lastIndexOf(EACH) + 1);
    this.byEntry = groupBy(this.errors, keyOf);
    this.byName = new Map(this.errors.map((error) => [error.name, error]));
  }

  /**
   * Returns undefined if the entry has no components, as a code that needs a reason has none, or if it cannot have the
   * status. The default is its first status.
   */
  namesOf(entry: EntryName, status?: string): ComponentNames | undefined {
    const error = this.find(entry, status);
    if (!error) return undefined;
    const isOwnStatus = status === undefined || status === error.status;
    const hasAllFields = isOwnStatus || statusMembers(this.preset.body, status).length === 0;
    const hasAllHeaders = isOwnStatus || this.headerNamesOf(status).length === 0;
    return {
      schema: error.name,
      example: hasAllFields && this.exampleOf(error).lacks.length === 0 ? error.name : undefined,
      response: hasAllFields && hasAllHeaders ? error.name : undefined,
    };
  }

  /** Returns the error that a schema, an example or a response of this name describes. */
  entryOf(name: string): NamedError | undefined {
    return this.byName.get(name);
  }

  /** Returns a component, or undefined if there is none. Without `refTo`, a response has no references. */
  dataOf(section: Section, name: string, refTo?: RefTo): Mapping | undefined {
    const error = this.byName.get(name);
    if (!error) return undefined;
    if (section === 'schemas') return this.schemaOf(error);
    const summary = this.summaryOf(error);
    if (section === 'responses') {
      const description = descriptionOf(summary ?? error.reason ?? error.code, this.deprecationOf(error));
      return { description, ...this.headersAndContent([error], error.status, refTo) };
    }
    const { error: value, lacks } = this.exampleOf(error);
    return lacks.length > 0 ? undefined : { ...(summary && { summary }), value: bodyWith(this.preset.body, [value]) };
  }

  /** Returns the required members of an error for which the registry has no example. */
  lackedExamplesOf(error: NamedError): readonly string[] {
    return this.exampleOf(error).lacks;
  }

  /**
   * Returns the response for errors under a status. With `refTo`, it holds none of the registry's wording, and for one
   * error it is only a reference. Without `refTo`, everything is inline. `namesOf` must know each entry.
   */
  responseFor(entries: readonly EntryName[], status: string, refTo?: RefTo): Mapping {
    const [only, ...others] = this.findAll(entries, status);
    const name = only && others.length === 0 ? this.namesOf(only, status)?.response : undefined;
    if (name === undefined) return this.expandedResponseFor(entries, status, refTo);
    return refTo ? { $ref: refTo('responses', name) } : (this.dataOf('responses', name) as Mapping);
  }

  /** Like `responseFor`, but it is never only a reference, so that a caller can add a description or headers. */
  expandedResponseFor(entries: readonly EntryName[], status: string, refTo?: RefTo): Mapping {
    const description = STATUS_CODES[status] ?? 'Error';
    return { description, ...this.headersAndContent(this.findAll(entries, status), status, refTo) };
  }

  private find(entry: EntryName, status: string | undefined): NamedError | undefined {
    const variants = this.byEntry.get(keyOf(entry));
    return variants?.find((one) => status === undefined || one.status === undefined || covers(status, one.status));
  }

  private findAll(entries: readonly EntryName[], status: string): NamedError[] {
    const found = entries.map((entry) => {
      const error = this.find(entry, status);
      if (!error) throw new Error(`${entry.reason ?? entry.code} has no components for the status ${status}.`);
      return error;
    });
    return [...new Set(found)];
  }

  private schemaOf(error: NamedError): Mapping {
    const deprecation = this.deprecationOf(error);
    const own = this.registry.entryOf(error.code, error.reason)?.description;
    const text = own === undefined || isPlaceholder(own) ? this.summaryOf(error) : own;
    const description = descriptionOf(text, deprecation);
    const url = this.registry.docsOf(error.code, error.reason);
    return {
      ...(description && { description }),
      ...(deprecation && { deprecated: true }),
      ...(url && { externalDocs: { url } }),
      ...this.inSchema(schemaWith(this.membersOf(error))),
    };
  }

  /** Wraps the schema of an error object in the part of the envelope that its component includes. */
  private inSchema(schema: Mapping): Mapping {
    return schemaAround(errorPath(this.preset.body).slice(this.schemaPath.length), schema);
  }

  private membersOf(error: NamedError): readonly Member[] {
    return remember(this.members, error, () => membersOf(this.registry, this.preset.body, error, error.status));
  }

  private exampleOf(error: NamedError): ErrorExample {
    const { registry, preset } = this;
    return remember(this.examples, error, () =>
      errorExample(registry, preset, error, error.status, this.membersOf(error)),
    );
  }

  /** A message with values fits only one occurrence, so it is the last choice, and has an ellipsis for each value. */
  private summaryOf({ code, reason }: EntryName): string | undefined {
    const values = this.registry.valuesOf(code, reason);
    const textOf = ({ title, message, description }: Partial<Entry> = {}) => {
      const parts = message === undefined ? undefined : messageParts(message, values);
      const general = parts?.map((part) => (typeof part === 'string' ? part : '…')).join('');
      const texts = general === message ? [title, message, description] : [title, description, general];
      return texts.find((text) => text !== undefined && !isPlaceholder(text));
    };
    return textOf(this.registry.entryOf(code, reason)) ?? textOf(this.registry.entryOf(code));
  }

  private deprecationOf({ code, reason }: EntryName): string | undefined {
    const why = this.registry.entryOf(code, reason)?.deprecated ?? this.registry.entryOf(code)?.deprecated;
    if (why === undefined) return undefined;
    const next = this.registry.replacementOf(code, reason);
    const advice = next ? ` Use ${next.reason ?? next.code} instead.` : '';
    return `Deprecated.${advice}${why === true ? '' : ` ${why}`}`;
  }

  private headersAndContent(errors: readonly NamedError[], status: string | undefined, refTo?: RefTo): Mapping {
    const use = (section: Section, name: string) =>
      refTo ? { $ref: refTo(section, name) } : (this.dataOf(section, name) as Mapping);
    const schemas = errors.map(({ name }) => use('schemas', name));
    // The schema of a code also accepts that code with a reason, and `oneOf` rejects a body that matches two.
    const overlaps = [...groupBy(errors, ({ code }) => code).values()].some(
      (group) => group.length > 1 && group.some(({ reason }) => reason === undefined),
    );
    const union = schemas.length === 1 ? (schemas[0] as Mapping) : { [overlaps ? 'anyOf' : 'oneOf']: schemas };
    const more = errors.some((error) => error.status === undefined) ? statusMembers(this.preset.body, status) : [];
    const schema = more.length > 0 ? { allOf: [union, this.inSchema(schemaWith(more))] } : union;
    const examples = errors
      .flatMap((error) => this.namesOf(error, status)?.example ?? [])
      .map((name) => [name, use('examples', name)]);
    const headers = this.headersOf(errors, status);
    return {
      ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
      content: {
        [this.mediaType]: {
          schema: schemaAround(this.schemaPath, schema),
          ...(examples.length > 0 && { examples: Object.fromEntries(examples) }),
        },
      },
    };
  }

  private headerNamesOf(status = ''): string[] {
    return [...(this.preset.requiredHeaders[status] ?? []), ...(this.preset.recommendedHeaders[status] ?? [])];
  }

  /** A header is required if the status requires it, or if it is Retry-After and every error asks for a delay. */
  private headersOf(errors: readonly NamedError[], status = ''): [string, Mapping][] {
    const delayed = errors.filter(({ code, reason }) => this.registry.retryOf(code, reason) === 'after-delay');
    const names = [...this.headerNamesOf(status), ...(delayed.length > 0 ? ['Retry-After'] : [])];
    return [...groupBy(names, (name) => name.toLowerCase())].map(([lower, [name = '']]) => {
      const isDelay = lower === 'retry-after';
      const isRequired =
        this.preset.requiredHeaders[status]?.includes(name) || (isDelay && delayed.length === errors.length);
      return [
        name,
        { ...(isRequired && { required: true }), ...(isDelay ? RETRY_AFTER : { schema: { type: 'string' } }) },
      ];
    });
  }
}

const RETRY_AFTER = {
  description: 'The number of seconds to wait before trying again.',
  // Without an example, Prism's mock sends 0, and then reports that the required header is missing.
  schema: { type: 'integer', minimum: 0, example: 1 },
};

/** OpenAPI reads a description as Markdown. Outside code spans, this escapes what would become HTML, a link or emphasis. */
function descriptionOf(...paragraphs: readonly (string | undefined)[]): string {
  return paragraphs
    .filter(Boolean)
    .join('\n\n')
    .replace(/(?<!`)`[^`\n]+`(?!`)|[\\<[*`]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}
