import { DATABASES } from './signs/databases.ts';
import { INTERNALS } from './signs/internals.ts';
import { RUNTIMES } from './signs/runtimes.ts';
import { SECRETS } from './signs/secrets.ts';
import { SERVICES } from './signs/services.ts';
import type { Signs } from './signs/sign.ts';

/** Baselines store these kinds, in this order. A wider pattern here would change a stored subject: add it to the others. */
const DETAILS: Signs = { ...SECRETS, ...INTERNALS };
const RAW_ERRORS: Signs = { ...RUNTIMES, ...DATABASES, ...SERVICES };

export const SIGNS: Signs = { ...DETAILS, ...RAW_ERRORS };

/** A link to documentation may name the very error that it explains. */
const URL_PATH = /(https?:\/\/(?!management\.azure\.com)[^\s/"'<>]{1,260})\/[^\s"'<>]*/g;

function kindsIn(text: string, signs: Signs): string[] {
  return Object.keys(signs).filter((kind) => signs[kind]?.some(([, , pattern]) => pattern.test(text)));
}

/** The kinds of internal or sensitive detail that a text holds. */
export function leaksIn(text: string): string[] {
  return [...kindsIn(text, DETAILS), ...kindsIn(text.replace(URL_PATH, '$1'), RAW_ERRORS)];
}

/** What a baseline stores for a text of these kinds. A raw error counts only where no detail does, as stored ones have it. */
export function leakSubject(kinds: string[]): string {
  const details = kinds.filter((kind) => kind in DETAILS);
  return (details.length > 0 ? details : kinds).join(', ');
}
