import { namingOf } from '../registry/names.ts';
import type { CodeSource } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { covers, isExplicit } from '../status.ts';
import type { ContentId, Enum, FieldValueReader, Sample } from './field-values.ts';
import { type SchemaValues, type Union, unionOf, type ValueContext } from './schema-values.ts';

/**
 * Decides which values in a schema are catalogue values. If the 404 and the 409 response share a schema whose `code`
 * enum holds both ERR404_… and ERR409_…, that enum is a catalogue of the API's errors. It does not say that the 404
 * returns ERR409_…, so rules must not check it against either status.
 *
 * Values are compared by content, so the result is the same whether a schema is shared by `$ref` or copied.
 */
export class Catalogues {
  /** For each schema, enum, sample or union, the statuses whose schemas contain it. */
  private readonly statusesByContent = new Map<ContentId, Set<string>>();
  /** For each set of reasons, the contexts in which it appears, and the statuses that use it there. */
  private readonly reasonUsages = new Map<ContentId, Map<ValueContext, Set<string>>>();
  /** A union's common part is the branches that other statuses use too. This maps each such part to its statuses. */
  private readonly statusesByCommonPart = new Map<ContentId, Set<string>>();
  private readonly commonParts = new Map<Union, Union>();
  private readonly mismatchedStatuses = new Map<ContentId, Set<string>>();

  constructor(
    usages: Iterable<readonly [status: string, schemas: readonly SchemaValues[], ...unknown[]]>,
    private readonly values: FieldValueReader,
    private readonly source: CodeSource,
  ) {
    const reached = new Map<SchemaValues | Union, Set<string>>();
    for (const [status, schemas] of usages)
      for (const schemaValues of schemas) this.count(schemaValues, status, reached);
    for (const [union, statuses] of reached) {
      if (!('branches' in union)) continue;
      const common = unionOf(
        union.branches.filter(({ content }) => this.isSharedBesideDefault(content)),
        values,
      );
      this.commonParts.set(union, common);
      for (const status of statuses)
        if (status !== 'default') remember(this.statusesByCommonPart, common.content, () => new Set()).add(status);
    }
  }

  /** An enum of codes is a catalogue if its codes belong to several statuses, and several statuses use it. */
  isCatalogueOfCodes({ content, texts }: Enum): boolean {
    return this.isShared(content) && this.haveSeveralStatuses(texts);
  }

  /**
   * Returns the branches of a union that form a catalogue: several statuses share them, and their codes belong to
   * several statuses. A branch that only one status uses is never among them.
   */
  catalogueBranches(union: Union): ReadonlySet<SchemaValues> {
    const { code } = this.values.body;
    const common = this.commonParts.get(union) ?? union;
    const isCommon = (this.statusesByCommonPart.get(common.content)?.size ?? 0) > 1;
    const branches = this.isShared(union.content) ? union.branches : isCommon ? common.branches : [];
    const isMixed =
      code === undefined
        ? branches.some(({ content }) => content !== branches[0]?.content)
        : this.haveSeveralStatuses(branches.flatMap(({ context }) => context.codes));
    return new Set(isMixed ? branches : []);
  }

  /** Whether every `code` enum that applies here is a catalogue, so that none narrows the code to this response. */
  hasCatalogueOfCodes({ codeEnums, codes }: ValueContext): boolean {
    return (
      codeEnums.length > 0 &&
      codeEnums.every((list) => this.isCatalogueOfCodes(list)) &&
      this.haveSeveralStatuses(codes)
    );
  }

  /**
   * A shared set of reasons is a catalogue if the `code` next to it is a catalogue. It is also one if several statuses,
   * including this one, use it with codes that do not register all of its reasons.
   */
  isCatalogueOfReasons(content: ContentId, texts: readonly string[], context: ValueContext, status: string): boolean {
    if (!this.isShared(content)) return false;
    if (this.hasCatalogueOfCodes(context)) return true;
    const mismatchedStatuses = remember(this.mismatchedStatuses, content, () => {
      const usages = [...(this.reasonUsages.get(content) ?? [])];
      return new Set(
        usages.flatMap(([beside, statuses]) =>
          [...statuses].flatMap((key) => this.mismatchedStatus(texts, beside, key)),
        ),
      );
    });
    return mismatchedStatuses.size > 1 && this.mismatchedStatus(texts, context, status).length > 0;
  }

  /**
   * Values of other fields, such as `title`, name no status. Their enum is a catalogue if it is shared and has several
   * values.
   */
  isCatalogueOfTexts({ content, texts }: Enum): boolean {
    return this.isShared(content) && texts.length > 1;
  }

  /**
   * An example or default value in a schema is a catalogue value if several statuses share it. There is one exception:
   * if only a 404 and `default` share an example of ERR404_…, it still counts as an error of the 404.
   */
  isCatalogueValue(sample: Sample, context: ValueContext, status: string): boolean {
    const { content } = sample;
    if (this.isIllustration(sample, context)) return true;
    if (!this.isShared(content)) return false;
    if (this.isSharedBesideDefault(content) || status === 'default') return true;
    const codes = this.codesOf(sample, context);
    return codes.length === 0 || !codes.every((code) => this.mayBelongTo(code, status));
  }

  /**
   * An example of a property is an illustration if several statuses share it: Huma's `https://example.com/errors/example`
   * shows what a `type` looks like, and no response returns it. `default` stands for many statuses, so an example that
   * it uses is an illustration too, unless its code is registered or names a status.
   */
  isIllustration(sample: Sample, context: ValueContext): boolean {
    if (!sample.isPropertyExample) return false;
    if (this.isSharedBesideDefault(sample.content)) return true;
    if (!this.statusesByContent.get(sample.content)?.has('default')) return false;
    const isReal = (code: string) =>
      this.source.registry?.codes.has(code) || this.statusesOf(code).length > 0 || context.codes.includes(code);
    return !this.codesOf(sample, context).every(isReal);
  }

  /** Returns the codes that a sample shows or is written with, or else those that its schema allows. */
  private codesOf({ declaredValues }: Sample, context: ValueContext): readonly string[] {
    const codes = declaredValues.flatMap(({ field, text, codes }) => (field === this.values.body.code ? text : codes));
    return codes.length > 0 ? codes : context.codes;
  }

  /** Whether a code may be returned under this key of `responses`. A misspelt code is taken for the one that was meant. */
  mayBelongTo(code: string, key: string): boolean {
    const statuses = this.statusesOf(code);
    if (statuses.length > 0) return statuses.some((status) => covers(key, status));
    return key === 'default' || namingOf(this.source.preset).code.accepts(code);
  }

  private statusesOf(code: string): readonly string[] {
    const { registry, preset } = this.source;
    return registry?.codes.get(code)?.statuses ?? [namingOf(preset).likelyStatusIn(code) ?? []].flat();
  }

  /** Returns a key that is equal for codes with the same statuses. A code with none counts as a status of its own. */
  private statusKeyOf(code: string): string {
    return this.statusesOf(code).join() || code;
  }

  private haveSeveralStatuses(codes: readonly string[]): boolean {
    const first = this.statusKeyOf(codes[0] ?? '');
    return codes.some((code) => this.statusKeyOf(code) !== first);
  }

  private isShared(content: ContentId): boolean {
    return (this.statusesByContent.get(content)?.size ?? 0) > 1;
  }

  private isSharedBesideDefault(content: ContentId): boolean {
    const statusesByContent = this.statusesByContent.get(content);
    return statusesByContent !== undefined && statusesByContent.size > (statusesByContent.has('default') ? 2 : 1);
  }

  /**
   * Returns `[]` if these reasons are all registered under the codes next to them, and otherwise the status of those
   * codes.
   */
  private mismatchedStatus(reasons: readonly string[], { codes }: ValueContext, key: string): string[] {
    const { registry } = this.source;
    const hasOneStatus = codes.length > 0 && !this.haveSeveralStatuses(codes);
    const status = hasOneStatus ? this.statusKeyOf(codes[0] as string) : key;
    const isPartner = (code: string) =>
      (hasOneStatus || (isExplicit(key) && this.mayBelongTo(code, key))) &&
      (codes.length === 0 || codes.includes(code));
    const isPending = codes.some((code) => isPartner(code) && registry?.reasonsOf(code).length === 0);
    return reasons.every((reason) => registry?.owners.get(reason)?.some(isPartner) ?? isPending) ? [] : [status];
  }

  /** Records that `status` uses a schema and everything inside it. */
  private count(schemaValues: SchemaValues, status: string, reached: Map<SchemaValues | Union, Set<string>>): void {
    const isNew = (part: SchemaValues | Union) => {
      const statuses = remember(reached, part, () => new Set<string>());
      return statuses.size < statuses.add(status).size;
    };
    if (!isNew(schemaValues)) return;
    for (const { content } of [schemaValues, ...schemaValues.enums, ...schemaValues.samples, ...schemaValues.unions])
      this.note(content, status);
    for (const { content, field } of [...schemaValues.enums, ...schemaValues.unions]) {
      if (field === undefined || field !== this.values.body.reason) continue;
      const usages = remember(this.reasonUsages, content, () => new Map<ValueContext, Set<string>>());
      remember(usages, schemaValues.context, () => new Set()).add(status);
    }
    for (const union of schemaValues.unions.filter(isNew))
      for (const branch of union.branches) this.count(branch, status, reached);
  }

  private note(content: ContentId, status: string): void {
    remember(this.statusesByContent, content, () => new Set()).add(status);
  }
}
