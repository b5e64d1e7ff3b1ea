import fs from 'node:fs';
import path from 'node:path';
import { isExplicit } from '../../../functions/contract/status.ts';
import { allows, type Preset } from '../../../functions/preset.ts';
import { statusOfCode, toUpperSnake } from '../../../functions/registry/names.ts';
import { flatten, Registry, type Retry } from '../../../functions/registry/registry.ts';
import { suggestion } from '../../../functions/text/nearest.ts';
import { quote, series } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { ruleIds, rules } from '../../../ruleset/rules.ts';
import { absolute } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { disk } from '../../files/workspace.ts';
import { rulePage } from '../../output/rule-page.ts';
import { loadRegistry, STARTER_REGISTRY } from '../../project/registry.ts';
import { type SetupOptions, setUp } from '../../project/setup.ts';
import type { Reply } from '../reply.ts';
import { STATUS_GUIDE } from './statuses.ts';

const RETRY_MEANINGS: Record<Retry, string> = {
  never: 'the same request will fail again',
  'after-fix': 'retry once the request, or what it depends on, is corrected',
  backoff: 'retry with exponential back-off',
  'after-delay': 'retry after the time in Retry-After',
};

export async function explain(topic: string | undefined, options: SetupOptions): Promise<Reply> {
  const page = topic && (rulePage(topic) ?? rulePage(`guardia-${topic}`));
  if (page) return { text: page };
  const { standard, settingsFile, notes } = await setUp(options);
  const { preset } = standard;
  if (topic === undefined) return { lines: ruleList(preset), notes };
  const hasCodes = preset.body.code !== undefined;
  // No contract is at hand to name its registry, so the file that `init` writes is taken for it.
  const starter = absolute(path.join(path.dirname(settingsFile?.file ?? '.'), STARTER_REGISTRY));
  const usual =
    hasCodes && !standard.registry && fs.existsSync(starter) ? await loadRegistry([starter], disk) : undefined;
  const definition = standard.registry ?? { ...usual?.definition, extends: 'guardia' };
  const registry = new Registry(hasCodes ? flatten(definition, knownErrors) : {});
  return {
    lines: isExplicit(topic) ? aboutStatus(topic, preset, registry) : aboutEntry(topic, registry),
    notes: [...notes, ...(usual?.notes ?? [])],
  };
}

function ruleList(preset: Preset): string[] {
  const width = Math.max(...ruleIds.map((id) => id.length));
  return [
    ...rules.map(
      ({ id, severity, description }) =>
        `${id.padEnd(width)}  ${(preset.off.includes(id) ? 'off' : severity).padEnd(5)}  ${description}`,
    ),
    '',
    `Severities are those of the ${preset.name} preset. "explain <topic>" takes a rule, a status, a code or a reason.`,
  ];
}

function aboutStatus(status: string, preset: Preset, registry: Registry): string[] {
  const [name = '', use, avoid] = STATUS_GUIDE[status] ?? [];
  const codes = [...registry.codes.keys()].filter((code) => statusOfCode(code) === status);
  const listed = preset.statuses[status];
  let methods = `it is outside the ${preset.name} preset's table, so ${codes.length > 0 ? 'only its registered code admits it, on any method' : 'guardia-status-standard warns of it'}`;
  if (listed === 'all') methods = 'all';
  else if (listed)
    methods = series(
      [...new Set([...listed, ...Object.keys(preset.otherMethods)])].filter((method) => allows(preset, method, status)),
    );
  const rows = {
    Methods: methods,
    'Use it when': use,
    'Not when': avoid,
    'Required headers': series(preset.requiredHeaders[status] ?? []),
    'Recommended headers': series(preset.recommendedHeaders[status] ?? []),
    'More body fields': series(Object.keys(preset.body.statusFields?.[status] ?? {})),
    Codes: series(codes, 'and', codes.length),
  };
  return [`${status} ${name}`.trim(), ...fields(rows)];
}

function aboutEntry(topic: string, registry: Registry): string[] {
  const name = registry.codes.has(topic) || registry.owners.has(topic) ? topic : toUpperSnake(topic);
  const retry = (condition: Retry | undefined) => condition && `${condition} (${RETRY_MEANINGS[condition]})`;
  const code = registry.codes.get(name);
  if (code) {
    const reasons = Object.entries(code.reasons ?? {}).map(([reason, { message }]) => `    ${reason}: ${message}`);
    const rows = { Status: statusOfCode(name), Description: code.description, Retry: retry(code.retry) };
    return [name, ...fields(rows), reasons.length > 0 ? '  Reasons:' : '  Reasons: none registered yet', ...reasons];
  }
  const owners = registry.owners.get(name);
  if (owners) {
    return owners.flatMap((owner) => {
      const { message, treatment } = registry.codes.get(owner)?.reasons?.[name] ?? {};
      return [
        name,
        ...fields({ Code: owner, Message: message, Retry: retry(registry.retryOf(owner, name)), Treatment: treatment }),
      ];
    });
  }
  const hint =
    suggestion(topic.startsWith('guardia-') ? topic : `guardia-${topic}`, ruleIds) ||
    suggestion(name, [...registry.codes.keys(), ...registry.owners.keys()]);
  throw new Refusal(
    `${quote(topic)} is not a rule, a status, or a code or reason of the registry in force.${hint} For another registry, pass --registry <file>.`,
  );
}

function fields(rows: Record<string, string | undefined>): string[] {
  return Object.entries(rows).flatMap(([label, text]) => (text ? `  ${label}: ${text.replaceAll('\n', ' ')}` : []));
}
