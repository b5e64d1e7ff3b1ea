import type { ISpectralDiagnostic, Ruleset } from '@stoplight/spectral-core';
import { type Key, member } from '../../functions/document/node.ts';
import { decodePercent, isRemote } from '../../functions/document/uri.ts';
import { printable } from '../../functions/text/wording.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import type { ContractFiles } from '../engine/files.ts';
import { BLOCKING_CODES, type Finding } from '../engine/finding.ts';
import { absolute, shown } from '../files/paths.ts';
import { causeOf, fileError } from '../files/user-error.ts';
import type { RequireSpectral } from './installed-spectral.ts';
import type { TeamRuleset } from './team-ruleset.ts';

/**
 * Returns a function that runs the team's other rules on the installed Spectral. They expect its parser and its
 * resolved document.
 */
export function otherRules(
  file: string,
  rulesetFor: TeamRuleset['rulesetFor'],
  requireSpectral: RequireSpectral,
): NonNullable<TeamRuleset['runOtherRules']> {
  return async (files) => {
    const { source, decoded } = files.root;
    const { rules: all, formats, parserOptions } = rulesetFor(source.uri);
    const rules = Object.fromEntries(
      Object.entries(all).filter(([id, rule]) => rule.enabled && !ruleIds.includes(id) && !BLOCKING_CODES.includes(id)),
    );
    if (Object.keys(rules).length === 0) return { findings: [], rules: [] };

    const { Spectral, Document } = requireSpectral('spectral-core');
    const reader = { resolve: async (ref: { href(): string }) => textOf(ref.href(), files) };
    const spectral = new Spectral({
      resolver: new (requireSpectral('spectral-ref-resolver').Resolver)({
        resolvers: { file: reader, http: reader, https: reader },
      }),
    });
    spectral.ruleset = { fromSource: () => ({ rules, formats, parserOptions }) } as unknown as Ruleset;
    const results = await spectral
      .run(new Document(decoded.text, requireSpectral('spectral-parsers').Yaml, source.uri), {
        ignoreUnknownFormat: true,
      })
      .catch((error) => {
        throw fileError(file, `one of its rules failed on ${shown(source.uri)}: ${causeOf(error)}`);
      });
    // Our engine has already reported what does not parse or resolve.
    const findings = results
      .filter(({ code }) => !BLOCKING_CODES.includes(String(code)))
      .map((result) => asFinding(result, files));
    return { findings, rules: Object.keys(rules) };
  };
}

function uriOf(href: string): string {
  return isRemote(href) ? href : absolute(decodePercent(href));
}

/**
 * Reads a referenced file with our reader, so that the same encodings, size limits and rule on remote references apply.
 */
async function textOf(href: string, files: ContractFiles): Promise<string> {
  const uri = uriOf(href);
  if ((await files.open(uri)) && !files.parsed.has(uri)) await files.open(uri);
  const parsed = files.parsed.get(uri);
  if (!parsed) throw new Error('not readable');
  return parsed.decoded.text;
}

function asFinding(
  { code, message, severity, range, path, source, documentationUrl }: ISpectralDiagnostic,
  files: ContractFiles,
): Finding {
  const uri = source === undefined || source === files.root.source.uri ? files.root.source.uri : uriOf(source);
  let value = files.parsed.get(uri)?.source.data;
  const keys = path.map((segment): Key => {
    const key = Array.isArray(value) ? Number(segment) : String(segment);
    value = member(value, key);
    return key;
  });
  const text = printable(message.replace(/\s*\n\s*/g, ' '));
  return {
    code: String(code),
    message: text,
    severity,
    source: uri,
    path: keys,
    range,
    subject: text,
    documentationUrl,
  };
}
