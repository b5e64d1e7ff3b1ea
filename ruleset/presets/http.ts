import type { Preset } from '../../functions/preset.ts';
import type { RuleId } from '../../functions/rule-id.ts';

/** The statuses in IANA's HTTP Status Code Registry, except those that it marks as unused or obsolete. */
const REGISTERED = `100 101 102 103 200 201 202 203 204 205 206 207 208 226 300 301 302 303 304 305 307 308
  400 401 402 403 404 405 406 407 408 409 410 411 412 413 414 415 416 417 421 422 423 424 425 426 428 429 431 451
  500 501 502 503 504 505 506 507 508 511`;

/**
 * The base of every built-in preset. It asks for nothing beyond HTTP itself. Every optional key is written out, so that
 * a built-in preset that is passed as data, without `extends`, inherits nothing from the default preset.
 */
export const http: Preset = {
  name: 'http',
  statuses: Object.fromEntries(REGISTERED.split(/\s+/).map((status) => [status, 'all'])),
  otherMethods: {},
  instead: {},
  requiredHeaders: {},
  // The headers that RFC 9110 says a server must or should send.
  recommendedHeaders: {
    301: ['Location'],
    302: ['Location'],
    303: ['Location'],
    307: ['Location'],
    308: ['Location'],
    401: ['WWW-Authenticate'],
    405: ['Allow'],
    407: ['Proxy-Authenticate'],
    416: ['Content-Range'],
    426: ['Upgrade'],
  },
  catchAll: true,
  body: { fields: {} },
  patterns: {},
  registryRequires: [],
  builtInRegistry: undefined,
  retries: undefined,
  debugHeader: undefined,
  off: ['guardia-status-explicit', 'guardia-deprecated-redirect'] satisfies RuleId[],
} satisfies Preset & Record<keyof Preset, unknown>;
