import path from 'node:path';
import type { Contract } from '../../../functions/contract/model.ts';
import {
  addressOf,
  child,
  elements,
  isMapping,
  keysOf,
  member,
  type Node,
  pathOf,
  pointerOf,
  rootOf,
  type Source,
  slot,
} from '../../../functions/document/node.ts';
import { HIDDEN, isNode, refOf } from '../../../functions/document/references.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import type { Fault } from '../../../functions/finding.ts';
import { remember } from '../../../functions/remember.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Mend } from '../../engine/finding.ts';
import { relativeTo } from '../../files/paths.ts';

const NUMERIC_HEADERS = /^(?:retry-after|x-ratelimit-(?:limit|remaining))$/i;

/** Turns a rule's remedy into an edit, where the text is this team's own and nothing else shares it through an anchor. */
export function planMends(contract: Contract, files: ContractFiles): (fault: Fault) => Mend | undefined {
  const shared = new SharedObjects(contract);

  const edit = (node: Node, value: unknown): Mend | undefined => {
    const { uri } = node.source;
    if (isRemote(uri) || uri.includes('/node_modules/') || refOf(node) !== undefined) return undefined;
    const { outline } = files.of(node.source);
    const place = pathOf(node);
    const trail = outline.trail(place);
    return trail.length > place.length && !trail.some((entry) => outline.shared.has(entry))
      ? { file: uri, path: place, value }
      : undefined;
  };

  /** Adds to the collection under `key`, which is made if it is not there. */
  const addUnder = (owner: Node, key: string, value: object): Mend | undefined => {
    const collection = slot(owner, key);
    if (!isMapping(owner.value) || refOf(owner) !== undefined) return undefined;
    if (collection.value === undefined) return edit(owner, { [key]: value });
    const fits =
      collection.value === null ||
      (Array.isArray(value) ? Array.isArray(collection.value) : isMapping(collection.value));
    return fits ? edit(collection, value) : undefined;
  };

  return ({ remedy, at, subject, uses = [] }) => {
    switch (remedy?.kind) {
      case 'add-status': {
        const operation = uses[0]?.operation.at as Node;
        const $ref = shared.response(remedy.status, operation.source);
        return $ref === undefined ? undefined : addUnder(operation, 'responses', { [remedy.status]: { $ref } });
      }
      case 'require':
        return addUnder(at.key === 'required' && Array.isArray(at.value) ? (at.parent as Node) : at, 'required', [
          remedy.name,
        ]);
      case 'add-header': {
        // Under another status, the same response would promise a header that is never sent.
        if (shared.statusesOf(at).some((status) => !uses.some((use) => use.status === status))) return undefined;
        const $ref = shared.header(remedy.name, at.source);
        const type = NUMERIC_HEADERS.test(remedy.name) ? 'integer' : 'string';
        return addUnder(at, 'headers', {
          [remedy.name]: $ref ? { $ref } : contract.version === 2 ? { type } : { schema: { type } },
        });
      }
      case 'respell': {
        const { decoded, outline } = files.of(at.source);
        const { start, end } = outline.closest(pathOf(at));
        const isPlain = decoded.text.slice(start, end).replace(/^(["'])(.*)\1$/, '$2') === subject;
        const doubles = elements(at.parent).some((other) => other.value === remedy.text);
        return isPlain && !doubles ? edit(at, remedy.text) : undefined;
      }
      default:
        return undefined;
    }
  };
}

/** The responses and headers that a contract reaches by `$ref`. */
class SharedObjects {
  private readonly refs = new Map<string, string | null>();
  private statuses: Map<unknown, string[]> | undefined;

  constructor(private readonly contract: Contract) {}

  statusesOf(response: Node): string[] {
    this.statuses ??= new Map(
      this.contract.responses.map(({ node, answers }) => [
        node.value,
        [...new Set(answers.map(({ status }) => status))],
      ]),
    );
    return this.statuses.get(response.value) ?? [];
  }

  response(status: string, from: Source): string | undefined {
    return this.sole(`response ${status}`, from, () =>
      this.contract.operations.flatMap(({ answers }) =>
        answers.flatMap((answer) => (answer.status === status && answer.layers[0]) || []),
      ),
    );
  }

  header(name: string, from: Source): string | undefined {
    const { references, responses } = this.contract;
    const named = (headers: Node | undefined) =>
      keysOf(headers).flatMap((key) => (key.toLowerCase() === name.toLowerCase() && child(headers, key)) || []);
    const used = this.sole(`header ${name}`, from, () =>
      responses.flatMap(({ node }) => named(references.get(node, 'headers'))),
    );
    const [component] = named(child(child(rootOf(from), 'components'), 'headers'));
    return used ?? (component && refTo(component, from));
  }

  /** A `$ref` from a file to the one object that the references among `uses` lead to, if they all lead to one. */
  private sole(what: string, from: Source, uses: () => Node[]): string | undefined {
    const { references } = this.contract;
    const find = () => {
      const holders = uses().filter((use) => refOf(use) !== undefined);
      const ends = new Set(holders.map((holder) => references.follow(holder)));
      if (ends.has(HIDDEN) || new Set([...ends].map(addressOf)).size !== 1) return null;
      const local = holders.find((holder) => holder.source === from);
      if (local) return member(local.value, '$ref') as string;
      const target = references.target(holders[0] as Node);
      return isNode(target) ? refTo(target, from) : null;
    };
    return remember(this.refs, `${what} ${from.uri}`, find) ?? undefined;
  }
}

function refTo(target: Node, from: Source): string {
  const encoded = (text: string) => text.replace(/[%# {}]/g, encodeURIComponent);
  const fragment = target.parent ? `#${encoded(pointerOf(pathOf(target)))}` : '';
  const { uri } = target.source;
  if (target.source === from) return fragment || '#';
  if (isRemote(uri)) return uri + fragment;
  const file = encoded(relativeTo(path.dirname(from.uri), uri));
  return `${file.startsWith('../') ? '' : './'}${file}${fragment}`;
}
