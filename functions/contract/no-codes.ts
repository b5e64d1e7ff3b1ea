import { fieldPath } from '../error-paths.ts';
import { quote } from '../text/wording.ts';
import { declaredValuesOf } from './declared-errors.ts';
import { TYPES } from './json-types.ts';
import type { Contract } from './model.ts';

/** If a contract declares no code or reason at all, returns the likely cause and what to do, as sentences. */
export function whyNoCodes(contract: Contract): string | undefined {
  const { errorResponses, preset } = contract;
  const { code, reason, defaultCode } = preset.body;
  if (code === undefined) return undefined;
  let showsDefault = false;
  for (const [{ text }] of declaredValuesOf(contract, code, reason)) {
    if (text !== defaultCode) return undefined;
    showsDefault = true;
  }
  const field = quote(code);
  const record = 'register what the service returns with "registry add --from <recordings>"';
  if (showsDefault)
    return `The only ${field} shown is ${defaultCode}, which needs no entry. If the service has others, add examples of them, or ${record}.`;
  if (errorResponses.length === 0) return `No error response is documented. Add them, or ${record}.`;
  const bodies = errorResponses.flatMap(({ bodies }) => bodies);
  if (!bodies.some(({ schema, examples }) => schema || examples.length > 0))
    return `No error response has a JSON body. Add the bodies, or ${record}.`;
  const shapes = bodies
    .flatMap(({ schema }) => schema?.item.at(fieldPath(preset.body, code)) ?? [])
    .filter(({ isBlank }) => !isBlank);
  if (shapes.length === 0)
    return `No error body has ${field} where the ${preset.name} preset expects it, so the API probably has another format. Choose another preset, or set "body.code" in your own.`;
  if (shapes.every(({ types }) => (types & TYPES.string) === 0))
    return `${field} is a number with no enum or example, as a gRPC gateway writes it. There it is only the gRPC status, and the error's name is the "reason" of an ErrorInfo in "details". Point a preset at the field that names the error, or list the numbers in an enum.`;
  return `No enum, and no example of a response, gives ${field} a value. Add them, or ${record}.`;
}
