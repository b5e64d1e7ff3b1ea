// Compares a response's written examples with those from the registry. The registry's wording and sample values replace
// the written ones, but no member of an example, and no second example of an error, may go missing.
import { isDeepStrictEqual } from 'node:util';
import { declarationsOf } from '../../../../functions/contract/declared-errors.ts';
import { errorsIn } from '../../../../functions/contract/examples.ts';
import type { Body, Contract, Response } from '../../../../functions/contract/model.ts';
import { isMapping, isText, keysOf, member, type Node } from '../../../../functions/document/node.ts';
import { EACH, formatPath, type PathStep, valuesOfField } from '../../../../functions/error-paths.ts';
import type { BodyStandard } from '../../../../functions/preset.ts';
import { groupBy } from '../../../../functions/remember.ts';
import { quote, shorten } from '../../../../functions/text/wording.ts';

/** Returns the errors in all examples of a response, including the examples in its schemas. */
function exampleErrorsOf(response: Response): Node[] {
  const errors = declarationsOf(response).flatMap(({ values }) => values.flatMap(({ error }) => error ?? []));
  return [...new Map(errors.map((error) => [error.value, error])).values()];
}

/** Groups errors by their code and reason. Parts of an example that have no code are left out. */
function byName(errors: readonly Node[], body: BodyStandard): Map<string, Node[]> {
  const textOf = (error: Node, field: string | undefined) => valuesOfField(error, body, field)[0]?.text;
  const groups = groupBy(errors, (error) => [textOf(error, body.code), textOf(error, body.reason)].join(' ').trim());
  groups.delete('');
  return groups;
}

/** Returns the path of the first member of `old` that none of `nows` has. */
function missingMember(old: unknown, nows: readonly unknown[], path: PathStep[] = []): PathStep[] | undefined {
  if (nows.length === 0) return path;
  const isList = Array.isArray(old);
  if (!isList && !isMapping(old)) return undefined;
  for (const [key, value] of Object.entries(old)) {
    const others = isList ? nows.flat() : nows.map((now) => member(now, key)).filter((now) => now !== undefined);
    const missing = value === null ? undefined : missingMember(value, others, [...path, isList ? EACH : key]);
    if (missing) return missing;
  }
  return undefined;
}

/** Returns the Example Objects under a body's `examples`. */
function exampleObjectsOf({ node }: Body, { references }: Contract): Node[] {
  const examples = references.get(node, 'examples');
  return keysOf(examples).flatMap((name) => references.get(examples, name) ?? []);
}

/** Returns the reason why the examples of `now` cannot replace those of `old`, or undefined if they can. */
export function exampleLoss(old: Body, now: Body, contract: Contract): string | undefined {
  const { body } = contract.preset;
  for (const example of exampleObjectsOf(old, contract)) {
    const key = keysOf(example).find((name) => !['value', 'dataValue', 'externalValue', 'summary'].includes(name));
    if (key !== undefined) return `One of its examples has ${quote(key)}, which the registry's example would lose.`;
  }
  const lacked = (path: readonly PathStep[]) =>
    `Its example has ${quote(formatPath(path))}, which the registry's example lacks.`;
  const errorsOf = ({ examples }: Body) =>
    byName(
      examples.flatMap((example) => errorsIn(example, body)),
      body,
    );
  const current = errorsOf(now);
  for (const [name, errors] of errorsOf(old)) {
    const others = current.get(name)?.map(({ value }) => value);
    const first = errors[0]?.value;
    if (!others) return `The registry has no example of ${shorten(name)}.`;
    if (errors.some(({ value }) => !isDeepStrictEqual(value, first)))
      return `It has several examples of ${shorten(name)}, and the registry has one.`;
    const missing = missingMember(first, others);
    if (missing) return lacked(missing);
  }
  const bodies = now.examples.map(({ data }) => data.value);
  for (const example of old.examples) {
    if (byName(errorsIn(example, body), body).size === 0) return 'One of its examples shows no known error.';
    const missing = missingMember(example.data.value, bodies);
    if (missing) return lacked(missing);
  }
  return undefined;
}

/** Returns the messages and summaries of a response's examples that the registry words differently. */
export function replacedWording(old: Response, before: Contract, now: Response, after: Contract): string[] {
  const { body } = before.preset;
  const textsOf = (response: Response, contract: Contract) => [
    ...exampleErrorsOf(response).flatMap((error) =>
      [body.message, body.detail].flatMap((field) => valuesOfField(error, body, field).map(({ text }) => text)),
    ),
    ...response.bodies
      .flatMap((one) => exampleObjectsOf(one, contract))
      .map(({ value }) => member(value, 'summary'))
      .filter(isText),
  ];
  const kept = new Set(textsOf(now, after));
  return [...new Set(textsOf(old, before))].filter((text) => !kept.has(text));
}
