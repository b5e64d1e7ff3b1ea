import { outlineOf } from '../../../../functions/contract/envelope.ts';
import { whyNoCodes } from '../../../../functions/contract/no-codes.ts';
import { isRemote } from '../../../../functions/document/uri.ts';
import type { BodyStandard, Preset } from '../../../../functions/preset.ts';
import { count, printable, series, shorten } from '../../../../functions/text/wording.ts';
import { presets } from '../../../../ruleset/presets/index.ts';
import { standardWith } from '../../../../ruleset/standard.ts';
import type { Finding } from '../../../engine/finding.ts';
import { Linter } from '../../../engine/linter.ts';
import { blockingFindingsOf } from '../../../engine/locate.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import { absolute, relativeTo, shown } from '../../../files/paths.ts';
import { disk, overlaid } from '../../../files/workspace.ts';
import { loadPreset } from '../../../project/preset.ts';
import type { FilePlan } from '../file-plan.ts';
import { yamlScalar } from '../yaml-scalar.ts';
import { type Inference, ShapeInference } from './infer.ts';

const FILE = 'team.preset.yaml';

/** A preset, and the name or file that the settings call it by. */
export interface ChosenPreset {
  readonly choice: string | undefined;
  readonly preset: Preset;
}

/** Infers a preset from these contracts, plans its file, and adds what it found to the plan's advice. */
export async function planInferredPreset(
  plan: FilePlan,
  contracts: readonly string[],
  copy: string,
): Promise<ChosenPreset> {
  const inference = new ShapeInference();
  let hiding: Finding | undefined;
  for await (const checked of modelsOf(contracts, presets.http)) {
    inference.add(checked.contract);
    hiding ??= blockingFindingsOf(checked).find(({ hidesNoError }) => hidesNoError === false);
  }
  if (hiding) plan.advice.push(hiddenErrorsAdvice(hiding));
  const { shape, withBody, withoutBody } = inference.result();
  const responses = `${count(withBody, 'error response')} with a JSON body`;
  const others =
    withoutBody > 0 ? ` ${count(withoutBody, 'other has', 'others have')} no such body, or no field in it.` : '';
  if (!shape) {
    const found =
      withBody === 0
        ? 'No error response has a JSON body with fields.'
        : `No error code is common to most of the ${responses}.${others}`;
    plan.advice.push(`${found} The preset is therefore http, which checks statuses, headers and leaks.`);
    return { choice: 'http', preset: presets.http };
  }

  const file = absolute(FILE);
  const text = presetText(shape, withBody, relativeTo('.', `${copy}/preset.schema.json`));
  const { preset } = loadPreset(file, overlaid(new Map([[file, Buffer.from(text)]])));
  const roles = (['code', 'reason', 'message', 'status'] as const).flatMap((role) =>
    preset.body[role] === undefined ? [] : `the ${role} in "${preset.body[role]}"`,
  );
  const what = shape.base === 'problem' ? 'RFC 9457 problem details' : `the shape ${outlineOf(preset.body)}`;
  plan.advice.push(
    `${shape.agreeing.toLocaleString('en')} of the ${responses} have ${what}, with ${series(roles)}.${others}`,
  );
  const cause = await whyNoContractHasCodes(contracts, preset);
  if (cause && !hiding)
    plan.advice.push(printable(`No error code was found, so "registry add" has nothing to register. ${cause}`));
  if (plan.add(file, text)) return { choice: file, preset };
  plan.advice.push(`${shown(file)} was there already, and is used as it is. Delete it to infer it again.`);
  return { choice: file, preset: loadPreset(file).preset };
}

function hiddenErrorsAdvice({ reference = '', source, range }: Finding): string {
  const [state, remedy] = isRemote(reference) ? ['remote', 'Refer to a local copy'] : ['broken', 'Correct it'];
  return printable(
    `No error code was found behind the ${state} $ref "${shorten(reference, 300)}" at ${shown(source)}:${range.start.line + 1}, so the preset may be wrong. ${remedy}, delete the settings and the preset that this run wrote, and run "init --preset infer" again.`,
  );
}

/** Reads the contracts one at a time, so that only one model is in memory. */
async function* modelsOf(contracts: readonly string[], preset: Preset): AsyncIterable<CheckedContract> {
  const settings = { standard: standardWith(preset, undefined) };
  const linter = new Linter({ settings, workspace: disk, team: undefined });
  for (const file of contracts) {
    const checked = (await linter.examine({ file, named: true }))?.checked;
    if (checked) yield checked;
  }
}

/** Returns the likely cause if no contract declares a code under this preset. */
async function whyNoContractHasCodes(contracts: readonly string[], preset: Preset): Promise<string | undefined> {
  let first: string | undefined;
  for await (const { contract } of modelsOf(contracts, preset)) {
    const cause = whyNoCodes(contract);
    if (cause === undefined) return undefined;
    if (contract.errorResponses.length > 0) first ??= cause;
  }
  return first;
}

const COMMENTS = {
  mediaType: 'Error responses must use this media type.',
  error: 'The path from the body to an error.',
  fields: 'The fields that every error must have.',
  optionalFields: 'The types of fields that an error may leave out.',
  code: 'Each code must be in the registry.',
  reason: 'Each reason must be registered under its code.',
  message: 'The text for people to read.',
  status: 'It must repeat the HTTP status.',
  mixedStatuses: 'Each of several errors in one response may have its own status.',
} satisfies Partial<Record<keyof BodyStandard, string>>;

function presetText({ base, body, agreeing }: NonNullable<Inference['shape']>, total: number, schema: string): string {
  const written = (value: string | boolean | Readonly<Record<string, string>>) => {
    if (typeof value === 'boolean') return String(value);
    if (typeof value === 'string') return yamlScalar(value);
    const members = Object.entries(value).map(([name, type]) => `${yamlScalar(name)}: ${type}`);
    return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
  };
  const bodyLines = Object.entries(COMMENTS).flatMap(([key, comment]) => {
    const value = body[key as keyof typeof COMMENTS];
    return value === undefined ? [] : `  ${key}: ${written(value)} # ${comment}`;
  });
  return [
    `# yaml-language-server: $schema=${schema}`,
    `# The error format that ${agreeing} of ${count(total, 'error response')} had when "init --preset infer" ran. Edit it freely.`,
    'name: team',
    ...(base === 'problem'
      ? ['extends: problem # RFC 9457: "type" is the code, and "title" is the message.']
      : ['extends: http # Any registered status is allowed on any method.', 'body:', ...bodyLines]),
    '',
  ].join('\n');
}
