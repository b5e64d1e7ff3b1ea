// The fixes of `traffic --fix`, which document what one operation was seen to return.
import { STATUS_CODES } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { ListedError } from '../../../functions/contract/declared-errors.ts';
import type { Body, Contract, Response, ResponseUsage } from '../../../functions/contract/model.ts';
import { child, keysOf, type Mapping, type Node, pathOf, slot } from '../../../functions/document/node.ts';
import { refOf } from '../../../functions/document/references.ts';
import { describesBody, EACH, errorPath, isRequired } from '../../../functions/error-paths.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { isSuccess } from '../../../functions/status.ts';
import type { Undocumented } from '../../../functions/traffic/undocumented.ts';
import { allOf, type Edits } from '../../engine/edit-maker.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Fix } from '../../engine/finding.ts';
import { copyOfNode, type MayRefer } from '../../engine/refs.ts';
import { exactCopy } from '../../files/edit/copy.ts';
import type { ComponentsOutput } from '../../project/components/output.ts';
import { FixContext } from './context.ts';
import { type KnownError, knownError, passesExampleRules } from './example-errors.ts';

const LACKS_EXAMPLE = 'the registry has no example of a value in its message';
const NOT_EDITABLE = 'the response is written in a way that cannot be edited safely';

export class ObservedFixer {
  private readonly context: FixContext;

  /** `isShared` says whether another contract of the run uses a node too. */
  constructor(
    private readonly contract: Contract,
    files: ContractFiles,
    mayRefer: MayRefer,
    private readonly isShared: (node: Node) => boolean,
    output: ComponentsOutput | undefined,
  ) {
    this.context = new FixContext(contract, files, { mayRefer, output });
  }

  /** Returns the fix, or else the reason why there is none, as a clause for a message. */
  plan(undocumented: Undocumented): Fix | string {
    const { operation, status, usage, isAllowed, errors } = undocumented;
    if (!usage && !isAllowed) return "it is not in the standard's status table";
    if (this.context.operationsSharingResponses(operation).length > 1 || this.isShared(usage?.map ?? operation.node))
      return 'other operations share its responses';
    const title = `Document what ${operation.name} returned`;
    const attached = this.attach(undocumented);
    if (attached) return { title, unsafe: true, edits: attached, attaches: true };
    const examples = errors.map((error) => this.exampleOf(error, status));
    const known = examples.filter((example) => typeof example !== 'string');
    if (usage && known.length === 0) return examples[0] as string;
    const edits = usage ? this.addErrors(usage, known) : this.addStatus(undocumented, known);
    if (typeof edits === 'string') return edits;
    return edits ? { title, unsafe: true, edits } : NOT_EDITABLE;
  }

  /** Unlike an example, a reference needs no values, so an error is attached even if the registry has none for it. */
  private attach({ operation, status, errors }: Undocumented): Edits {
    const { attacher } = this.context;
    if (!attacher) return undefined;
    const entries = errors
      .map(({ code = '', reason }) => ({ code, reason }))
      .filter((entry) => {
        const example = this.exampleOf(entry, status);
        return attacher.has(entry, status) && (typeof example !== 'string' || example === LACKS_EXAMPLE);
      });
    return attacher.edits([operation], status, entries);
  }

  private exampleOf({ code = '', reason }: ListedError, status: string): KnownError | string {
    const { registry, preset } = this.contract;
    if (!registry) return 'there is no registry';
    if (registry.isDeprecated(code, reason)) return 'it is deprecated';
    const error = { ...knownError(code, reason, status, registry, preset), status };
    if (error.message === undefined || isPlaceholder(error.message))
      return isRequired(preset.body, preset.body.message)
        ? error.lacksExamples
          ? LACKS_EXAMPLE
          : 'the registry has no message for it yet'
        : { ...error, message: undefined };
    return passesExampleRules(error) ? error : 'its message in the registry would be a finding in an example';
  }

  private addStatus({ operation, status, headers }: Undocumented, errors: readonly KnownError[]): Edits {
    const { contract, context } = this;
    const { source } = context.responsesOf(operation);
    const hasBody = !isSuccess(status) && describesBody(contract.preset.body) && operation.method !== 'HEAD';
    const body = hasBody ? context.bodies.newBody(status, source, [operation], errors) : undefined;
    const description = STATUS_CODES[status] ?? `Status ${status}`;
    const response = context.bodies.newResponse(status, description, source, body, headers);
    return allOf(
      context.editsToAddResponse(operation, status, response),
      body ? context.editsToProduceJson(operation) : [],
    );
  }

  /** A shared response is first copied into the operation. The next round then adds the errors to that copy. */
  private addErrors(usage: ResponseUsage, errors: readonly KnownError[]): Edits | string {
    const { bodies, editor, exampleErrors } = this.context;
    const response = usage.response as Response;
    const { node } = response;
    const takes = ({ schema }: Body) => errors.some((error) => exampleErrors.bodyOf([error], schema));
    const media = response.bodies.filter(takes);
    const allows = ({ schema }: Body) => !schema || errors.some((error) => exampleErrors.isAllowed(error, schema));
    if (response.bodies.length > 0 && media.length === 0)
      return response.bodies.some(allows)
        ? 'neither the registry nor the schema gives a value for one of its required fields'
        : "the response's schema does not allow it";
    const holders = media.flatMap((body) => [body.node, child(body.node, 'examples') ?? []]).flat();
    if (holders.some((holder) => refOf(holder) !== undefined || holder.source !== node.source)) return undefined;

    const isElsewhere = node.source !== usage.map.source || (usage.layers.length > 1 && this.isShared(node));
    if (response.usages.length > 1 || isElsewhere || ![node, ...holders].every((part) => editor.canEdit(part)))
      return this.copyIntoOperation(usage);

    const delay = errors.some(({ needsRetryAfter }) => needsRetryAfter) && !response.headers?.has('retry-after');
    const headers = editor.add(node, bodies.headers(delay ? ['Retry-After'] : [], node.source));
    if (media.length > 0) return allOf(headers, ...media.map((body) => this.addExamples(body, errors)));
    const body = bodies.newBody(usage.status, node.source, [usage.operation], errors);
    if (body.errors.length === 0)
      return errors.some(({ lacksExamples }) => lacksExamples)
        ? 'the registry has no example of one of its required values'
        : "the contract's error schema does not allow it";
    const produces = this.context.editsToProduceJson(usage.operation);
    return allOf(headers, editor.add(node, body.value), body.componentEdits, produces);
  }

  private addExamples(body: Body, errors: readonly KnownError[]): Edits {
    const { editor, exampleErrors, files } = this.context;
    const { node, schema, examples } = body;
    const values = errors
      .map((error) => [error, exampleErrors.bodyOf([error], schema)] as const)
      .filter(([, value]) => value && !examples.some(({ data }) => isDeepStrictEqual(data.value, value)));
    if (values.length === 0) return undefined;
    const added = values.map(([error]) => error);
    if (this.contract.version === 2) return this.addToOnlyExample(body, added);

    // OpenAPI 3 forbids `examples` beside `example`, so that one becomes the first of them.
    const only = child(node, 'example');
    const moved = only && !this.hasComment(only) ? exactCopy(only, files.of(only.source)) : undefined;
    if (only && moved === undefined) return this.addToOnlyExample(body, added);
    const named = new Map<string, unknown>(only ? [['default', { value: moved }]] : []);
    const taken = keysOf(child(node, 'examples'));
    for (const [{ label }, value] of values) {
      let name = label;
      for (let number = 2; taken.includes(name) || named.has(name); number++) name = `${label}_${number}`;
      named.set(name, { value });
    }
    return allOf(only ? editor.remove(node, 'example') : [], editor.add(node, { examples: Object.fromEntries(named) }));
  }

  /** Where there can be only one example, the errors join its list, if the standard's body has one. */
  private addToOnlyExample({ examples: [old], schema, mediaType, node }: Body, errors: readonly KnownError[]): Edits {
    const { editor, exampleErrors } = this.context;
    const steps = errorPath(this.contract.preset.body);
    const isList = steps.at(-1) === EACH && steps.indexOf(EACH) === steps.length - 1;
    const value = exampleErrors.bodyOf(isList ? errors : errors.slice(0, 1), schema);
    if (value === undefined) return undefined;
    if (!old) return editor.add(node, { examples: { [mediaType]: value } });
    if (!isList || old.data !== old.node) return undefined;
    const keys = steps.slice(0, -1) as string[];
    const list = keys.reduce((at, key) => slot(at, key), old.node);
    const added = keys.reduce<unknown>((part, key) => (part as Mapping)[key], value);
    return Array.isArray(list.value) ? editor.set(list, added) : undefined;
  }

  private copyIntoOperation({ map, status, layers, response }: ResponseUsage): Edits {
    const { editor } = this.context;
    const copy = copyOfNode(this.context.files, (response as Response).node, map.source);
    if (!copy || this.hasComment(slot(map, status))) return undefined;
    // Waivers beside a `$ref` apply to the response, and so does a description since OpenAPI 3.1.
    const applies = (key: string) => key.startsWith('x-') || (key === 'description' && this.contract.version >= 3.1);
    const siblings = layers
      .slice(0, -1)
      .reverse()
      .flatMap(({ value }) => Object.entries(value as Mapping).filter(([key]) => applies(key)));
    const value = { ...copy, ...Object.fromEntries(siblings) };
    return allOf(editor.remove(map, status), editor.set(map, { [status]: value }));
  }

  /** Rewriting a value would lose the comments in it. */
  private hasComment(node: Node): boolean {
    const { syntax, outline, decoded } = this.context.files.of(node.source);
    const { start, end } = outline.closest(pathOf(node));
    const lineEnd = decoded.text.indexOf('\n', Math.max(start, end - 1));
    return syntax === 'yaml' && /\s#/.test(decoded.text.slice(start, lineEnd < 0 ? undefined : lineEnd));
  }
}
