import { ANY_METHOD_KEY, PATH_MAPS } from '../document/fields.ts';
import { child, elements, keysOf, member, type Node } from '../document/node.ts';
import { isNode, type References, refOf } from '../document/references.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import { remember } from '../remember.ts';
import type { Contract } from './model.ts';

const words = (text: string) => new Set(text.split(/\s+/));

/** The keys inside these mappings are names that the author chose, even if one is spelt like a keyword. */
const NAMED =
  words(`paths x-ms-paths webhooks pathItems additionalOperations callbacks parameters responses headers content
  mediaTypes schemas definitions $defs properties patternProperties examples`);
/** The keys that the rules follow to reach the responses. */
const STRUCTURE = words(`<< $ref openapi swagger paths webhooks components pathItems additionalOperations get put post
  delete options head patch trace query callbacks parameters name in security deprecated produces responses headers
  content mediaTypes schema schemas definitions x-ms-paths ${ANY_METHOD_KEY}`);
const PARAMETER = words('<< $ref name in');
/** The keys that no rule reads, even in an error response. */
const PROSE = /^(?:description|summary|title|externalDocs|links|xml|x-(?!extensible-enum$|nullable$|guardia-).*)$/;
const DATA = words('example value dataValue serializedValue default const enum');

/**
 * How much of an object the rules read: only its `STRUCTURE` keys, everything but `PROSE` (in an error), or everything.
 */
type Coverage = 'structure' | 'error' | 'data';

/**
 * Finds other tools' YAML tags, such as CloudFormation's `!Sub`, on values that a rule would read. We cannot know those
 * values.
 */
export function tagsInTheWay({ root, references, errorResponses }: Contract): Contract['unreadable'] {
  const search = new TagSearch(root, references);
  search.from(root, 'structure');
  for (const { node } of errorResponses) search.from(node, 'error');
  return [...search.found.values()].flatMap((places) =>
    [...places.values()].map((at) => ({ at, problem: TAG_PROBLEM })),
  );
}

class TagSearch {
  readonly found = new Map<unknown, Map<unknown, Node>>();
  private readonly seen: Record<Coverage, Set<unknown>> = { structure: new Set(), error: new Set(), data: new Set() };
  private readonly queue: [node: Node, coverage: Coverage, levelsOfNames: number][] = [];
  private hasSubtypes = false;

  constructor(
    private readonly root: Node,
    private readonly references: References,
  ) {}

  from(start: Node, coverage: Coverage): void {
    this.queue.push([start, coverage, 0]);
    for (let next = this.queue.pop(); next; next = this.queue.pop()) this.visit(...next);
  }

  private visit(node: Node, coverage: Coverage, levelsOfNames: number): void {
    if (this.note(node) || typeof node.value !== 'object' || this.seen[coverage].has(node.value)) return;
    this.seen[coverage].add(node.value);
    for (const element of elements(node)) this.queue.push([element, coverage, 0]);
    for (const key of keysOf(node)) {
      const inner = child(node, key) as Node;
      // In Swagger 2, an example's value is directly under its media type.
      if (coverage === 'data' || (node.key === 'examples' && key.includes('/'))) this.queue.push([inner, 'data', 0]);
      else if (levelsOfNames === 0) this.field(inner, key, coverage);
      else if (!key.startsWith('x-') || (!PATH_MAPS.includes(String(node.key)) && node.key !== 'responses'))
        this.queue.push([inner, coverage, levelsOfNames - 1]);
    }
    if (refOf(node) !== undefined && coverage !== 'data')
      this.enter(this.references.target(node), coverage, levelsOfNames);
  }

  private field(node: Node, key: string, coverage: Coverage): void {
    const isData = DATA.has(key) || (key === 'examples' && Array.isArray(node.value));
    const structure = member(node.parent?.value, 'in') === undefined ? STRUCTURE : PARAMETER;
    if (key === 'x-guardia-ignore' || (coverage === 'error' && isData)) this.queue.push([node, 'data', 0]);
    else if (key === 'requestBody') this.note(node);
    else if (coverage === 'structure' ? structure.has(key) : !PROSE.test(key))
      this.queue.push([node, coverage, key === 'callbacks' ? 2 : Number(NAMED.has(key))]);
    if (key === 'discriminator' && coverage === 'error') this.subtypes(node);
  }

  /** Follows a reference. Its target may be inside a tagged value, so the target's ancestors are checked too. */
  private enter(target: ReturnType<References['target']>, coverage: Coverage, levelsOfNames: number): void {
    if (!isNode(target)) return;
    for (let around = target.parent; around; around = around.parent) if (this.note(around)) return;
    this.queue.push([target, coverage, levelsOfNames]);
  }

  /** Any named schema with an `allOf` may be a subtype. */
  private subtypes(discriminator: Node): void {
    const { references, root } = this;
    for (const target of references.mapped(discriminator)) this.enter(target, 'error', 0);
    if (this.hasSubtypes) return;
    this.hasSubtypes = true;
    const schemas =
      references.get(references.get(root, 'components'), 'schemas') ?? references.get(root, 'definitions');
    for (const name of keysOf(schemas)) {
      const schema = references.get(schemas, name) as Node;
      if (member(schema.value, 'allOf')) this.enter(schema, 'error', 0);
    }
  }

  private note(node: Node): boolean {
    if (!isTagged(node)) return false;
    remember(this.found, node.parent?.value ?? node.source, () => new Map()).set(node.key, node);
    return true;
  }
}
