import { isDeepStrictEqual } from 'node:util';
import type { Response } from '../../../../functions/contract/model.ts';
import { addressOf, pathOf, pointerOf } from '../../../../functions/document/node.ts';
import { isRemote } from '../../../../functions/document/uri.ts';
import { groupBy, remember } from '../../../../functions/remember.ts';
import type { Job } from '../../../engine/job.ts';
import { patched } from '../../../files/edit/patch.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { realPath } from '../../../files/paths.ts';
import type { Workspace } from '../../../files/workspace.ts';
import type { AttachProject } from '../attach/project.ts';
import { type Conversion, isAttached, type Planning, planConversion } from './plan.ts';
import { type CompareBodies, type LintedContract, lintEach, verify } from './verify.ts';

/** A response that spells its errors out. Several contracts may share it. */
export interface WrittenResponse {
  readonly file: ParsedFile;
  /** The response in the model of each contract that uses it. */
  readonly models: Response[];
  /** Why it is not converted. */
  reason?: string | undefined;
  /** What its conversion changes without harm. */
  changes?: readonly string[];
}

export interface Converted {
  readonly responses: readonly WrittenResponse[];
  /** The new content of each edited file. */
  readonly edited: ReadonlyMap<string, Buffer>;
  readonly after: readonly LintedContract[];
}

const realName = (file: string) => (isRemote(file) ? file : realPath(file));

/** Converts every response that can be converted without harm, and gives the reason for each other one. It writes nothing. */
export class Converter {
  private readonly responses = new Map<string, WrittenResponse>();
  private readonly writtenOf = new Map<Response, WrittenResponse>();
  private readonly conversions = new Map<Response, Conversion>();
  private accepted: readonly WrittenResponse[] = [];
  private result: Omit<Converted, 'responses'>;

  constructor(
    private readonly project: AttachProject,
    private readonly job: Job,
    private readonly before: readonly LintedContract[],
    private readonly compare: CompareBodies,
  ) {
    this.result = { edited: new Map(), after: before };
  }

  async convert(): Promise<Converted> {
    const { project } = this;
    const namedFiles = new Set(project.contracts.map(({ files }) => files.root.source.uri));
    const named = new Set<WrittenResponse>();
    // The other contracts take part too, because they may share a response with a named one.
    for (const { contract, files } of this.before) {
      for (const response of contract.errorResponses) {
        if (response.bodies.length === 0 || isAttached(response, project.file)) continue;
        const written = this.add(response, { project, contract, files });
        if (namedFiles.has(contract.root.source.uri)) named.add(written);
      }
    }
    const responses = [...named];
    let waiting = responses.filter(({ reason }) => reason === undefined);
    // One conversion can clear the way for another. Without this loop, a second run would convert more.
    while (waiting.length > 0) {
      for (const written of waiting) written.reason = undefined;
      await this.accept(waiting);
      const left = waiting.filter(({ reason }) => reason !== undefined);
      waiting = left.length < waiting.length ? left : [];
    }
    return { responses, ...this.result };
  }

  private add(response: Response, planning: Planning): WrittenResponse {
    const { node } = response;
    const key = `${realName(node.source.uri)}#${pointerOf(pathOf(node))}`;
    const written = remember(
      this.responses,
      key,
      (): WrittenResponse => ({ file: planning.files.of(node.source), models: [] }),
    );
    written.models.push(response);
    this.writtenOf.set(response, written);
    const conversion = planConversion(response, planning);
    if (typeof conversion === 'string') {
      written.reason ??= conversion;
      return written;
    }
    this.conversions.set(response, conversion);
    if (!isDeepStrictEqual(conversion.edits, this.editsOf(written)))
      written.reason ??= 'The contracts that share it would need different references.';
    return written;
  }

  private editsOf({ models }: WrittenResponse): Conversion['edits'] {
    return this.conversions.get(models[0] as Response)?.edits ?? [];
  }

  /** Tries the candidates together. If they do harm that cannot be traced to one of them, it tries each half. */
  private async accept(responses: readonly WrittenResponse[]): Promise<void> {
    const candidates = responses.filter(({ reason }) => reason === undefined);
    if (candidates.length === 0) return;
    const harm = await this.attempt(candidates);
    if (candidates.some(({ reason }) => reason !== undefined)) return this.accept(candidates);
    if (harm === undefined) return;
    if (candidates.length === 1) {
      (candidates[0] as WrittenResponse).reason = harm;
      return;
    }
    // Responses that share a catalogue may only be convertible together, so a file's responses are split last.
    const byFile = [...groupBy(candidates, ({ file }) => file.source.uri).values()];
    const groups = byFile.length > 1 ? byFile : candidates.map((written) => [written]);
    const half = groups.length >> 1;
    await this.accept(groups.slice(0, half).flat());
    await this.accept(groups.slice(half).flat());
  }

  /** Accepts all candidates, or gives some of them a reason, or returns the harm that they do together. */
  private async attempt(candidates: readonly WrittenResponse[]): Promise<string | undefined> {
    const all = new Set([...this.accepted, ...candidates]);
    const edited = new Map<string, Buffer>();
    for (const [name, responses] of groupBy([...all], ({ file }) => realName(file.source.uri))) {
      const { file } = responses[0] as WrittenResponse;
      const bytes = patched(
        file,
        responses.flatMap((written) => this.editsOf(written)),
      );
      if (!bytes) return 'Its text cannot be edited safely, for example because it has a YAML anchor.';
      edited.set(name, bytes);
    }
    const workspace: Workspace = (file) => edited.get(realName(file)) ?? this.job.workspace(file);
    const after = await lintEach({ ...this.job, workspace });
    const conversionOf = (response: Response) =>
      all.has(this.writtenOf.get(response) as WrittenResponse) ? this.conversions.get(response) : undefined;
    const verdicts = this.before.map((old, index) =>
      verify(old, after[index] as LintedContract, conversionOf, this.compare),
    );
    const addressesOf = ({ models }: WrittenResponse) => models.map(({ node }) => addressOf(node));
    const refused = new Map(verdicts.flatMap((verdict) => [...verdict.refused]));
    for (const written of candidates)
      for (const address of addressesOf(written))
        if (refused.has(address)) written.reason ??= refused.get(address) as string;
    const [harm] = [...verdicts.flatMap((verdict) => verdict.harm ?? []), ...refused.values()];
    if (harm !== undefined) return harm;
    const changes = new Map(verdicts.flatMap((verdict) => [...verdict.changes]));
    for (const written of candidates) written.changes = changes.get(addressesOf(written)[0] as string) ?? [];
    this.accepted = [...all];
    this.result = { edited, after };
    return undefined;
  }
}
