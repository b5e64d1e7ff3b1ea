import type { Path } from '../document/node.ts';
import { remember } from '../remember.ts';
import type { SpectralDocument } from './inventory.ts';

interface YamlNode {
  readonly mappings?: readonly ({ key?: { value?: unknown }; value: YamlNode | null } | null)[];
}

/** The inside of a document that Spectral's YAML parser made. */
interface Parsed {
  readonly parserResult?: { ast?: YamlNode };
  readonly parser?: {
    getLocationForJsonPath(parsed: object, path: Path, closest?: boolean): { range: unknown } | undefined;
  };
}

/**
 * Spectral finds each finding's range by copying and scanning every mapping on its path, which with thousands of paths
 * takes longer than the rest of the run. This view of the document goes down by an index, and lets Spectral measure.
 */
export function withIndexedRanges(document: SpectralDocument): SpectralDocument {
  const { parser, parserResult } = document as Parsed;
  const root = parserResult?.ast;
  if (!parser || !root?.mappings) return document;

  const indexes = new Map<YamlNode, Map<unknown, YamlNode | null | undefined>>();
  const below = (node: YamlNode, key: unknown) => {
    const index = remember(indexes, node, () => new Map(node.mappings?.map((pair) => [pair?.key?.value, pair?.value])));
    return index.has('<<') ? undefined : index.get(key);
  };
  const getRangeForJsonPath = (path: Path, closest?: boolean) => {
    let ast = root;
    let depth = 0;
    for (let next = below(ast, path[0]); next && depth < path.length; next = below(ast, path[++depth])) ast = next;
    return parser.getLocationForJsonPath({ ...parserResult, ast }, path.slice(depth), closest)?.range;
  };
  return Object.assign(Object.create(document), { getRangeForJsonPath });
}
