// A JavaScript number cannot hold 9223372036854775807, and forgets that 1.0 had a decimal point. A patch therefore
// carries a copied number as its text, in a marked string, which survives JSON and the trip from a worker thread.
import { CORE_SCHEMA } from 'js-yaml';
import { isMapping } from '../../../functions/document/node.ts';

const MARK = '\0number:';

/** A value for a patch that is written as exactly this number. */
export function numberLiteral(text: string): string {
  return MARK + text;
}

/** The number's text, if `value` came from `numberLiteral`. */
export function literalText(value: unknown): string | undefined {
  return typeof value === 'string' && value.startsWith(MARK) ? value.slice(MARK.length) : undefined;
}

/** Whether `parsed` is the data that `intended` describes, where each literal stands for its number. */
export function parsesAs(parsed: unknown, intended: unknown): boolean {
  if (Object.is(parsed, intended)) return true;
  if (Array.isArray(intended))
    return (
      Array.isArray(parsed) &&
      parsed.length === intended.length &&
      intended.every((element, index) => parsesAs(parsed[index], element))
    );
  if (isMapping(intended)) {
    const keys = Object.keys(intended);
    return (
      isMapping(parsed) &&
      Object.keys(parsed).length === keys.length &&
      keys.every((key) => Object.hasOwn(parsed, key) && parsesAs(parsed[key], intended[key]))
    );
  }
  const text = literalText(intended);
  if (text === undefined || typeof parsed !== 'number') return false;
  return Object.is(parsed, Number(text)) || Object.is(parsed, CORE_SCHEMA.resolveImplicitScalarTag(text).value);
}
