import { printable } from '../../../../functions/text/wording.ts';
import { shown } from '../../../files/paths.ts';
import { save } from '../../../files/write/save.ts';
import { type Configuration, jobOf } from '../../../project/configuration.ts';
import type { Reply } from '../../reply.ts';
import { diffOf, openProject } from '../attach/project.ts';
import { Converter } from './convert.ts';
import { reportOf } from './report.ts';
import { newlyUnused } from './unused.ts';
import { type CompareBodies, type LintedContract, lintEach } from './verify.ts';

/** Turns the errors that the contracts spell out into references to the components. It writes all files or none. */
export async function attachDeclared(
  configuration: Configuration,
  compare: CompareBodies,
  isDryRun: boolean,
): Promise<Reply> {
  const project = await openProject(configuration, isDryRun);
  const targets = project.all.map(({ files }) => ({ file: files.root.source.uri, named: true }));
  const job = { ...jobOf(configuration, targets), workspace: project.workspace };
  const before = await lintEach(job);
  const { responses, edited, after } = await new Converter(project, job, before, compare).convert();

  const changes = [...edited].map(([file, content]) => ({ file, content, before: project.workspace(file) }));
  const files = changes.length > 0 ? [...changes, ...project.regenerated] : [];
  const modelsOf = (contracts: readonly LintedContract[]) => contracts.map(({ contract }) => contract);
  const unused = newlyUnused(modelsOf(before), modelsOf(after)).filter(({ source }) => source.uri !== project.file);
  const report = reportOf(responses, unused, isDryRun);
  const { notes } = configuration;
  if (files.length === 0) return { lines: report, notes };
  if (isDryRun) return { text: `${await diffOf(files)}\n${report.map(printable).join('\n')}\n`, notes };
  await save(files);
  const written = files.map(({ file, before }) => `${before ? 'updated' : 'created'}  ${shown(file)}`);
  return { lines: [...report, '', ...written], notes };
}
