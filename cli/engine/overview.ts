import {
  declarationsOf,
  declaredValuesOf,
  type ListedError,
  listedErrors,
} from '../../functions/contract/declared-errors.ts';
import { ownStatusOf } from '../../functions/contract/mixed-statuses.ts';
import type { Contract, Operation, Response, Usage } from '../../functions/contract/model.ts';
import { whyNoCodes } from '../../functions/contract/no-codes.ts';
import { occurrencesOf } from '../../functions/contract/occurrences.ts';
import { schemaMessages } from '../../functions/contract/schema-messages.ts';
import { addressOf, member, type Node, pathOf } from '../../functions/document/node.ts';
import { HIDDEN } from '../../functions/document/references.ts';
import { nameField } from '../../functions/error-paths.ts';
import type { Occurrence } from '../../functions/registry/occurrence.ts';
import type { Codes } from '../../functions/registry/registry.ts';
import { remember } from '../../functions/remember.ts';
import { type ServerAddress, serverAddresses } from '../../functions/traffic/servers.ts';
import type { ContractFiles } from './files.ts';
import type { Cell } from './finding.ts';
import { type HeaderOverview, headerReader } from './header-overview.ts';

/**
 * A summary of a contract's operations and errors, as plain data for the report, the review and the registry commands.
 */
export interface Overview {
  readonly file: string;
  readonly title: string;
  readonly operations: readonly OperationOverview[];
  /** The errors that are only declared in schemas that several statuses share. */
  readonly catalogue: readonly ErrorOverview[];
  /** For each unregistered reason, a message taken from its schema, if there is a suitable one. */
  readonly schemaMessages: ReadonlyMap<string, string>;
  /** The examples and schemas of each unregistered error. */
  readonly occurrences: readonly Occurrence[];
  /** The likely cause, if it declares no code at all. */
  readonly whyNoCodes: string | undefined;
  readonly registry: Codes | undefined;
  /** The file that `x-known-errors` refers to, if it names a whole file. */
  readonly registryFile: string | undefined;
  /** The waivers on the root. */
  readonly waivers: readonly WaiverOverview[];
}

export interface OperationOverview {
  readonly method: string;
  readonly path: string;
  readonly name: string;
  readonly outbound: boolean;
  /** Absent for a webhook or callback, and if a broken `$ref` hides a server. */
  readonly servers: readonly ServerAddress[] | undefined;
  readonly source: string;
  readonly line: number;
  readonly hasHiddenStatuses: boolean;
  readonly statuses: readonly StatusOverview[];
  /** The waivers on the operation and on its path item. */
  readonly waivers: readonly WaiverOverview[];
}

export interface StatusOverview {
  readonly status: string;
  /** Where its `responses` map is written. */
  readonly origin: string;
  /** Absent if a broken `$ref` hides it, and for a webhook or callback. */
  readonly response: ResponseOverview | undefined;
  readonly waivers: readonly WaiverOverview[];
}

export interface ResponseOverview {
  /** Where it is written. */
  readonly origin: string;
  readonly headers: readonly string[];
  /** By name in lower case. A header that a broken `$ref` hides is left out. */
  readonly headerDefinitions: ReadonlyMap<string, HeaderOverview>;
  readonly errors: readonly ErrorOverview[];
  /** Where each header, code and reason is written, under `header NAME`, `code NAME` and `reason NAME`. */
  readonly origins: ReadonlyMap<string, string>;
  readonly isPartlyHidden: boolean;
}

export interface ErrorOverview extends ListedError {
  /** The message of an example that shows it. */
  readonly message?: string | undefined;
  /** The status that an example gives to its code, under a preset with `mixedStatuses`. */
  readonly ownStatus?: string | undefined;
}

export interface WaiverOverview {
  readonly rule: string;
  readonly reason: string;
  readonly origin: string;
}

export function overviewOf(contract: Contract, files: ContractFiles): Overview {
  const { root, waivers, registry } = contract;
  const responses = new Map<Response, ResponseOverview>();
  const waiversOn = (scopes: readonly Node[]) =>
    waivers.on(scopes).map(({ rule, reason, at }) => ({ rule, reason, origin: addressOf(at.parent?.parent ?? at) }));
  const serversOf = serverAddresses(contract);
  const headersOf = headerReader(contract);
  const own = contract.references.get(root, 'x-known-errors');
  const unregistered = unregisteredNames(contract);
  const title = member(member(root.value, 'info'), 'title');
  return {
    file: root.source.uri,
    title: typeof title === 'string' ? title : '',
    operations: contract.allOperations.map((operation) => {
      const { method, path, name, outbound, at, hasHiddenStatuses, responses: usages, scopes } = operation;
      return {
        method,
        path,
        name,
        outbound,
        servers: outbound ? undefined : serversOf(operation),
        hasHiddenStatuses,
        source: at.source.uri,
        line: files.of(at.source).rangeOf(pathOf(at)).start.line + 1,
        statuses: usages.map(({ status, map, response, layers }) => ({
          status,
          origin: addressOf(map),
          response:
            response && remember(responses, response, () => responseOverview(response, headersOf(response), contract)),
          waivers: waiversOn(layers),
        })),
        waivers: waiversOn(scopes.slice(1)),
      };
    }),
    catalogue: errorsOf(
      contract.declarations.filter((declaration) => declaration.catalogue),
      contract,
    ),
    schemaMessages: schemaMessages(contract, unregistered),
    occurrences: occurrencesOf(contract, unregistered),
    whyNoCodes: whyNoCodes(contract),
    registry: registry && Object.fromEntries(registry.codes),
    registryFile: own && own !== HIDDEN && !own.parent ? own.source.uri : undefined,
    waivers: waiversOn([root]),
  };
}

function unregisteredNames(contract: Contract): string[] {
  const { preset, registry } = contract;
  const names = new Set([...declaredValuesOf(contract, nameField(preset.body))].map(([{ text }]) => text));
  return [...names].filter((name) => !registry?.owners.has(name) && !registry?.codes.has(name));
}

function responseOverview(
  response: Response,
  headerDefinitions: ResponseOverview['headerDefinitions'],
  contract: Contract,
): ResponseOverview {
  const { code, reason } = contract.preset.body;
  const headers = [...(response.headers?.values() ?? [])];
  const origins = new Map(headers.map((name) => [`header ${name}`, addressOf(response.node)]));
  for (const { field, text, at } of declarationsOf(response).flatMap((declaration) => declaration.values)) {
    if (field === code || field === reason) origins.set(`${field === code ? 'code' : 'reason'} ${text}`, addressOf(at));
  }
  const isPartlyHidden = response.hasHiddenBody || response.hasHiddenDeclaration || !response.headers;
  return {
    origin: addressOf(response.node),
    headers,
    headerDefinitions,
    errors: errorsOf(declarationsOf(response), contract),
    origins,
    isPartlyHidden,
  };
}

function errorsOf(declarations: Contract['declarations'], contract: Contract): ErrorOverview[] {
  const { body } = contract.preset;
  const messages = new Map<string, string>();
  const ownStatuses = new Map<string | undefined, string>();
  for (const { field, text, message, error } of declarations.flatMap((declaration) => declaration.values)) {
    const ownStatus = field === body.code && ownStatusOf(error, body);
    if (ownStatus) ownStatuses.set(text, ownStatus);
    if (field === nameField(body) && message !== undefined && !messages.has(text)) messages.set(text, message);
  }
  return listedErrors(declarations, contract).map((error) => ({
    ...error,
    message: messages.get(error.reason ?? error.code ?? ''),
    ownStatus: ownStatuses.get(error.code),
  }));
}

/** Returns a function that turns usages into cells, which refer to operations by their index in the overview. */
export function cellsOf({ allOperations, root }: Contract): (usages: readonly Usage[]) => Cell[] {
  const indexes = new Map<Operation, number>(allOperations.map((operation, index) => [operation, index]));
  return (usages) =>
    [...new Set(usages)].map(({ operation, status }) => ({
      contract: root.source.uri,
      operation: indexes.get(operation) as number,
      status,
    }));
}
