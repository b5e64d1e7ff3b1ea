import { declarationsOf } from '../contract/declared-errors.ts';
import { expectationsOf } from '../contract/entry-expectations.ts';
import { declaredFieldTest } from '../contract/entry-values.ts';
import { identityOf } from '../contract/examples.ts';
import { type Exposed, exposedBySchema, exposedIn, isInternal, isJsonPointer } from '../contract/exposed-text.ts';
import type { Contract, Example, Operation, Response } from '../contract/model.ts';
import type { Shape } from '../contract/shape.ts';
import { textOf } from '../document/node.ts';
import { fieldPath } from '../error-paths.ts';
import { remember } from '../remember.ts';
import { leakSubject, leaksExceptPaths, leaksIn } from '../text/leaks.ts';
import { quote, series, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** The schemas and examples of errors must not expose internals, such as stack traces or SQL. */
export function* errorNoLeak(contract: Contract): Iterable<Violation> {
  const { errorResponses, operations } = contract;
  const scanned = new Map<string, string[]>();
  const kindsIn = (name: string, text: string) => {
    const isPointer = isJsonPointer(name, text);
    const isNotFile = (path: string) =>
      isPointer || (text.split('?')[0] === path && operations.some((operation) => isPathOf(operation, path)));
    return remember(scanned, `${isPointer} ${text}`, () => leaksExceptPaths(text, isNotFile));
  };
  const leaks = ({ name, text }: Exposed) => text === undefined || kindsIn(name, text).length > 0;
  const declaredNamesOf = internalNamesDeclared(contract);
  const schemaReaders = new Map<string, (root: Shape) => Exposed[]>();
  const byExample = new Map<unknown, Exposed[]>();
  const inExample = (example: Example) =>
    remember(byExample, identityOf(example), () =>
      exposedIn(example, 'text', 'skip', declaredFieldTest(example, contract)).filter(leaks),
    );

  for (const response of errorResponses) {
    const { bodies, otherExamples, otherSchemas, errorUsages: usages } = response;
    const names = declaredNamesOf(response);
    const inSchema = remember(schemaReaders, names.join(), () => exposedBySchema(leaks, names));
    const found = [
      ...bodies.flatMap(({ schema, examples }) => [
        ...examples.flatMap(inExample),
        ...(schema ? inSchema(schema.root) : []),
      ]),
      ...otherExamples.flatMap(inExample),
      ...otherSchemas.flatMap(inSchema),
    ];
    for (const { at, name, text, declared } of found) {
      if (text === undefined) {
        const message = `${declared ? 'The error schema declares' : 'The example has'} ${quote(name)}, which would show internals to clients. Remove the field, and log that detail instead.`;
        yield { at, subject: '', message, usages };
      } else {
        const field = leaksIn(name).length > 0 ? 'text' : shorten(name);
        const message = `The example's ${field} holds ${series(kindsIn(name, text))}. Take it out, and keep such detail in the server's logs.`;
        yield { at, subject: leakSubject(kindsIn(name, text)), message, usages };
      }
    }
  }
}

/** Returns a function that lists the fields, such as `stack`, that look internal but belong to a response's errors. */
function internalNamesDeclared(contract: Contract): (response: Response) => string[] {
  const { body } = contract.preset;
  const entries = expectationsOf(contract).all.filter(({ fieldNames }) => [...fieldNames].some(isInternal));
  const mayHave = (response: Response, field: string | undefined, text: string) =>
    field !== undefined &&
    (declarationsOf(response).some(({ texts }) => texts.get(field)?.has(text)) ||
      response.bodies.some(({ schema }) =>
        [...(schema?.item.at(fieldPath(body, field)).values ?? [])].map(textOf).includes(text),
      ));
  return (response) =>
    entries
      .filter(({ reason, name }) => mayHave(response, reason === undefined ? body.code : body.reason, name))
      .flatMap(({ fieldNames }) => [...fieldNames].filter(isInternal));
}

/** Whether a request to the operation could have this path. A template that starts with a parameter fits any file too. */
function isPathOf(operation: Operation, path: string): boolean {
  const [template, segments] = [operation.path.split('/'), path.split('/')];
  const fits = (segment: string, index: number) => segment === segments[index] || (index > 1 && segment.includes('{'));
  return template.length === segments.length && template.every(fits);
}
