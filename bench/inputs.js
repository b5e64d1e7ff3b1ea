import fs from 'node:fs';
import path from 'node:path';
import { dump } from 'js-yaml';
import { DIRECTORY, DIST, WORK } from './install.js';

const SMALL = 'netlify.com.json';
const published = (name) => JSON.parse(fs.readFileSync(path.join(DIRECTORY, name), 'utf8'));

function write(name, data, indent) {
  const text = name.endsWith('.json')
    ? JSON.stringify(data, null, indent)
    : dump(data, { lineWidth: -1, noRefs: true });
  fs.writeFileSync(path.join(WORK, name), text);
  return name;
}

/** Each contract's files, the root first. */
export function contracts() {
  const { components, ...root } = published(SMALL);
  const { securitySchemes, ...shared } = components;
  const apart = JSON.parse(JSON.stringify(root).replaceAll('"#/components/', '"./small-components.yaml#/components/'));
  return {
    'Small, 2 YAML files': [
      write('small.yaml', { ...apart, components: { securitySchemes } }),
      write('small-components.yaml', { components: shared }),
    ],
    'Stripe, YAML': [write('stripe.yaml', published('stripe.com.json'))],
    'GitHub, JSON': [path.join(DIRECTORY, 'github.com/api.github.com.json')],
    'Microsoft Graph, JSON': [path.join(DIRECTORY, 'microsoft.com/graph.json')],
  };
}

/** The small contract with its paths, and so its findings, repeated until it has this many operations. */
export function grown(operations, extension, indent) {
  const contract = published(SMALL);
  const all = Object.entries(contract.paths).flatMap(([route, { parameters, ...item }]) =>
    Object.entries(item)
      .filter(([, operation]) => operation.responses)
      .map(([method, operation]) => [route, { ...(parameters && { parameters }), [method]: operation }]),
  );
  const paths = Array.from({ length: operations }, (_, index) => [
    `/${index}${all[index % all.length][0]}`,
    all[index % all.length][1],
  ]);
  return write(`grown-${operations}.${extension}`, { ...contract, paths: Object.fromEntries(paths) }, indent);
}

/** Writes the ruleset or configuration of each linter, and returns their file names. */
export function configurations() {
  // Spectral's own packages must be found from the ruleset, as in a project that has installed ours.
  const library = 'node_modules/guardia-oas-lint/dist/guardia.mjs';
  fs.cpSync(path.join(DIST, 'guardia.mjs'), path.join(WORK, library));
  const ruleset = { extends: [`./${library}`], parserOptions: { incompatibleValues: 'off' } };
  // biome-ignore lint/suspicious/noThenProperty: Spectral's name for it
  const trivial = { given: '$.info', then: { field: 'title', function: 'truthy' } };
  return {
    ours: write('ours.yaml', ruleset),
    team: write('team.yaml', {
      ...ruleset,
      rules: { 'guardia-status-standard': 'error', 'guardia-error-listed': 'warn' },
    }),
    trivial: write('trivial.yaml', { rules: { trivial } }),
    vacuum: write('vacuum-rules.yaml', {
      extends: [
        ['vacuum:oas', 'off'],
        ['vacuum:owasp', 'off'],
      ],
      rules: {
        'operation-success-response': true,
        'owasp-define-error-responses-401': true,
        'owasp-define-error-responses-500': true,
        'owasp-rate-limit-retry-after': true,
      },
    }),
    redocly: write('peer.yaml', {
      rules: {
        'operation-2xx-response': 'error',
        'operation-4xx-response': 'error',
        'operation-4xx-problem-details-rfc7807': 'error',
        'response-contains-header': { severity: 'error', names: { 429: ['Retry-After'] } },
      },
    }),
  };
}
