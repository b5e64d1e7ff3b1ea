import fs from 'node:fs';
import { member } from '../../../../functions/document/node.ts';
import { parseNamed } from '../../../files/parse.ts';
import { isWithin } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { disk } from '../../../files/workspace.ts';
import type { InitRepository } from '../repository.ts';

/** What an existing GitLab pipeline and its local includes say. */
export interface Pipeline {
  /** Undefined if no file that could be read lists them. */
  readonly stages: readonly string[] | undefined;
  /** Whether a file that could not be read may set the stages instead. */
  readonly mayHaveOtherStages: boolean;
  readonly mentionsMergeRequests: boolean;
}

const EMPTY: Pipeline = { stages: undefined, mayHaveOtherStages: false, mentionsMergeRequests: false };
const UNREAD: Pipeline = { ...EMPTY, mayHaveOtherStages: true };

/** Reads a pipeline file. As in GitLab, a later include overrides an earlier one, and the file itself overrides both. */
export function readPipeline(file: string, repository: InitRepository, above: readonly string[] = []): Pipeline {
  if (above.includes(file)) return EMPTY;
  const data = dataOf(file, repository);
  if (data === undefined) return UNREAD;
  const included = [member(data, 'include') ?? []].flat().map((include) => {
    const name = typeof include === 'string' ? include : member(include, 'local');
    if (typeof name !== 'string') return UNREAD;
    if (/\.gitlab\/guardia-oas-lint[^/]*\.yml$/.test(name)) return EMPTY;
    const part = readPipeline(repository.path(name.replace(/^\//, '')), repository, [...above, file]);
    return member(include, 'rules') && part.stages ? { ...part, mayHaveOtherStages: true } : part;
  });
  const listed = member(data, 'stages');
  const stages = Array.isArray(listed) ? listed.flat().map(String) : undefined;
  const own = {
    stages,
    mayHaveOtherStages: listed !== undefined && !stages,
    mentionsMergeRequests: /merge_request/i.test(JSON.stringify(data)),
  };
  return [...included, own].reduce((earlier, later) => ({
    stages: later.stages ?? earlier.stages,
    mayHaveOtherStages: later.mayHaveOtherStages || (!later.stages && earlier.mayHaveOtherStages),
    mentionsMergeRequests: earlier.mentionsMergeRequests || later.mentionsMergeRequests,
  }));
}

function dataOf(file: string, { root }: InitRepository): unknown {
  if (!isWithin(root, file) || !fs.existsSync(file)) return undefined;
  try {
    return parseNamed(disk, file).source.data ?? {};
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
