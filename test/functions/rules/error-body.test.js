import {
  bare,
  failure,
  jsonResponse,
  operation,
  returning,
  single,
  string,
  swagger,
  to,
  V32,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const media = failure(404).content['application/json'];
const typed = (content) => returning({ 404: { ...bare, content } });

testRule('error-body', {
  passes: {
    ...Object.fromEntries(
      ['Application/JSON', 'application/problem+json; charset=utf-8', '*/*'].map((type) => [
        type,
        typed({ [type]: media }),
      ]),
    ),
    'another type beside JSON': typed({ 'text/html': { schema: string }, 'application/json': media }),
    HEAD: single('head', operation({ 404: bare })),
    'Swagger with no produces': swagger(),
    'a media type by reference': returning(
      { 404: jsonResponse(to('mediaTypes/M')) },
      { ...V32, components: { mediaTypes: { M: media } } },
    ),
  },
  fails: {
    'no content': [returning({ 404: bare }), { at: 'responses/404' }],
    null: [returning({ 404: null })],
    'plain text': [typed({ 'text/plain': media })],
    'no schema': [typed({ 'application/json': { example: media.example } }), { says: 'no schema' }],
    'default beside a success': [returning({ default: bare })],
    'a shared response, once': [
      returning({ 400: to('responses/R'), 404: to('responses/R') }, { responses: { R: bare } }),
      { at: 'components/responses/R' },
    ],
    'no Swagger schema': [swagger({ 404: bare })],
    'Swagger that produces XML': [
      swagger({}, { produces: ['application/xml'] }, { produces: ['application/json'] }),
      { says: 'produces' },
    ],
  },
});
