import { declaredValuesOf } from '../contract/declared-errors.ts';
import { isEnveloped, missingErrorsPhrase, outlineOf, withArticle } from '../contract/envelope.ts';
import { errorsIn, identityOf, lackedFields, lackedNames, mistypedFields, placeIn } from '../contract/examples.ts';
import { otherTextsOf } from '../contract/exposed-text.ts';
import type { Contract, Example } from '../contract/model.ts';
import { ruledOut } from '../contract/ruled-out.ts';
import { isMapping, isText } from '../document/node.ts';
import { refOf } from '../document/references.ts';
import { describesBody, valuesOfField } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import { isPlaceholder } from '../registry/placeholder.ts';
import { remember } from '../remember.ts';
import { series, shorten } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error example must have the standard's shape, a real message, and values that its schema allows. */
export function* errorExample(contract: Contract): Iterable<Violation> {
  const known = new Map<unknown, Violation[]>();
  const { body } = contract.preset;
  for (const { bodies, errorUsages: usages } of describesBody(body) ? contract.errorResponses : []) {
    for (const { schema, examples } of bodies.filter(isEnveloped)) {
      for (const example of examples) {
        for (const { at, subject, message } of remember(known, identityOf(example), () => [
          ...shapeViolations(example, body),
        ]))
          yield { at: placeIn(example, at), subject, message, usages };
        for (const { at, field, text, usages: reached } of ruledOut(example, schema.item, usages, contract)) {
          const message = `The schema's enums rule out the example's ${field} ${shorten(text)}. Add it to the schema, or correct the example.`;
          yield { at: placeIn(example, at), subject: text, message, usages: reached };
        }
      }
    }
  }
  yield* placeholders(contract);
}

/** Reports each message that is still a `TODO:`, such as one copied from a new registry entry. */
function* placeholders(contract: Contract): Iterable<Violation> {
  const field = contract.preset.body.message;
  if (field === undefined) return;
  const subject = 'placeholder';
  const message = `The example's ${field} is a "TODO" placeholder. Write what a client should see.`;
  for (const [{ at, text }, { usages }] of declaredValuesOf(contract, field))
    if (isPlaceholder(text)) yield { at, subject, message, usages };
  for (const response of contract.errorResponses) {
    for (const { at, text } of otherTextsOf(response, [field]))
      if (isPlaceholder(text)) yield { at, subject, message, usages: response.errorUsages };
  }
}

function* shapeViolations(example: Example, body: BodyStandard): Iterable<Violation> {
  const errors = errorsIn(example, body);
  const advice = `Write it as ${outlineOf(body)}.`;
  if (refOf(example.data) !== undefined && (errors.length === 0 || Object.keys(body.fields).length === 0)) {
    const message =
      'A $ref in an example is data, so it is not read. Write the example out, or refer to it under "examples".';
    yield { at: example.data, subject: 'shape', message };
    return;
  }
  if (errors.length === 0)
    yield {
      at: example.data,
      subject: 'shape',
      message: `The example has ${missingErrorsPhrase(body)}. ${advice}`,
    };
  for (const error of errors) {
    if (!isMapping(error.value)) {
      yield { at: error, subject: 'shape', message: `An error in the example is not an object. ${advice}` };
      continue;
    }
    const lacked = lackedFields(error, body.fields);
    const lacking = lacked.filter((field) => body.fields[field] === 'string');
    const message = valuesOfField(error, body, body.message)[0]?.at;
    const detail = valuesOfField(error, body, body.detail)[0]?.text;
    const repeated = [body.code, body.reason].find((field) =>
      valuesOfField(error, body, field).some(({ text }) => onlyRepeats(text, message?.value, detail)),
    );
    for (const field of lacked.filter((name) => body.fields[name] === 'integer'))
      yield {
        at: error,
        subject: `no ${field}`,
        message: `An error in the example lacks "${field}" as an integer. Fill it in.`,
      };
    for (const field of lackedNames(error, body))
      yield {
        at: error,
        subject: `no ${field}`,
        message: `An error in the example has no value for "${field}". Fill it in.`,
      };
    for (const [field, type] of mistypedFields(error, body))
      yield {
        at: error,
        subject: `type of ${field}`,
        message: `The example's "${field}" is not ${withArticle(type)}. Correct it, or leave it out.`,
      };
    if (lacking.length > 0) {
      const names = series(lacking.map((field) => `"${field}"`));
      yield {
        at: error,
        subject: `no ${lacking.join(', ')}`,
        message: `An error in the example lacks ${names} as text that is not empty. Fill ${lacking.length > 1 ? 'them' : 'it'} in.`,
      };
    } else if (message && repeated) {
      yield {
        at: message,
        subject: 'message',
        message: `The example's message only repeats its ${repeated}. Say what went wrong, for a developer to read.`,
      };
    }
  }
}

/** Whether an error says nothing but its name. A title such as "Conflict" may repeat it, if the detail says more. */
export function onlyRepeats(name: unknown, message: unknown, detail = ''): boolean {
  return sameWords(name, message) && (detail.trim() === '' || sameWords(name, detail));
}

/** Whether a message only repeats a code or reason. `ledger_not_found` does, but "Ledger not found." does not. */
export function sameWords(name: unknown, message: unknown): boolean {
  return isText(name) && isText(message) && name.toUpperCase() === message.trim().replace(/\.$/, '').toUpperCase();
}
