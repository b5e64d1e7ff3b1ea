import { type ListedError, listedErrors } from '../contract/declared-errors.ts';
import { declaredValuesIn, errorsIn } from '../contract/examples.ts';
import type { Contract, Operation } from '../contract/model.ts';
import { declarationOf } from '../contract/read-declared-errors.ts';
import { rootOf } from '../document/node.ts';
import type { NewEntry } from '../registry/addition.ts';
import { PLACEHOLDER } from '../registry/placeholder.ts';
import { remember } from '../remember.ts';
import { sameWords } from '../rules/error-example.ts';
import { isRegistered } from './checks/documented.ts';
import { parseBody } from './checks/parse-body.ts';
import { shownName } from './checks/shown-name.ts';
import type { Exchange } from './exchange.ts';
import type { ExchangeResult } from './exchange-result.ts';
import { mayBePrivate } from './private-message.ts';
import { detached } from './tally.ts';

/** A service that returns more unregistered names than this probably builds them from request data. */
export const MOST_NEW_ENTRIES = 5000;

/**
 * A response that violates only these rules still has a valid status, code and reason. If it violates any other rule,
 * the service must be fixed, so we add nothing from it to the contract or the registry.
 */
const TOLERATED_RULES = new Set(
  [
    'traffic-status',
    'traffic-error',
    'error-code-known',
    'error-reason-known',
    'error-reason-pending',
    'error-deprecated',
    'error-title',
    'error-no-leak',
    'headers-required',
    'headers-recommended',
  ].map((stem) => `guardia-${stem}`),
);

/** What an operation returned with one status. It holds only names from the registry and the preset. */
export interface ObservedResponse {
  readonly errors: Map<string, ListedError>;
  /** The preset's recommended headers that the service sent. */
  readonly headers: Set<string>;
}

type RecordedError = ListedError & { readonly message: string | undefined };

interface ObservedEntry extends NewEntry {
  message: string | undefined;
  readonly statuses: string[];
}

/** Collects what a recording can teach the contract and the registry. It keeps no text that may be private. */
export class Observations {
  /** The number of errors that were left out because their name may hold an id or a secret. */
  privateNames = 0;
  /** The number of error responses that were left out because they break the standard. */
  faultyErrors = 0;
  hasTooManyEntries = false;
  private readonly responses = new Map<string, Map<string, ObservedResponse>>();
  private readonly entries = new Map<string, ObservedEntry>();
  /** The messages of responses that break the standard. They are only compared with those of the other occurrences. */
  private readonly faultyMessages = new Map<string, string>();

  /** `operation` is absent for a method that a documented path does not have. `template` is that path. */
  see(
    { contract, operation, template }: { contract: Contract; operation: Operation | undefined; template: string },
    exchange: Exchange,
    { violations, body }: ExchangeResult,
  ): void {
    if (!violations.every(({ rule }) => TOLERATED_RULES.has(rule))) {
      if (exchange.status >= 400) this.faultyErrors++;
      if (exchange.status >= 400 && body === 'checked') this.seeFaulty(exchange, contract, template);
      return;
    }
    const status = String(exchange.status);
    const response = operation && this.responseFor(contract, operation, status);
    for (const name of contract.preset.recommendedHeaders[status] ?? [])
      if (exchange.responseHeader?.(name.toLowerCase()) !== undefined) response?.headers.add(name);
    for (const { message, ...error } of body === 'checked' ? errorsOf(exchange, contract) : []) {
      const key = keyOf(error);
      const isKnown = isRegistered(error, contract) || isDefault(error, contract);
      if (!isKnown) this.seeNew({ ...error, message }, contract, exchange, template);
      else if (!response?.errors.has(key)) response?.errors.set(detached(key), detached(error));
    }
  }

  /** Returns an operation's responses by status. The contract may have been read again since they were seen. */
  responsesOf(contract: Contract, operation: Operation): ReadonlyMap<string, ObservedResponse> {
    return this.responses.get(operationKey(contract, operation)) ?? new Map();
  }

  /** Returns the codes and reasons that the registry lacks, each code before its reasons. */
  newEntries(): NewEntry[] {
    return [...this.entries.keys()].sort().map((key) => {
      const entry = this.entries.get(key) as ObservedEntry;
      const varies = entry.message !== undefined && (this.faultyMessages.get(key) ?? entry.message) !== entry.message;
      return varies ? { ...entry, message: PLACEHOLDER } : entry;
    });
  }

  private responseFor(contract: Contract, operation: Operation, status: string): ObservedResponse {
    const byStatus = remember(this.responses, operationKey(contract, operation), () => new Map());
    return remember(byStatus, status, () => ({ errors: new Map(), headers: new Set() }));
  }

  private seeNew({ code, reason, message }: RecordedError, contract: Contract, exchange: Exchange, template: string) {
    if (code === undefined || code === contract.preset.body.defaultCode) return;
    if (hasPrivateName({ code, reason }, contract)) {
      this.privateNames++;
      return;
    }
    const ofCode = this.entryFor({ code });
    const status = String(exchange.status);
    if (ofCode && !ofCode.statuses.includes(status)) ofCode.statuses.push(status);
    const entry = reason === undefined ? ofCode : ofCode && this.entryFor({ code, reason }, ofCode.statuses);
    if (!entry || message === undefined || entry.message === PLACEHOLDER) return;
    const isUsable =
      (entry.message ?? message) === message &&
      !sameWords(reason ?? code, message) &&
      !mayBePrivate(message, { url: exchange.url, template });
    entry.message = isUsable ? (entry.message ?? detached(message)) : PLACEHOLDER;
  }

  private seeFaulty(exchange: Exchange, contract: Contract, template: string): void {
    for (const { message, ...error } of errorsOf(exchange, contract)) {
      if (message === undefined || hasPrivateName(error, contract)) continue;
      const key = keyOf(error);
      const earlier = this.faultyMessages.get(key);
      if (earlier === message || earlier === PLACEHOLDER) continue;
      if (earlier === undefined && this.faultyMessages.size >= MOST_NEW_ENTRIES) continue;
      const isUsable = earlier === undefined && !mayBePrivate(message, { url: exchange.url, template });
      this.faultyMessages.set(detached(key), isUsable ? detached(message) : PLACEHOLDER);
    }
  }

  private entryFor(error: ListedError & { code: string }, statuses: string[] = []): ObservedEntry | undefined {
    const key = keyOf(error);
    if (!this.entries.has(key)) {
      this.hasTooManyEntries ||= this.entries.size >= MOST_NEW_ENTRIES;
      if (!this.hasTooManyEntries)
        this.entries.set(detached(key), { ...detached(error), statuses, message: undefined });
    }
    return this.entries.get(key);
  }
}

/** The preset's default code, such as `about:blank`, needs no entry. */
const isDefault = ({ code, reason }: ListedError, { preset }: Contract) =>
  code !== undefined && code === preset.body.defaultCode && reason === undefined;

const hasPrivateName = ({ code, reason }: ListedError, contract: Contract) =>
  [code, reason].some((name) => name !== undefined && shownName(name, contract) === undefined);

const keyOf = ({ code = '', reason = '' }: ListedError) => `${code}\n${reason}`;

const operationKey = ({ root }: Contract, { name }: Operation) => `${root.source.uri}\n${name}`;

function errorsOf(exchange: Exchange, contract: Contract): RecordedError[] {
  const recorded = exchange.body();
  if ('missing' in recorded) return [];
  const { body } = contract.preset;
  const node = rootOf({ uri: '', data: parseBody(recorded.text).data });
  const example = { node, data: node };
  const fields = [body.code, body.reason].filter((field) => field !== undefined);
  const declaredValues = declaredValuesIn(example, body, fields).filter(({ field }) => fields.includes(field));
  return errorsIn(example, body).flatMap(({ value }) => {
    const own = declaredValues.filter(({ error }) => error?.value === value);
    return listedErrors([declarationOf(own, false)], contract).map((error) => ({ ...error, message: own[0]?.message }));
  });
}
