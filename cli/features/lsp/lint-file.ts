import path from 'node:path';
import { printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { Linter } from '../../engine/linter.ts';
import { openRoot } from '../../engine/root.ts';
import type { Target } from '../../files/discover.ts';
import { type ParsedFile, type Parser, parse } from '../../files/parse.ts';
import { inFolder, relativeTo, shown } from '../../files/paths.ts';
import { rootKeysOf } from '../../files/root-keys.ts';
import type { Workspace } from '../../files/workspace.ts';
import { resolveConfiguration } from '../../project/configuration.ts';
import type { Documents } from './documents.ts';
import { findingOnContract, messageOn, textIn } from './error-findings.ts';
import { Inputs } from './inputs.ts';
import type { Project } from './project.ts';
import { linkedRegistryFindings } from './project-registry.ts';
import type { LintedContract } from './view.ts';

/** The result of linting one file, which may turn out not to be a contract. */
export interface LintResult {
  readonly target: Target;
  readonly project: Project;
  readonly inputs: Inputs;
  readonly isContract: boolean;
  readonly findings: readonly Finding[];
  readonly baselined: ReadonlySet<Finding>;
  /**
   * The files that the contract used before its current syntax error. A file that does not parse has no references, so
   * we keep these until every file parses again.
   */
  readonly formerFiles: readonly string[];
  /**
   * The current result, and the latest one whose root file parsed. Both hold the whole contract model, so they are
   * dropped while none of the contract's files is open.
   */
  linted?: LintedContract | undefined;
  lastParsed?: LintedContract | undefined;
}

/** Lints one file with its project's configuration. `last` is its previous result. A failure becomes a finding. */
export function lintFile(
  target: Target,
  project: Project,
  documents: Documents,
  last: LintResult | undefined,
): Promise<LintResult> {
  return inFolder(project.root.folder, async () => {
    const { file } = target;
    const { configuration, baseline } = project;
    const inputs = new Inputs(documents, project.inputs);
    const { workspace } = inputs;
    const lastParsed = last?.lastParsed;
    const formerFiles = last?.isContract ? [...new Set([...last.inputs.ownFiles, ...last.formerFiles])] : [];
    const lintResult = (isContract: boolean, ...findings: Finding[]): LintResult => {
      const baselined = new Set<Finding>();
      const linted = isContract && configuration ? { file, configuration, findings, baselined } : undefined;
      return {
        target,
        project,
        inputs,
        isContract,
        findings,
        baselined,
        formerFiles,
        linted,
        lastParsed: isContract ? lastParsed : undefined,
      };
    };
    // While the user types the `openapi` line, the file may briefly not look like a contract.
    const wasContract = last?.isContract === true && documents.opened(file) !== undefined;
    const isStillContract = () => wasContract && rootKeysOf(textIn(workspace, file) ?? '').has('info');
    const parsed = new Map(lastParsed?.checked?.files.parsed);
    try {
      if (!configuration) {
        if (!openRoot(target, workspace, undefined) && !isStillContract()) return lintResult(false);
        await readReferenced(target, workspace);
        const open = inputs.ownFiles.filter((one) => documents.opened(one) && !project.inputs.files.includes(one));
        return lintResult(true, ...open.map((one) => notCheckedFinding(one, one === file, project, inputs)));
      }
      const job = { settings: { standard: configuration.standard }, workspace, team: configuration.team };
      const linter = new Linter({ ...job, parse: cachingParser(parsed) });
      const examined =
        (await linter.examine(target)) ?? (isStillContract() && (await linter.examine({ file, named: true })));
      if (!examined) return lintResult(false);
      const { result, checked } = examined;
      const { findings, baselined } = baseline?.annotate(result) ?? { ...result, baselined: new Set<Finding>() };
      const warnings = checked ? await linkedRegistryFindings(checked, configuration, workspace) : [];
      const linted = { file, configuration, checked, findings, baselined };
      return {
        ...lintResult(true),
        findings: [...findings, ...warnings],
        baselined,
        formerFiles: checked?.files.unparsed.size === 0 ? [] : formerFiles,
        linted,
        lastParsed: checked ? linted : lastParsed,
      };
    } catch (error) {
      // A missing file is reported on its entry in the settings.
      if (!documents.exists(file)) return lintResult(false);
      return lintResult(true, findingOnContract('parser', file, messageOn(file, error), workspace));
    } finally {
      // The new result keeps its parser, which would keep every earlier result in memory through this map.
      parsed.clear();
    }
  });
}

/** Lints with the default configuration, only so that `workspace` records the files that the contract refers to. */
async function readReferenced(target: Target, workspace: Workspace): Promise<void> {
  const { standard } = await resolveConfiguration({ config: false, ruleset: false }, { workspace });
  await new Linter({ settings: { standard }, workspace, team: undefined }).lint(target);
}

/** Tells the user that broken settings kept a file from being checked. Otherwise the file would look clean. */
function notCheckedFinding(
  file: string,
  isRoot: boolean,
  { findings: [cause] }: Project,
  { workspace }: Inputs,
): Finding {
  const { source, range, message } = cause as Finding;
  const what = isRoot ? 'This contract' : 'A contract that refers to this file';
  // A fragment may be outside the project's folder or belong to several projects, so this path is relative to it.
  const name = isRoot ? shown(source) : printable(relativeTo(path.dirname(file), source));
  const text = `${what} was not checked. ${name}:${range.start.line + 1}: ${message}`;
  return findingOnContract('invalid-settings', file, text, workspace);
}

/** Returns a parser that reuses unchanged files, so that an edit to one file does not parse the others again. */
function cachingParser(parsed: ReadonlyMap<string, ParsedFile>): Parser {
  return (uri, decoded) => {
    const known = parsed.get(uri);
    const { text, charset, mark } = known?.decoded ?? {};
    return known && text === decoded.text && charset === decoded.charset && mark?.equals(decoded.mark)
      ? known
      : parse(uri, decoded);
  };
}
