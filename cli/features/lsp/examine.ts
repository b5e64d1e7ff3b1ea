import path from 'node:path';
import { printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { Linter } from '../../engine/linter.ts';
import { openRoot } from '../../engine/root.ts';
import type { Target } from '../../files/discover.ts';
import { type ParsedFile, type Parser, parse } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { rootKeysOf } from '../../files/root-keys.ts';
import { describeFailure } from '../../files/user-error.ts';
import type { Workspace } from '../../files/workspace.ts';
import { resolveConfiguration } from '../../project/configuration.ts';
import type { Documents } from './documents.ts';
import { onContract, textIn } from './failure.ts';
import { Inputs } from './inputs.ts';
import { inFolder, type Project } from './project.ts';
import type { Examination } from './view.ts';

/** What came of opening one file as a contract. */
export interface LintResult {
  readonly target: Target;
  readonly project: Project;
  readonly inputs: Inputs;
  readonly isContract: boolean;
  readonly findings: readonly Finding[];
  readonly baselined: ReadonlySet<Finding>;
  /** The files that it reached before. A half-typed file refers to nothing, so they count until every file parses. */
  readonly formerFiles: readonly string[];
  /** These two hold the whole reading, so they are let go while none of the contract's files is open. */
  examination?: Examination | undefined;
  lastRead?: Examination | undefined;
}

export function examine(
  target: Target,
  project: Project,
  texts: Documents,
  last: LintResult | undefined,
): Promise<LintResult> {
  return inFolder(project.home.folder, async () => {
    const { file } = target;
    const { configuration, baseline } = project;
    const inputs = new Inputs(texts, project.inputs);
    const { workspace } = inputs;
    const lastRead = last?.lastRead;
    const formerFiles = last?.isContract ? [...new Set([...last.inputs.ownFiles, ...last.formerFiles])] : [];
    const outcome = (isContract: boolean, ...findings: Finding[]): LintResult => {
      const baselined = new Set<Finding>();
      const examination = isContract && configuration ? { file, configuration, findings, baselined } : undefined;
      return {
        target,
        project,
        inputs,
        isContract,
        findings,
        baselined,
        formerFiles,
        examination,
        lastRead: isContract ? lastRead : undefined,
      };
    };
    // While its version is being typed, a contract may not look like one.
    const wasContract = last?.isContract === true && texts.opened(file) !== undefined;
    const stillIs = () => wasContract && rootKeysOf(textIn(workspace, file) ?? '').has('info');
    const parsed = new Map(lastRead?.reading?.files.parsed);
    try {
      if (!configuration) {
        if (!openRoot(target, workspace, undefined) && !stillIs()) return outcome(false);
        await readReferenced(target, workspace);
        const open = inputs.ownFiles.filter((one) => texts.opened(one) && !project.inputs.files.includes(one));
        return outcome(true, ...open.map((one) => notChecked(one, one === file, project, inputs)));
      }
      const job = { settings: { standard: configuration.standard }, workspace, team: configuration.team };
      const linter = new Linter({ ...job, parse: reusing(parsed) });
      const examined = (await linter.examine(target)) ?? (stillIs() && (await linter.examine({ file, named: true })));
      if (!examined) return outcome(false);
      const { result, reading } = examined;
      const { findings, baselined } = baseline?.annotate(result) ?? { ...result, baselined: new Set<Finding>() };
      const examination = { file, configuration, reading, findings, baselined };
      return {
        ...outcome(true),
        findings,
        baselined,
        formerFiles: reading?.files.unparsed.size === 0 ? [] : formerFiles,
        examination,
        lastRead: reading ? examination : lastRead,
      };
    } catch (error) {
      // The settings' entry says that a file is missing.
      if (!texts.exists(file)) return outcome(false);
      return outcome(true, onContract('parser', file, describeFailure(error), workspace));
    } finally {
      // The new reading keeps its parser, and through this would keep every earlier one.
      parsed.clear();
    }
  });
}

/** Only a lint tells which files a contract reaches, and any standard will do for that. */
async function readReferenced(target: Target, workspace: Workspace): Promise<void> {
  const { standard } = await resolveConfiguration({ config: false, ruleset: false }, workspace);
  await new Linter({ settings: { standard }, workspace, team: undefined }).lint(target);
}

/** Without it, a contract or fragment under broken settings would look clean. */
function notChecked(file: string, isRoot: boolean, { findings: [cause] }: Project, { workspace }: Inputs): Finding {
  const { source, range, message } = cause as Finding;
  const what = isRoot ? 'This contract' : 'A contract that refers to this file';
  // A fragment may lie outside the project's folder, and serve several projects.
  const name = isRoot ? shown(source) : printable(path.posix.relative(path.posix.dirname(file), source));
  const text = `${what} was not checked. ${name}:${range.start.line + 1}: ${message}`;
  return onContract('invalid-settings', file, text, workspace);
}

/** An edit to one file of a contract does not parse the others again. */
function reusing(parsed: ReadonlyMap<string, ParsedFile>): Parser {
  return (uri, decoded) => {
    const known = parsed.get(uri);
    const { text, charset, mark } = known?.decoded ?? {};
    return known && text === decoded.text && charset === decoded.charset && mark?.equals(decoded.mark)
      ? known
      : parse(uri, decoded);
  };
}
