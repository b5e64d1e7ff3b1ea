import { Document, Spectral } from '@stoplight/spectral-core';
import { Yaml } from '@stoplight/spectral-parsers';
import { Resolver } from '@stoplight/spectral-ref-resolver';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../cli/engine/run.ts';
import { planFixes } from '../../cli/features/fix/plan.ts';
import { createRuleset } from '../../ruleset/create.ts';
import { standardOf } from '../../ruleset/standard.ts';
import { bytesOf } from './folder.js';

/** `input` is a contract, or `{ files }` with the contract first. */
function filesOf(input) {
  return new Map(
    Object.entries(input.files ?? { 'api.yaml': input }).map(([name, content]) => [`/work/${name}`, bytesOf(content)]),
  );
}

function reader(files) {
  return (file) => {
    if (!files.has(file)) throw new Error('no such file');
    return files.get(file);
  };
}

export function jobFor(input, { preset, registry, fixes, ...settings } = {}) {
  const files = filesOf(input);
  const targets = [{ file: [...files.keys()][0], named: true }];
  return {
    targets,
    settings: { standard: standardOf({ preset, registry }), ...settings },
    workspace: reader(files),
    team: undefined,
    planner: fixes ? planFixes : undefined,
  };
}

function brief({ code, message, source, path, severity }) {
  return {
    rule: code.replace('guardia-', ''),
    message,
    severity,
    at: `${source.replace('/work/', '')}#/${path.join('/')}`,
  };
}

/** The command's engine, on files in memory. */
export async function lintOurs(input, options) {
  return (await runJob(jobFor(input, options))).findings.map(brief);
}

/** Spectral as it is installed, with its own parser and resolver. */
export async function lintStock(input, options) {
  return (await runStock(input, options)).map(brief);
}

export function runStock(input, options) {
  const files = filesOf(input);
  const read = reader(files);
  const [[root, bytes]] = files;
  const spectral = new Spectral({
    resolver: new Resolver({
      resolvers: { file: { resolve: async (ref) => String(read(decodeURIComponent(ref.href()))) } },
    }),
  });
  spectral.setRuleset(createRuleset(options));
  return spectral.run(new Document(String(bytes), Yaml, root));
}

/** Lints both ways, and demands that our rules say the same in each, and underline the same text. */
export async function lintBoth(input, options) {
  const [ours, stock] = [(await runJob(jobFor(input, options))).findings, await runStock(input, options)];
  // Spectral has what we call `parser` in a parsed file under a rule's name.
  const unread = new Set(ours.filter(({ code }) => code === 'parser').map(({ message }) => message));
  const comparable = (findings) =>
    findings
      .filter(({ code, message }) => !['parser', 'invalid-ref'].includes(code) && !unread.has(message))
      .map((finding) => JSON.stringify([brief(finding), finding.range]))
      .sort();
  expect(comparable(stock)).toEqual(comparable(ours));
  return ours.map(brief);
}

export const rulesOf = (findings) => findings.map(({ rule }) => rule).sort();

/**
 * A contract under `passes` has no finding of any rule. A case under `fails` is `[contract, expected]`: its findings are
 * `count` of this rule and those under `beside`, and this rule's first one `says` something and lands `at` a place.
 */
export function testRule(rule, { passes, fails }, options) {
  describe(`${rule}${options?.preset ? ` (${options.preset})` : ''}`, () => {
    test.each(Object.entries(passes))('passes %s', async (_name, input) => {
      expect(await lintBoth(input, options)).toEqual([]);
    });
    test.each(Object.entries(fails))(
      'fails %s',
      async (_name, [input, { count = 1, beside = [], says = '', at = '' } = {}]) => {
        const findings = await lintBoth(input, options);
        expect(rulesOf(findings)).toEqual([...Array(count).fill(rule), ...beside].sort());
        const first = findings.find((finding) => finding.rule === rule);
        expect(first.message).toContain(says);
        expect(first.at.slice(first.at.length - at.length)).toBe(at);
      },
    );
  });
}
