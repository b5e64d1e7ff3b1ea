import { failure, operation, returning, single } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const waiving = (reason, root) =>
  single('get', operation({ 409: failure(409) }, { 'x-guardia-ignore': { 'guardia-status-method': reason } }), root);
const ownWaiver = (reason) => ({ 'x-guardia-ignore': { 'guardia-ignore-reason': reason } });

testRule('ignore-reason', {
  passes: {
    'a real reason': waiving('Clients rely on it.'),
    'a reason that mentions a TODO list': waiving('TODO lists report a conflict here.'),
    'a waiver of this rule with a real reason': waiving('TODO', ownWaiver('The reasons are in the tracker.')),
  },
  fails: {
    "the editor's placeholder, which still waives": [
      waiving('TODO: say why this rule does not apply here.'),
      { says: 'guardia-status-method', at: 'x-guardia-ignore/guardia-status-method' },
    ],
    'TODO alone': [waiving('TODO')],
    'a placeholder that would waive this rule': [returning({}, ownWaiver('TODO: later.'))],
  },
});
