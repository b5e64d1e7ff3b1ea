import type { Contract, ErrorSchema } from '../../functions/contract/model.ts';
import { hasShortCodes } from '../../functions/contract/short-codes.ts';
import { LimitError } from '../../functions/document/limits.ts';
import type { Target } from '../files/discover.ts';
import { encodingNotes } from '../files/encoding.ts';
import { isAmong } from '../files/links.ts';
import type { Unparsed } from '../files/parse.ts';
import { describeFailure, fileError, UserError } from '../files/user-error.ts';
import { isGeneratedContract } from '../files/write/generated-contracts.ts';
import { errorBodiesOf } from './error-bodies.ts';
import { ContractFiles, ReferencedFiles } from './files.ts';
import type { ContractResult, Job } from './job.ts';
import { blockingFindingsOf, locateViolations, parserFinding } from './locate.ts';
import { cellsOf, overviewOf } from './overview.ts';
import { openRoot } from './root.ts';
import { type CheckedContract, runSpectral } from './spectral.ts';
import { standardFor } from './team.ts';

/** A contract's result, together with its model and violations. Those are absent if the root file does not parse. */
export interface Examined {
  readonly result: ContractResult;
  readonly checked?: CheckedContract;
}

/** Lints one contract at a time: it opens the files, builds the model, runs the rules and locates the violations. */
export class Linter {
  private readonly referenced: ReferencedFiles;

  constructor(private readonly job: Omit<Job, 'targets'>) {
    const { charset, allowRemoteRefs = false } = job.settings;
    this.referenced = new ReferencedFiles(job.workspace, charset, allowRemoteRefs, job.parse);
  }

  /** Returns undefined for a file that was found in a folder or by a glob and is not a contract. */
  async lint(target: Target): Promise<ContractResult | undefined> {
    return (await this.examine(target))?.result;
  }

  /** Like `lint`, but also returns the contract model. */
  async examine(target: Target): Promise<Examined | undefined> {
    const { settings, workspace, team } = this.job;
    try {
      const root = openRoot(target, workspace, settings.charset, this.job.parse);
      if (!root) return undefined;
      if (!('parsed' in root)) return { result: unparsedResult(root) };
      const files = new ContractFiles(root.parsed, this.referenced, this.job.realOf);
      const standard = standardFor(target.file, settings.standard, team);
      const checked = await runSpectral(
        files,
        root.version,
        standard,
        team?.rulesetFor(target.file),
        settings.onlyRules,
      );
      return { result: await this.resultOf(checked), checked };
    } catch (error) {
      if (error instanceof UserError || error instanceof LimitError) throw error;
      throw fileError(target.file, describeFailure(error), error);
    }
  }

  private async resultOf(checked: CheckedContract): Promise<ContractResult> {
    const { contract, files, violations } = checked;
    const { settings, team, planner } = this.job;
    const needsUsages = settings.overviews || !settings.omitsUsages;
    const cellsFor = settings.overviews ? cellsOf(contract) : undefined;
    const plan = planner?.(contract, files);
    const fixOf: typeof plan =
      plan &&
      ((violation) => {
        const fix = plan(violation);
        const isReadOnly = (file: string) =>
          isAmong(file, settings.pulledFiles ?? []) || isGeneratedContract(file, settings.generatedContracts);
        return fix?.edits.some(({ file }) => isReadOnly(file)) ? undefined : fix;
      });
    const { findings, waived } = locateViolations(checked, needsUsages, fixOf, cellsFor);
    const others = await team?.runOtherRules?.(files);
    const guessed = settings.charset === 'windows-1252' ? [] : [...files.parsed];
    return {
      file: files.root.source.uri,
      findings: blockingFindingsOf(checked).concat(findings, others?.findings ?? []),
      waived,
      operations: contract.allOperations.length,
      files: [...files.parsed.keys(), ...files.unparsed.keys()],
      notes: guessed.flatMap(([uri, { decoded }]) => encodingNotes(uri, decoded)),
      rules: [...[...violations.keys()].map((rule) => rule.name), ...(others?.rules ?? [])],
      preset: contract.preset.name,
      registryOrigin: contract.registryOrigin,
      errorSchemas: countErrorSchemas(contract),
      hasShortCodes: hasShortCodes(contract),
      overview: settings.overviews ? overviewOf(contract, files) : undefined,
      errorBodies: settings.errorBodies ? errorBodiesOf(contract) : undefined,
    };
  }
}

function countErrorSchemas({ errorResponses, preset: { body } }: Contract): ContractResult['errorSchemas'] {
  const counts = { total: 0, foreign: 0 };
  const isForeign = ({ envelopeMismatches, item }: ErrorSchema) =>
    envelopeMismatches.some(({ kind }) => kind === 'absent' || kind === 'type') ||
    Object.keys(body.fields).some((field) => !item.declares(field));
  for (const { bodies, errorUsages } of errorResponses) {
    const schemas = bodies.flatMap(({ schema }) => schema ?? []);
    if (schemas.length > 0) counts.total += errorUsages.length;
    if (schemas.some(isForeign)) counts.foreign += errorUsages.length;
  }
  return counts;
}

export function unparsedResult(root: Unparsed): ContractResult {
  const file = root.uri;
  return { file, findings: [parserFinding(root)], waived: [], operations: 0, files: [file], notes: [], rules: [] };
}
