import { failure, registry, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

// The 404 is unregistered, which goes unreported while the registry is invalid.
const using = (known) => returning({ 404: failure(404, { code: 'ERR404_GONE' }) }, { 'x-known-errors': known });
const withCode = (entry) => using(registry({ ERR410_GONE: entry }));
const withReason = (entry) => withCode({ retry: 'never', reasons: { ARCHIVED: entry } });

testRule('registry-valid', {
  passes: {
    'a file by reference': {
      files: { 'api.yaml': returning({}, { 'x-known-errors': { $ref: './known.yaml' } }), 'known.yaml': registry() },
    },
    'a code with nothing under it': returning({}, { 'x-known-errors': registry({ ERR410_GONE: null }) }),
  },
  fails: {
    'entries beside a $ref': [
      returning({}, { 'x-known-errors': { $ref: '#/x-ours', codes: {} }, 'x-ours': registry() }),
      { says: 'beside a $ref' },
    ],
    'a file name': [using('known.yaml'), { says: 'must be a mapping', at: '#/x-known-errors' }],
    nothing: [using({}), { says: 'empty' }],
    'another base': [using({ extends: 'acme' }), { at: 'extends' }],
    'an unknown key': [using({ ...registry(), code: {} }), { says: 'Did you mean codes?' }],
    'a list of codes': [using({ codes: [] })],
    'a malformed code': [using(registry({ GONE: {} })), { at: 'codes/GONE' }],
    'an unknown retry': [withCode({ retry: 'soon' }), { says: '"soon"', at: 'ERR410_GONE/retry' }],
    'a malformed reason': [withCode({ retry: 'never', reasons: { archived: { message: 'No.' } } })],
    'no message': [withReason({}), { says: 'no message' }],
    'an empty message': [withReason({ message: '' })],
    "a reason's unknown key": [withReason({ message: 'No.', hint: 'x' }), { at: 'ARCHIVED/hint' }],
    'no retry condition': [withCode({ reasons: { ARCHIVED: { message: 'No.' } } }), { says: 'no retry condition' }],
    'a problem in the linked file': [
      { files: { 'api.yaml': using({ $ref: './known.yaml' }), 'known.yaml': registry({ GONE: {} }) } },
      { at: 'known.yaml#/codes/GONE' },
    ],
  },
});
