// The unsafe fix for an error that has the preset's shape, but is documented under another media type.
import { errorsIn, valueFields } from '../../../functions/contract/examples.ts';
import type { Body, Response, ResponseUsage } from '../../../functions/contract/model.ts';
import { keysOf } from '../../../functions/document/node.ts';
import { fieldPath, nodesAt } from '../../../functions/error-paths.ts';
import type { BodyStandard } from '../../../functions/preset.ts';
import { allOf } from '../../engine/edit-maker.ts';
import type { Fix } from '../../engine/finding.ts';
import type { FixContext } from './context.ts';

export function useMediaType(context: FixContext, usages: readonly ResponseUsage[]): Fix | undefined {
  const { contract, editor } = context;
  const { mediaType } = contract.preset.body;
  const response = usages[0]?.response;
  const body = response?.bodies.find((candidate) => hasShape(candidate, contract.preset.body));
  if (!response || !body || mediaType === undefined) return undefined;
  if (contract.version === 2) {
    const edits = allOf(...usages.map(({ operation }) => context.editsToProduceJson(operation)));
    return edits && { title: `Add ${mediaType} to "produces"`, unsafe: true, edits };
  }
  const { content } = response;
  if (!content || !keysOf(content).includes(body.mediaType) || hasReferenceIntoContent(response, context))
    return undefined;
  const edits = editor.renameKey(content, body.mediaType, mediaType);
  // A response that a 200 shares describes the success too.
  if (
    !edits ||
    context.nonErrorUsage.isChangedBy({ file: content.source.uri, path: edits[0]?.path.slice(0, -1) ?? [] })
  )
    return undefined;
  return { title: `Change the media type to ${mediaType}`, unsafe: true, edits };
}

/**
 * Whether a body is in the preset's format. Any object is a valid problem, since RFC 9457 requires no member, so the
 * body must also have two of the preset's fields. Otherwise the fix would relabel `{ "error": "…" }` as a problem.
 */
function hasShape({ schema, examples }: Body, standard: BodyStandard): boolean {
  if (!schema || schema.envelopeMismatches.length > 0) return false;
  const errors = examples.flatMap((example) => errorsIn(example, standard));
  const paths = valueFields(standard).map((field) => fieldPath(standard, field));
  const present = paths.filter(
    (path) => !schema.item.at(path).isBlank || errors.some((error) => nodesAt(error, path).length > 0),
  );
  return present.length >= Math.min(2, paths.length);
}

/** Whether a `$ref` may point through the key of the media type, and so would break if that were renamed. */
function hasReferenceIntoContent({ node }: Response, { files }: FixContext): boolean {
  const pointer = `${node.parent ? `/${node.key}` : '#'}/content/`;
  return [...files.parsed.values()].some(({ decoded }) => decoded.text.includes(pointer));
}
