import type { ListedError } from '../contract/declared-errors.ts';
import type { Contract, Operation } from '../contract/model.ts';
import { isDefaultCode } from '../default-code.ts';
import type { NewEntry } from '../registry/addition.ts';
import { PLACEHOLDER } from '../registry/placeholder.ts';
import { remember } from '../remember.ts';
import { sameWords } from '../rules/error-example.ts';
import type { RecordedRequest } from '../violation.ts';
import { isRegistered } from './checks/documented.ts';
import { recordedName } from './checks/recorded-name.ts';
import type { Exchange } from './exchange.ts';
import type { ExchangeResult, ReturnedError } from './exchange-result.ts';
import { ObservedMembers } from './observed-members.ts';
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
    'error-entry',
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

interface ObservedEntry extends Pick<NewEntry, 'code' | 'reason'> {
  readonly statuses: string[];
  /** Whether a response that follows the standard gave it a message. */
  hasMessage: boolean;
}

/** Collects what a recording can teach the contract and the registry. It hands on no text that may be private, except to be compared. */
export class Observations {
  /** The number of errors that were left out because their name may hold an id or a secret. */
  privateNames = 0;
  /** The number of error responses that were left out because they break the standard. */
  faultyErrors = 0;
  hasTooManyEntries = false;
  private readonly responses = new Map<string, Map<string, ObservedResponse>>();
  private readonly entries = new Map<string, ObservedEntry>();
  /** The message of each error, or the placeholder if it varies or is unusable. Faulty responses count here too. */
  private readonly messages = new Map<string, string>();

  private readonly members = new Map<string, ObservedMembers>();

  /** `operation` is absent for a method that a documented path does not have. `template` is that path. */
  see(
    { contract, operation, template }: { contract: Contract; operation: Operation | undefined; template: string },
    exchange: Exchange,
    { violations, returned }: ExchangeResult,
  ): void {
    const request = { url: exchange.url, template };
    if (!violations.every(({ rule }) => TOLERATED_RULES.has(rule))) {
      if (exchange.status >= 400) this.faultyErrors++;
      // These errors get no entry, so their messages need a limit of their own.
      const hasRoom = (error: ListedError) =>
        this.messages.size < 2 * MOST_NEW_ENTRIES || this.messages.has(keyOf(error));
      for (const error of returned) {
        if (!hasRoom(error) || hasPrivateName(error, contract, request)) continue;
        this.seeMessage(error, request);
        if (!isRegistered(error, contract)) this.seeMembers(error, contract, request, false);
      }
      return;
    }
    const status = String(exchange.status);
    const response = operation && this.responseFor(contract, operation, status);
    for (const name of contract.preset.recommendedHeaders[status] ?? [])
      if (exchange.responseHeader?.(name.toLowerCase()) !== undefined) response?.headers.add(name);
    for (const { message, node, ownStatus, ...error } of returned) {
      const key = keyOf(error);
      const errorStatus = ownStatus === undefined ? status : detached(ownStatus);
      const isKnown = isRegistered(error, contract) || isDefault(error, contract);
      if (!isKnown) this.seeNew({ ...error, message, node }, contract, errorStatus, request);
      // An example with this error alone would be under the wrong status.
      else if (errorStatus === status && !response?.errors.has(key))
        response?.errors.set(detached(key), detached(error));
    }
  }

  /** Returns an operation's responses by status. The contract may have been read again since they were seen. */
  responsesOf(contract: Contract, operation: Operation): ReadonlyMap<string, ObservedResponse> {
    return this.responses.get(operationKey(contract, operation)) ?? new Map();
  }

  /** Returns the codes and reasons that the registry lacks, each code before its reasons. */
  newEntries(): NewEntry[] {
    return [...this.entries.keys()].sort().map((key) => {
      const { hasMessage, ...entry } = this.entries.get(key) as ObservedEntry;
      return {
        ...entry,
        ...this.members.get(key)?.learned(),
        message: hasMessage ? this.messages.get(key) : undefined,
      };
    });
  }

  private responseFor(contract: Contract, operation: Operation, status: string): ObservedResponse {
    const byStatus = remember(this.responses, operationKey(contract, operation), () => new Map());
    return remember(byStatus, status, () => ({ errors: new Map(), headers: new Set() }));
  }

  private seeNew(error: ReturnedError, contract: Contract, status: string, request: RecordedRequest) {
    const { code, reason, message } = error;
    if (code === undefined || isDefaultCode(code, contract.preset.body)) return;
    if (hasPrivateName({ code, reason }, contract, request)) {
      this.privateNames++;
      return;
    }
    const ofCode = this.entryFor({ code });
    if (ofCode && !ofCode.statuses.includes(status)) ofCode.statuses.push(status);
    const entry = reason === undefined ? ofCode : ofCode && this.entryFor({ code, reason }, ofCode.statuses);
    if (entry) this.seeMembers(error, contract, request, true);
    if (!entry || message === undefined) return;
    entry.hasMessage = true;
    this.seeMessage(error, request);
  }

  private seeMembers(error: ReturnedError, { preset }: Contract, request: RecordedRequest, isValid: boolean): void {
    const key = keyOf(error);
    if (error.reason === undefined && preset.body.reason !== undefined) return;
    if (!this.members.has(key) && (isValid || this.members.size < MOST_NEW_ENTRIES))
      this.members.set(detached(key), new ObservedMembers(preset.body));
    this.members.get(key)?.see(error.node, request, isValid);
  }

  private seeMessage({ message, ...error }: ReturnedError, request: RecordedRequest): void {
    const key = keyOf(error);
    const earlier = this.messages.get(key);
    if (message === undefined || earlier === PLACEHOLDER) return;
    const isUsable =
      (earlier ?? message) === message &&
      !sameWords(error.reason ?? error.code, message) &&
      !mayBePrivate(message, request);
    if (!isUsable || earlier === undefined)
      this.messages.set(detached(key), isUsable ? detached(message) : PLACEHOLDER);
  }

  private entryFor(error: ListedError & { code: string }, statuses: string[] = []): ObservedEntry | undefined {
    const key = keyOf(error);
    if (!this.entries.has(key)) {
      this.hasTooManyEntries ||= this.entries.size >= MOST_NEW_ENTRIES;
      if (!this.hasTooManyEntries) this.entries.set(detached(key), { ...detached(error), statuses, hasMessage: false });
    }
    return this.entries.get(key);
  }
}

/** The preset's default code, such as `about:blank`, needs no entry. */
const isDefault = ({ code, reason }: ListedError, { preset }: Contract) =>
  isDefaultCode(code, preset.body) && reason === undefined;

const hasPrivateName = ({ code, reason }: ListedError, contract: Contract, request: RecordedRequest) =>
  [code, reason].some((name) => name !== undefined && !recordedName(name, contract, request).isShown);

const keyOf = ({ code = '', reason = '' }: ListedError) => `${code}\n${reason}`;

const operationKey = ({ root }: Contract, { name }: Operation) => `${root.source.uri}\n${name}`;
