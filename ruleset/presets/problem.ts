import type { Preset } from '../../functions/preset.ts';
import { http } from './http.ts';

/** Problem Details (RFC 9457). The RFC requires no member, and a problem without `type` has the type `about:blank`. */
export const problem: Preset = {
  ...http,
  name: 'problem',
  body: {
    mediaType: 'application/problem+json',
    fields: {},
    optionalFields: { type: 'string', title: 'string', status: 'integer', detail: 'string', instance: 'string' },
    code: 'type',
    message: 'title',
    detail: 'detail',
    status: 'status',
    defaultCode: 'about:blank',
  },
};
