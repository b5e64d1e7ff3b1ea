import { isDefaultCode } from '../../../functions/default-code.ts';
import type { Preset } from '../../../functions/preset.ts';
import { originOf } from '../../../functions/registry/files/combine.ts';
import { shortNameOf, toUpperSnake } from '../../../functions/registry/names.ts';
import { Registry } from '../../../functions/registry/registry.ts';
import { isExplicit } from '../../../functions/status.ts';
import { suggestion } from '../../../functions/text/nearest.ts';
import { quote } from '../../../functions/text/wording.ts';
import { allRules, ruleIds } from '../../../ruleset/rules.ts';
import { UserError } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
import { codesInForce, type LoadedRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { aboutCode, aboutReason, aboutStatus, type Topic } from './topics.ts';

/** Explains a status, a code or a reason. If there is no topic, it lists the rules. */
export function explainTopic(topic: string | undefined, { standard, loadedRegistry, notes }: Configuration): Reply {
  const { preset } = standard;
  if (topic === undefined) return { lines: ruleList(preset), notes };
  const registry = new Registry(codesInForce(standard));
  return {
    // An integer code, such as 404, can be a status too.
    lines: [
      ...(isExplicit(topic) ? linesOf(aboutStatus(topic, preset, registry)) : []),
      ...(!isExplicit(topic) || registry.codes.has(topic) ? aboutEntry(topic, registry, preset, loadedRegistry) : []),
    ],
    notes,
  };
}

function ruleList(preset: Preset): string[] {
  const width = Math.max(...ruleIds.map((id) => id.length));
  return [
    ...allRules.map(
      ({ id, severity, description }) =>
        `${id.padEnd(width)}  ${(preset.off.includes(id) ? 'off' : severity).padEnd(5)}  ${description}`,
    ),
    '',
    `Severities are those of the ${preset.name} preset. "explain <topic>" takes a rule, a status, a code or a reason.`,
  ];
}

function aboutEntry(topic: string, registry: Registry, { body }: Preset, loaded: LoadedRegistry | undefined): string[] {
  const withOrigin = ({ title, rows }: Topic, code: string, reason?: string) =>
    linesOf({ title, rows: { ...rows, From: loaded && originOf(loaded, code, reason) } });
  const names = [...registry.codes.keys(), ...registry.owners.keys()];
  const loosely = (name: string) => toUpperSnake(shortNameOf(name)).replaceAll('_', '');
  const name = names.includes(topic) ? topic : (names.find((one) => loosely(one) === loosely(topic)) ?? topic);
  if (registry.codes.has(name)) {
    const reasons = registry
      .reasonsOf(name)
      .map((reason) => `    ${reason}: ${registry.summaryOf(name, reason) ?? ''}`);
    const none = body.reason === undefined ? [] : ['  Reasons: none registered yet'];
    return [
      ...withOrigin(aboutCode(name, registry), name),
      ...(reasons.length > 0 ? ['  Reasons:', ...reasons] : none),
    ];
  }
  if (isDefaultCode(name, body))
    return [name, '  It is the code of an error that has none, and needs no registry entry.'];
  const owners = registry.owners.get(name);
  if (owners) return owners.flatMap((owner) => withOrigin(aboutReason(owner, name, registry), owner, name));
  const hint =
    suggestion(topic.startsWith('guardia-') ? topic : `guardia-${topic}`, ruleIds) || suggestion(name, names);
  throw new UserError(
    `${quote(topic)} is not a rule, a status, or a code or reason of the registry in force.${hint} For another registry, pass --registry <file>.`,
  );
}

function linesOf({ title, rows }: Topic): string[] {
  const fields = Object.entries(rows).flatMap(([label, text]) =>
    text ? `  ${label}: ${text.replaceAll('\n', ' ')}` : [],
  );
  return [title, ...fields];
}
