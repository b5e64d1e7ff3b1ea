import { child, type Node } from '../document/node.ts';
import type { References } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import type { Preset } from '../preset.ts';
import type { RegistryDefinition } from '../registry/definition.ts';
import { readRegistry } from '../registry/read.ts';
import { flatten, Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { readErrorSchema } from './envelope.ts';
import type { Contract, ErrorSchema } from './model.ts';
import { readOperations } from './operations.ts';
import { readDeclaredErrors } from './read-declared-errors.ts';
import { readResponses } from './responses.ts';
import type { Shape } from './shape.ts';
import { ShapeReader } from './shape-reader.ts';
import { Waivers } from './waivers.ts';

/** What a contract is checked against. */
export interface Standard {
  readonly preset: Preset;
  /** A valid registry from the user, which is used instead of the contract's `x-known-errors`. */
  readonly registry: RegistryDefinition | undefined;
  /** The rules that a waiver may name. */
  readonly ruleIds: readonly string[];
}

/** Builds the contract model. This is the entry point of the folder. */
export function readContract(
  root: Node,
  version: Version,
  references: References,
  standard: Standard,
  isErrorInRuleset: Contract['isError'] = () => true,
): Contract {
  const { preset } = standard;
  const shapes = ShapeReader.of(root, references, version >= 3.1);
  const schemas = new Map<Shape, ErrorSchema>();
  const readSchema = (node: Node) => {
    const shape = shapes.of(node);
    return remember(schemas, shape, () => readErrorSchema(shape, node, preset.body));
  };
  const { allOperations, unreadable } = readOperations(root, version, references);
  const operations = allOperations.filter((operation) => !operation.outbound);
  const responses = readResponses(operations, {
    root,
    version,
    references,
    readSchema,
    mediaType: preset.body.mediaType,
  });
  const errorResponses = responses.filter((response) => response.errorUsages.length > 0);
  const inForce = registryInForce(root, references, standard);
  return {
    root,
    version,
    preset,
    references,
    allOperations,
    operations,
    unreadable,
    responses,
    errorResponses,
    declarations: readDeclaredErrors(errorResponses, { preset, registry: inForce.registry }),
    isError: (rule, at) => !preset.off.includes(rule) && isErrorInRuleset(rule, at),
    ...inForce,
    waivers: new Waivers(root, allOperations, standard.ruleIds),
  };
}

/** Picks the registry: the one that the user gave, else the contract's `x-known-errors`, else the built-in one. */
function registryInForce(
  root: Node,
  references: References,
  { preset, registry: given }: Standard,
): Pick<Contract, 'registry' | 'registryOrigin' | 'registryProblems'> {
  const index = (definition: RegistryDefinition) => new Registry(flatten(definition, preset));
  if (preset.body.code === undefined) return { registry: index({}), registryOrigin: 'none', registryProblems: [] };
  if (given) return { registry: index(given), registryOrigin: 'given', registryProblems: [] };
  const own = child(root, 'x-known-errors');
  const builtIn = preset.builtInRegistry;
  if (!own)
    return {
      registry: builtIn && index(builtIn),
      registryOrigin: builtIn ? 'built-in' : 'missing',
      registryProblems: [],
    };
  const { definition, problems, incomplete } = readRegistry(own, references, preset);
  const registry = problems.length > 0 || incomplete ? undefined : index(definition);
  return { registry, registryOrigin: 'contract', registryProblems: problems };
}
