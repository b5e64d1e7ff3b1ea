import type { Contract } from '../../functions/contract/model.ts';
import type { Standard } from '../../functions/contract/read.ts';
import { LimitError } from '../../functions/document/limits.ts';
import { type Node, pathOf, slot } from '../../functions/document/node.ts';
import { declaredVersion, versionOf } from '../../functions/document/version.ts';
import { printable, quote, shorten } from '../../functions/text/wording.ts';
import { planMends } from '../features/fix/plan.ts';
import { hasContractExtension, type Target } from '../files/discover.ts';
import { type Charset, decode } from '../files/encoding.ts';
import { ParsedFile, parse, type Unparsed } from '../files/parse.ts';
import { shown } from '../files/paths.ts';
import { describeFailure, Refusal } from '../files/refusal.ts';
import { readNamed, type Workspace } from '../files/workspace.ts';
import type { TeamRuleset } from '../project/team-ruleset.ts';
import { ContractFiles, ReferencedFiles } from './files.ts';
import { type Finding, identityOf } from './finding.ts';
import { cellsOf, type Overview, overviewOf } from './overview.ts';
import { runSpectral } from './spectral.ts';

/** How to lint. Plain data, so that a worker thread can take it. */
export interface Settings {
  readonly standard: Standard;
  readonly charset?: Charset | undefined;
  readonly allowRemoteRefs?: boolean | undefined;
  /** Whether to work out how findings can be mended. */
  readonly mends?: boolean;
  /** Whether to describe each operation, for a report or a review. */
  readonly overviews?: boolean;
}

export interface ContractResult {
  readonly file: string;
  readonly findings: Finding[];
  /** The identities of the findings that waivers cover. */
  readonly waived: string[];
  readonly operations: number;
  readonly files: string[];
  /** The files that are not valid UTF-8. */
  readonly legacyEncoded: string[];
  readonly rules: string[];
  readonly registryOrigin?: Contract['registryOrigin'];
  readonly overview?: Overview | undefined;
}

/** What a file must at least hold to be taken for a contract when it does not parse. */
const LOOKS_LIKE_A_CONTRACT = /(?:^[ \t]{0,8}|[{,]\s{0,80})["']?(?:openapi|swagger)["']?[ \t]*:\s{0,80}["']?[23]\b/m;

export class Linter {
  private readonly referenced: ReferencedFiles;

  constructor(
    private readonly settings: Settings,
    private readonly workspace: Workspace,
    private readonly team: TeamRuleset | undefined,
  ) {
    this.referenced = new ReferencedFiles(workspace, settings.charset, settings.allowRemoteRefs ?? false);
  }

  /** Undefined for a file that a search turned up and that is not a contract. */
  lint(target: Target): Promise<ContractResult | undefined> {
    return this.check(target).catch((error) => {
      throw error instanceof Refusal || error instanceof LimitError
        ? error
        : new Refusal(`${shown(target.file)}: ${describeFailure(error)}`);
    });
  }

  private async check({ file, named, optional }: Target): Promise<ContractResult | undefined> {
    if (!named && !hasContractExtension(file)) return undefined;
    const decoded = decode(readNamed(this.workspace, file), this.settings.charset);
    const mustBeContract = named && !optional;
    if (!mustBeContract && !/openapi|swagger/.test(decoded.text)) return undefined;
    const root = parse(file, decoded);
    if (!(root instanceof ParsedFile)) {
      if (!mustBeContract && !LOOKS_LIKE_A_CONTRACT.test(decoded.text)) return undefined;
      return {
        file,
        findings: [parserFinding(root)],
        waived: [],
        operations: 0,
        files: [file],
        legacyEncoded: [],
        rules: [],
      };
    }
    const version = versionOf(root.source.data);
    if (version === undefined) return refuseUnlessUnrelated(root, mustBeContract);

    const files = new ContractFiles(root, this.referenced);
    const { standard, mends, overviews } = this.settings;
    const { contract, broken, verdicts } = await runSpectral(files, version, standard, this.team?.rulesetFor(file));

    const findings = [...files.unparsed.values()].map(parserFinding);
    const blocker = (code: string, at: Node, message: string) => {
      const path = pathOf(at);
      findings.push({
        code,
        message: printable(message),
        severity: 0,
        source: at.source.uri,
        path,
        range: files.of(at.source).rangeOf(path),
        subject: '',
      });
    };
    for (const { at, problem } of contract.unreadable) blocker('parser', at, problem);
    for (const { holder, key, problem } of broken) {
      const at = slot(holder, key);
      const ref = (at.value as string).replace(/(?<=\/\/)[^/@]*@/, '');
      blocker('invalid-ref', at, `The ${key} "${shorten(ref, 300)}" ${problem}`);
    }

    const waived: string[] = [];
    const mendOf = mends ? planMends(contract, files) : undefined;
    const usesOf = overviews ? cellsOf(contract) : undefined;
    for (const [rule, found] of verdicts) {
      for (const verdict of found) {
        const { at, subject } = verdict.fault;
        const { name: code } = rule;
        const source = at.source.uri;
        const path = pathOf(at);
        const severity: number = rule.getSeverityForSource(source, path as string[]);
        if (severity < 0) continue;
        if (verdict.waived) waived.push(identityOf({ code, source, path, subject }));
        else {
          const range = files.of(at.source).rangeOf(path);
          findings.push({
            code,
            message: verdict.message,
            severity,
            source,
            path,
            range,
            subject,
            mend: mendOf?.(verdict.fault),
            uses: usesOf?.(verdict),
          });
        }
      }
    }

    const others = await this.team?.runOtherRules?.(files);
    return {
      file,
      findings: others ? findings.concat(others.findings) : findings,
      waived,
      operations: contract.allOperations.length,
      files: [...files.parsed.keys(), ...files.unparsed.keys()],
      legacyEncoded: [...files.parsed]
        .filter(([, parsed]) => parsed.decoded.charset === 'windows-1252')
        .map(([uri]) => uri),
      rules: [...[...verdicts.keys()].map((rule) => rule.name), ...(others?.rules ?? [])],
      registryOrigin: contract.registryOrigin,
      overview: overviews ? overviewOf(contract, files) : undefined,
    };
  }
}

function parserFinding({ uri, message, range }: Unparsed): Finding {
  const hint = /\.md$/i.test(uri) ? ' A Markdown registry goes to --registry; a $ref takes YAML or JSON.' : '';
  return { code: 'parser', message: message + hint, severity: 0, source: uri, path: [], range, subject: '' };
}

function refuseUnlessUnrelated({ source, decoded }: ParsedFile, mustBeContract: boolean): undefined {
  const declared = declaredVersion(source.data);
  const file = shown(source.uri);
  if (declared !== undefined)
    throw new Refusal(
      `${file}: version ${quote(declared)} is not supported. Use Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2.`,
    );
  if (!mustBeContract) return undefined;
  const cause = decoded.text.trim() === '' ? 'it is empty' : 'it has no "openapi" or "swagger" version at its root';
  throw new Refusal(`${file} is not an OpenAPI contract: ${cause}.`);
}
