import { declaredValuesOf } from '../../../functions/contract/declared-errors.ts';
import type { Contract, Operation, Response } from '../../../functions/contract/model.ts';
import { child, elements, keysOf, member, type Node } from '../../../functions/document/node.ts';
import { nameField } from '../../../functions/error-paths.ts';
import { shortNameOf, toUpperSnake } from '../../../functions/registry/names.ts';
import { statusesOfCode } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { subjectOf, wordsOf } from './general-words.ts';

const READING_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'QUERY']);
const NEEDS_WRITE = /IDEMPOTEN|(?:^|_)(?:ALREADY|DUPLICATE)(?:_|$)/;
const NEEDS_BODY = /(?:^|_)(?:BODY|PAYLOAD|JSON|DIGEST)(?:_|$)/;

interface NamedError {
  readonly code: string;
  readonly reason: string | undefined;
}

/** Decides which errors an operation could plausibly return. A registry may hold the reasons of many other services. */
export class Plausibility {
  private readonly subjects = new Map<string, string[]>();
  private readonly operationWords = new Map<Operation, Set<string>>();
  private readonly listedErrors = new Map<unknown, NamedError[]>();
  private contractWords: Set<string> | undefined;
  private usedReasons: Set<string> | undefined;
  private responses: Map<unknown, Response> | undefined;

  constructor(private readonly contract: Contract) {}

  /**
   * Returns the errors that all of the operations could return, taken from the first of these groups that has any:
   * 1. Errors that the contract already uses, and that are general or match the operations' subject.
   * 2. General errors, such as RESOURCE_NOT_FOUND.
   * 3. Errors that match the operations' subject, such as LEDGER_NOT_FOUND for `/ledgers/{id}`.
   * 4. Other errors that the contract already uses.
   */
  choose<Error extends NamedError>(errors: readonly Error[], operations: readonly Operation[]): Error[] {
    this.usedReasons ??= new Set(
      [...declaredValuesOf(this.contract, nameField(this.contract.preset.body))]
        .filter(([, { catalogue }]) => !catalogue)
        .map(([{ text }]) => text),
    );
    const isUsed = ({ code, reason }: Error) => this.usedReasons?.has(reason ?? code) === true;
    const isAboutThem = (error: Error) =>
      this.subject(error).every((word) => operations.every((operation) => this.wordsOf(operation).has(word)));
    const groups: ((error: Error) => boolean)[] = [
      (error) => isUsed(error) && isAboutThem(error),
      (error) => this.isGeneral(error),
      isAboutThem,
      isUsed,
    ];
    for (const isMember of groups) {
      const chosen = errors.filter(
        (error) => isMember(error) && operations.every((operation) => !this.isRuledOut(error, operation)),
      );
      if (chosen.length > 0) return chosen;
    }
    return [];
  }

  isGeneral(error: NamedError): boolean {
    return this.subject(error).length === 0;
  }

  /**
   * Whether the operations may refer to an existing response. If only some of its errors suit an operation, the
   * contract must already use the response for the same method.
   */
  suits(node: Node, operations: readonly Operation[]): boolean {
    this.responses ??= new Map(this.contract.responses.map((response) => [response.node.value, response]));
    const written = this.contract.references.follow(node);
    const response = this.responses.get(written.value);
    const errors = remember(this.listedErrors, written.value, () => this.errorsOf(written, response));
    return operations.every((operation) => {
      const possible = errors.filter((error) => !this.isRuledOut(error, operation)).length;
      if (possible === errors.length) return true;
      return possible > 0 && response?.usages.some((usage) => usage.operation.method === operation.method);
    });
  }

  /**
   * Whether an operation cannot return an error. Either the request cannot cause it (INVALID_JSON with no request
   * body), or its subject belongs only to other operations (LEDGER_NOT_FOUND under `/accounts`).
   */
  private isRuledOut(error: NamedError, operation: Operation): boolean {
    const name = toUpperSnake(`${shortNameOf(error.code)}_${this.wordingOf(error)}`);
    if (READING_METHODS.has(operation.method) && NEEDS_WRITE.test(name)) return true;
    if (NEEDS_BODY.test(name) && this.statusOf(error).startsWith('4') && !takesBody(operation)) return true;
    return this.subject(error).some((word) => {
      this.contractWords ??= new Set(this.contract.operations.flatMap((other) => [...this.wordsOf(other)]));
      return this.contractWords.has(word) && !this.wordsOf(operation).has(word);
    });
  }

  private subject(error: NamedError): string[] {
    return remember(this.subjects, `${error.code} ${error.reason}`, () =>
      subjectOf(this.wordingOf(error), this.statusOf(error)),
    );
  }

  /** Returns the words that say what an error is. A number says nothing, so its registry text is used instead. */
  private wordingOf({ code, reason }: NamedError): string {
    const name = shortNameOf(reason ?? code);
    return /\p{L}{3}/u.test(name) ? name : (this.contract.registry?.summaryOf(code, reason) ?? 'undescribed');
  }

  private statusOf({ code }: NamedError): string {
    return statusesOfCode(code, this.contract)[0] ?? '';
  }

  /** The words of an operation's path, its parameters and the top-level fields of its request body. */
  private wordsOf(operation: Operation): Set<string> {
    return remember(this.operationWords, operation, () => {
      const { references } = this.contract;
      const content = references.get(references.get(operation.node, 'requestBody'), 'content');
      const bodies = [
        ...keysOf(content).map((type) => references.get(content, type)),
        ...references.list(operation.node, 'parameters'),
      ];
      const fields = bodies
        .map((body) => references.get(body, 'schema'))
        .flatMap((schema) => [schema, ...references.list(schema, 'allOf')])
        .flatMap((schema) => keysOf(references.get(schema, 'properties')));
      return new Set(wordsOf([operation.path, ...operation.parameters.map(({ name }) => name), ...fields].join(' ')));
    });
  }

  /**
   * Returns the errors that a response declares. The contract model omits a response that no operation uses, so for
   * such a response we search all of its strings for registered reasons.
   */
  private errorsOf(node: Node, response: Response | undefined): NamedError[] {
    const { registry, references } = this.contract;
    const texts = new Set<unknown>();
    if (response) {
      for (const { values: declaredValues } of [...response.declarations.values()].flat())
        for (const { text } of declaredValues) texts.add(text);
    } else {
      const queue = [node];
      for (const at of queue) {
        if (texts.has(at.value)) continue;
        texts.add(at.value);
        queue.push(references.follow(at), ...elements(at), ...keysOf(at).flatMap((key) => child(at, key) ?? []));
      }
    }
    const hasReasons = this.contract.preset.body.reason !== undefined;
    return [...texts]
      .filter((text) => typeof text === 'string')
      .flatMap((name): NamedError[] => {
        if (hasReasons) return registry?.owners.get(name)?.map((code) => ({ code, reason: name })) ?? [];
        return registry?.codes.has(name) ? [{ code: name, reason: undefined }] : [];
      });
  }
}

function takesBody({ node, parameters }: Operation): boolean {
  return (
    member(node.value, 'requestBody') !== undefined ||
    parameters.some((parameter) => parameter.in === 'body' || parameter.in === 'formData')
  );
}
