import { failure, listing, narrowed, registry, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const message = 'No such book.';
const withReasons = (reasons) => ({ 'x-known-errors': registry({ ERR404_NOT_FOUND: { reasons } }) });
const chain = withReasons({
  NO_BOOK: { message, replacedBy: 'BOOK_MISSING' },
  BOOK_MISSING: { message, replacedBy: 'BOOK_NOT_FOUND' },
  BOOK_NOT_FOUND: { message, deprecated: false },
});
const returningReason = (reason, root) => returning({ 404: failure(404, { reason }) }, root);

testRule('error-deprecated', {
  passes: { 'the replacement': returningReason('BOOK_NOT_FOUND', chain) },
  fails: {
    'a chain of replacements': [returningReason('NO_BOOK', chain), { says: 'Use BOOK_NOT_FOUND instead.' }],
    'a value of an enum': [
      listing(narrowed({ code: { enum: ['ERR404_NOT_FOUND'] }, reason: { enum: ['BOOK_MISSING'] } }), chain),
      { says: 'BOOK_MISSING is deprecated' },
    ],
    'a sentence that says why': [
      returningReason('NO_BOOK', withReasons({ NO_BOOK: { message, deprecated: 'Books are never deleted' } })),
      { says: 'Books are never deleted.' },
    ],
  },
});
