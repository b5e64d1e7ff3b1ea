// region declarations
// The part of a generated TypeScript file that describes errors in OpenAPI. It follows errors.ts in the output.
// ../typescript.ts replaces this region, whose sample declarations let the compiler check the rest.
type ErrorName = 'NOT_FOUND' | 'UPSTREAM';
type NeedsStatus = 'UPSTREAM';
type Entry = { readonly code: string; readonly reason?: string; readonly statuses: readonly number[] };
declare const BY_NAME: ReadonlyMap<ErrorName, Entry>;
declare const MEDIA_TYPE: string;
declare function memberOf(holder: unknown, key: string): unknown;
declare function valuesAt(value: unknown, path: readonly string[]): unknown[];
declare function withValueAt(holder: unknown, path: readonly string[], value: unknown): unknown;
const UNION_PATH: readonly string[] = [];
const OPENAPI_RESPONSES: Readonly<Record<string, string>> = {};
// endregion

/** An error that a route returns. A name alone stands for the error under its first status. */
export type RouteError = NameOrPair<Exclude<ErrorName, NeedsStatus>>;
type NameOrPair<Name> = Name | { readonly name: ErrorName; readonly status: number };

export interface OpenApiHeader {
  description?: string;
  required?: boolean;
  schema: Record<string, unknown>;
}

export interface OpenApiResponse<Header = OpenApiHeader> {
  description: string;
  headers?: Record<string, Header>;
  content: Record<string, { schema: Record<string, unknown>; examples?: Record<string, { value: unknown }> }>;
}

/** Returns the OpenAPI responses of a route's errors, by status. Throws a RangeError if a name or status is invalid. */
export function openapiResponses(...errors: readonly RouteError[]): Record<string, OpenApiResponse> {
  const byStatus = new Map<number, Map<Entry, OpenApiResponse>>();
  for (const error of errors) {
    const { entry, status, response } = declarationOf(error);
    byStatus.set(status, (byStatus.get(status) ?? new Map<Entry, OpenApiResponse>()).set(entry, response));
  }
  return Object.fromEntries([...byStatus].map(([status, responses]) => [status, mergeResponses(responses)]));
}

/** Like openapiResponses, for a Fastify route's schema.response, where a header is only a schema. */
export function fastifyResponses(
  ...errors: readonly RouteError[]
): Record<string, OpenApiResponse<Record<string, unknown>>> {
  const toSchema = ({ description, schema }: OpenApiHeader) => (description ? { description, ...schema } : schema);
  return mapValues(openapiResponses(...errors), ({ headers, ...response }) =>
    headers ? { ...response, headers: mapValues(headers, toSchema) } : response,
  );
}

function declarationOf(given: NameOrPair<ErrorName>): { entry: Entry; status: number; response: OpenApiResponse } {
  const { name, status: wanted } = typeof given === 'string' ? { name: given, status: undefined } : given;
  const invalid = (problem: string) => new RangeError(`${JSON.stringify(name)} ${problem}`);
  const entry = BY_NAME.get(name);
  if (!entry) throw invalid('is not a registered error.');
  const status = wanted ?? entry.statuses.find(Number.isInteger);
  if (status === undefined) throw invalid('needs a status, as in { name, status }.');
  const responses: unknown = JSON.parse(memberOf(OPENAPI_RESPONSES, name) as string);
  const response = memberOf(responses, String(status)) ?? memberOf(responses, 'default');
  if (!response || !/^[45]\d\d$/.test(String(status))) throw invalid(`cannot have the status ${String(status)}.`);
  return { entry, status, response: response as OpenApiResponse };
}

/** Makes one response of those that several errors have under one status. */
function mergeResponses(byEntry: ReadonlyMap<Entry, OpenApiResponse>): OpenApiResponse {
  const entries: { readonly code: string; readonly reason?: string }[] = [...byEntry.keys()];
  const responses = [...byEntry.values()];
  if (responses[0] && responses.length === 1) return responses[0];

  const media = responses.flatMap(({ content }) => Object.values(content));
  // The schema of a code also accepts that code with a reason, and oneOf rejects a body that matches two.
  const overlaps = entries.some(
    (one) => one.reason === undefined && entries.some((other) => other !== one && other.code === one.code),
  );
  const union = { [overlaps ? 'anyOf' : 'oneOf']: media.flatMap(({ schema }) => valuesAt(schema, UNION_PATH)) };
  const schema = withValueAt(media[0]?.schema, UNION_PATH, union) as Record<string, unknown>;
  const examples = media.flatMap((one) => Object.entries(one.examples ?? {}));
  const headers = responses.flatMap((response) => Object.entries(response.headers ?? {}));
  for (const [name, header] of headers) {
    if (!responses.every((response) => response.headers?.[name]?.required)) delete header.required;
  }
  return {
    description: [...new Set(responses.map(({ description }) => description))].join('\n\n'),
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    content: { [MEDIA_TYPE]: { schema, ...(examples.length > 0 && { examples: Object.fromEntries(examples) }) } },
  };
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}
