import type { Catalogue, Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { type DescribedTable, type FileOptions, standIn, type UnknownTable } from '@vitalstream/formats';
import type { SchemaStore, TableEntry, TableUse } from '@vitalstream/schema-store';
import {
  claimantOf,
  draftTable,
  Header,
  isClaimed,
  type KnownTable,
  mergeSpecs,
  Misfit,
  numbered,
  tableNameOf,
  type TableSpec,
  wonderHeaderOf,
} from '@vitalstream/schemas';

export interface OwnTablesParts {
  catalogue: Catalogue;
  schemas: SchemaStore;
  use: TableUse;
}

const isExport = (header: readonly string[]) => wonderHeaderOf(header) !== undefined;

/** Finds or makes the user's table for each part of one file that is of no built-in layout. */
export class OwnTables {
  /** The tables that earlier members of this file have gone to. */
  private readonly filled = new Set<string>();

  private constructor(
    private readonly parts: OwnTablesParts,
    private readonly file: string,
    private readonly options: FileOptions,
    private readonly known: KnownTable[],
    /** The users' tables of the file's earlier version, by member. */
    private readonly within: Map<string, string>,
  ) {}

  static async for(parts: OwnTablesParts, file: string, options: FileOptions, within: Map<string, string>) {
    const { schemas } = parts;
    if (options.table !== undefined && !schemas.isBuiltIn(options.table)) await schemas.checkName(options.table);
    const entries = (await schemas.list()).filter(({ name }) => name === (options.table ?? name));
    return new OwnTables(parts, file, options, await Promise.all(entries.map((entry) => schemas.open(entry))), within);
  }

  /** What headers are compared with. A built-in layout wins over a user's, unless `table=` says otherwise. */
  get candidates(): Table[] {
    const { table } = this.options;
    const builtIn = this.parts.catalogue.tables;
    const exports = standIn({ matches: isExport, isFirst: true });
    const claimed = standIn({
      matches: (header) => this.known.length > 0 && isClaimed(new Header(header), this.known),
    });
    if (table === undefined) return [exports, ...builtIn, claimed];
    if (this.parts.schemas.isBuiltIn(table)) return [exports, ...builtIn.filter(({ name }) => name === table)];
    return [exports, claimed, standIn({ matches: () => true, anyHeader: true })];
  }

  async describe(source: UnknownTable): Promise<DescribedTable | { why: string }> {
    try {
      return await this.place(source, await this.nameFor(source));
    } catch (error) {
      // One member that is of another kind must not keep the others out.
      if (error instanceof Misfit && source.path && this.filled.size > 0) return { why: error.message };
      throw error;
    }
  }

  private async nameFor({ header, path }: UnknownTable): Promise<string> {
    const { table } = this.options;
    if (table !== undefined && this.parts.schemas.isBuiltIn(table))
      throw new Refusal('An export of CDC WONDER never fills a built-in table.', 'unknown-table');
    if (table !== undefined) return table;
    if (!isExport(header)) return claimantOf(new Header(header), this.known, [...this.within.values()]);
    // A sheet's name says less than its workbook's.
    return this.within.get(path) ?? this.claimFreeName(tableNameOf(/\.\w+$/.test(path) ? path : this.file));
  }

  /** An export is a table of its own. The name is taken at once, as another file may be after the same. */
  private async claimFreeName(wanted: string): Promise<string> {
    const { schemas } = this.parts;
    const names = numbered(wanted);
    for (;;) {
      const { value: name } = names.next();
      if (schemas.isBuiltIn(name) || this.filled.has(name)) continue;
      let isOurs = false;
      await schemas.update(name, async (entry) => {
        const isLeftOver = entry && !entry.edition && (await schemas.open(entry)).seen?.wonder;
        isOurs = !entry || ((entry.founder === this.file || Boolean(isLeftOver)) && !(await this.hasOtherFiles(entry)));
        if (!isOurs) return entry;
        return {
          ...entry,
          name,
          spec: entry?.spec ?? (await schemas.keep({ name, fields: [], roles: {} })).hash,
          founder: this.file,
        };
      });
      if (isOurs) return name;
    }
  }

  private async hasOtherFiles(entry: TableEntry): Promise<boolean> {
    return this.filled.has(entry.name) || (await this.parts.use.filesIn(entry)).some((file) => file !== this.file);
  }

  private async place(source: UnknownTable, name: string): Promise<DescribedTable> {
    const { schemas, catalogue } = this.parts;
    const schema = this.known.find((table) => table.name === name)?.schema;
    const draft = await draftTable(source, { name, schema }, { file: this.file, options: this.options });
    let settled!: ReturnType<typeof draft.settle>;
    await schemas.update(name, async (entry) => {
      // A table's only file may change its columns and their types.
      const earlier = entry && (await this.hasOtherFiles(entry)) ? (await schemas.open(entry)).seen : undefined;
      settled = draft.settle(earlier);
      // If the schema has changed meanwhile, this reading is stale already, and the next one will be noted.
      if (entry && entry.edition !== settled.table.edition) return entry;
      const { hash } = await schemas.keep(together(earlier, settled.table));
      return { name, edition: entry?.edition, spec: hash, seen: hash, founder: earlier ? entry?.founder : this.file };
    });
    this.filled.add(name);
    const { table } = catalogue.table(await schemas.keep(settled.table));
    return {
      table,
      fields: settled.table.fields.map(({ name }) => name),
      records: draft.records,
      notices: settled.notices,
    };
  }
}

function together(earlier: TableSpec | undefined, table: TableSpec): TableSpec {
  if (!earlier) return table;
  return earlier.edition === table.edition ? mergeSpecs(earlier, table) : mergeSpecs(table, earlier);
}
