// Compares a contract before and after its conversions, as `review` and `lint` would.
import { listedErrors } from '../../../../functions/contract/declared-errors.ts';
import type { Contract, Response, ResponseUsage } from '../../../../functions/contract/model.ts';
import { addressOf, type Node } from '../../../../functions/document/node.ts';
import { nodesAt } from '../../../../functions/error-paths.ts';
import { type ErrorBodies, errorBodiesOf, type ResponseBodies } from '../../../engine/error-bodies.ts';
import type { ContractFiles } from '../../../engine/files.ts';
import type { Finding } from '../../../engine/finding.ts';
import type { Job } from '../../../engine/job.ts';
import { Linter } from '../../../engine/linter.ts';
import { exampleLoss, replacedWording } from './example-losses.ts';
import { type Conversion, nameOf } from './plan.ts';
import { schemaLoss } from './schema-losses.ts';

export interface LintedContract {
  readonly contract: Contract;
  readonly files: ContractFiles;
  readonly findings: readonly Finding[];
}

export async function lintEach({ targets, ...job }: Job): Promise<LintedContract[]> {
  const linter = new Linter({ ...job, settings: { ...job.settings, omitsUsages: false } });
  const linted: LintedContract[] = [];
  for (const target of targets) {
    const examined = await linter.examine(target);
    if (examined?.checked) linted.push({ ...examined.checked, findings: examined.result.findings });
  }
  return linted;
}

/** Makes the comparison that `review` uses. The command passes it in, because features do not import each other. */
export type CompareBodies = (
  before: ErrorBodies,
  after: ErrorBodies,
) => {
  changes(old: ResponseBodies, now: ResponseBodies): readonly { difference: { breaking: boolean; message: string } }[];
};

export interface Verdict {
  /** The reason why a conversion must not be made, by the address of its response. */
  readonly refused: Map<string, string>;
  /** What a conversion changes without harm, by the address of its response. */
  readonly changes: Map<string, string[]>;
  /** Harm that cannot be traced to one conversion. */
  readonly harm: string | undefined;
}

const usageName = ({ operation, status }: ResponseUsage) => `${operation.name} ${status}`;

export function verify(
  before: LintedContract,
  after: LintedContract,
  conversionOf: (response: Response) => Conversion | undefined,
  compare: CompareBodies,
): Verdict {
  const [oldBodies, newBodies] = [errorBodiesOf(before.contract), errorBodiesOf(after.contract)];
  const comparison = compare(oldBodies, newBodies);
  const refused = new Map<string, string>();
  const changes = new Map<string, string[]>();
  const convertedUsages = new Map<string, string>();
  let harm: string | undefined;
  for (const [index, operation] of before.contract.allOperations.entries()) {
    for (const usage of operation.responses) {
      const { response: old, status } = usage;
      const oldBody = oldBodies.operations[index]?.get(status);
      if (!old || !oldBody) continue;
      const now = after.contract.allOperations[index]?.responses.find((one) => one.status === status)?.response;
      const newBody = newBodies.operations[index]?.get(status);
      const differences = newBody ? comparison.changes(oldBody, newBody).map(({ difference }) => difference) : [];
      const isSame = now && newBody && listedIn(old, status, before.contract) === listedIn(now, status, after.contract);
      const conversion = conversionOf(old);
      if (!conversion) {
        if (!isSame || differences.length > 0) harm ??= `Converting it would change ${usageName(usage)} too.`;
        continue;
      }
      const address = addressOf(old.node);
      convertedUsages.set(usageName(usage), address);
      if (refused.has(address) || changes.has(address)) continue;
      const breaking = differences.find((difference) => difference.breaking);
      const reason = breaking
        ? `The registry's schema would be a breaking change: ${breaking.message}.`
        : isSame
          ? lossOf(conversion, now, status, before.contract)
          : "The registry's schema would list other errors.";
      if (reason) refused.set(address, reason);
      else if (now) {
        const wording = replacedWording(old, before.contract, now, after.contract);
        const reworded = wording.map((text) => `The registry's wording replaces ${JSON.stringify(text)}`);
        changes.set(address, [...new Set(differences.map(({ message }) => message)), ...reworded]);
      }
    }
  }
  for (const { finding, usage } of newFindings(before.findings, after.findings)) {
    const reason = `Converting it would cause a finding of ${finding.code}: ${finding.message}`;
    const address = convertedUsages.get(usage);
    if (address === undefined) harm ??= reason;
    else if (!refused.has(address)) refused.set(address, reason);
  }
  return { refused, changes, harm };
}

function listedIn(response: Response, status: string, contract: Contract): string {
  return listedErrors(response.declarations.get(status) ?? [], contract)
    .map(nameOf)
    .sort()
    .join();
}

function lossOf({ entries, bodies, replaced }: Conversion, now: Response, status: string, contract: Contract) {
  const deleted = new Set(replaced.map(addressOf));
  const isDeleted = (node: Node): boolean =>
    deleted.has(addressOf(node)) || (node.parent !== undefined && isDeleted(node.parent));
  const values = entries.flatMap(({ code, reason }) => contract.registry?.valuesOf(code, reason) ?? []);
  const entryFields = new Set(values.filter(({ isField }) => isField).map(({ name }) => name));
  for (const old of bodies) {
    const body = now.bodies.find(({ mediaType }) => mediaType === old.mediaType);
    if (!body?.schema) return "The registry's schema cannot be read from here.";
    const loss =
      (old.schema &&
        schemaLoss(old.schema.root, body.schema.root, {
          contract,
          status,
          entryFields,
          isDeleted,
          exampleValuesAt: (path) => body.examples.flatMap(({ data }) => nodesAt(data, path).map(({ value }) => value)),
        })) ??
      exampleLoss(old, body, contract);
    if (loss) return loss;
  }
  return undefined;
}

/** A finding moves with the text that it is about, so findings are matched by rule, subject and usage, not by location. */
function* newFindings(before: readonly Finding[], after: readonly Finding[]) {
  const usagesOf = ({ usages }: Finding) => (usages?.length ? usages : ['']);
  const keyOf = ({ code, subject, message }: Finding, usage: string) => [code, subject, usage || message].join('\n');
  const known = new Set(before.flatMap((finding) => usagesOf(finding).map((usage) => keyOf(finding, usage))));
  for (const finding of after)
    for (const usage of usagesOf(finding)) if (!known.has(keyOf(finding, usage))) yield { finding, usage };
}
