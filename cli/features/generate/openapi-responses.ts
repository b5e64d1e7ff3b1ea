// The data behind `openapiResponses` and `openapi_responses`: each error's components, with nothing referenced.
import { isMapping, type Mapping } from '../../../functions/document/node.ts';
import type { PathStep } from '../../../functions/error-paths.ts';
import { Components } from '../../project/components/components.ts';
import type { GenerationModel } from './model.ts';

export interface InlineResponses {
  /** The keys that lead from a response's schema to the schema of an error, where several errors make a union. */
  readonly unionPath: readonly string[];
  /**
   * Each error's name, and the JSON text of its responses by status. An error with no status has a `default`. Text costs
   * a type checker nothing, and parsing it gives each caller a copy that a framework may change.
   */
  readonly rows: readonly (readonly [name: string, json: string])[];
}

/** `adapt` rewrites the schema of each response. */
export function inlineResponsesOf(
  { registry, preset, errors }: GenerationModel,
  adapt: (schema: Mapping) => Mapping = (schema) => schema,
): InlineResponses {
  const components = new Components(registry, preset);
  const { mediaType, schemaPath } = components;
  const adapted = (response: Mapping) => {
    const media = (response.content as Mapping)[mediaType] as Mapping;
    return { ...response, content: { [mediaType]: { ...media, schema: adapt(media.schema as Mapping) } } };
  };
  const withRequirements = Object.keys({
    ...preset.requiredHeaders,
    ...preset.recommendedHeaders,
    ...preset.body.statusFields,
  }).filter((status) => /^[45]\d\d$/.test(status));
  const rows = errors.map((error) => {
    const statuses = error.statuses.length > 0 ? error.statuses.map(String) : [...withRequirements, 'default'];
    const responses = statuses.map((status) => [status, adapted(components.responseFor([error], status))]);
    return [error.name, JSON.stringify(Object.fromEntries(responses))] as const;
  });
  const keysOf = (step: PathStep) => (typeof step === 'string' ? ['properties', step] : ['items']);
  return { unionPath: schemaPath.flatMap(keysOf), rows };
}

/**
 * Writes out `additionalProperties: true`, which is the default, on each object. Fastify serialises a body by its schema,
 * and would otherwise drop every member that the schema does not name.
 */
export function withOpenObjects(schema: Mapping): Mapping {
  const open = (inner: unknown): unknown => {
    if (Array.isArray(inner)) return inner.map(open);
    return isMapping(inner) ? withOpenObjects(inner) : inner;
  };
  const result = { ...schema };
  for (const key of ['items', 'additionalProperties', 'allOf', 'anyOf', 'oneOf']) {
    if (key in schema) result[key] = open(schema[key]);
  }
  if (isMapping(schema.properties)) {
    result.properties = Object.fromEntries(Object.entries(schema.properties).map(([name, one]) => [name, open(one)]));
  }
  if (schema.type === 'object') result.additionalProperties ??= true;
  return result;
}
