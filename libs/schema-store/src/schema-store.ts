import type { Catalogue, Spec, UserTable, UserTables } from '@vitalstream/declarations';
import { Invalid, Unavailable } from '@vitalstream/errors';
import {
  decodeSpec,
  editionOf,
  encodeSpec,
  faultOfTableName,
  freeName,
  type KnownTable,
  type Schema,
  specOfSchema,
  TABLE_LIMITS,
  type TableSpec,
} from '@vitalstream/schemas';
import { lostIfInDoubt, type Store } from '@vitalstream/store';
import { grouped } from '@vitalstream/values';
import { LRUCache } from 'lru-cache';

const TABLES = 'tables';
const CACHED_BYTES = 32 * 2 ** 20;

export interface TableEntry extends UserTable {
  /** The hash of the spec that its files have made, once one has been read. */
  seen?: string;
  /** The file that was first to make it. */
  founder?: string;
}

/**
 * One register for each user's table, which changes only by compare-and-swap. It points to the table's schema and specs,
 * which are stored first, under their hashes, and never change.
 */
export class SchemaStore implements UserTables {
  private readonly texts = new LRUCache<string, string>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ length }) => length,
  });
  private readonly known = new LRUCache<string, KnownTable>({ max: TABLE_LIMITS.tables });

  constructor(
    private readonly store: Store,
    private readonly builtIn: Pick<Catalogue, 'tables'>,
  ) {}

  async get(name: string): Promise<TableEntry | undefined> {
    // Any text may come from a route, and a store's keys are limited.
    const stored = faultOfTableName(name) ? undefined : await this.store.registers.get(TABLES, name);
    return stored === undefined ? undefined : (JSON.parse(stored) as TableEntry);
  }

  async list(): Promise<TableEntry[]> {
    return (await this.store.registers.list(TABLES)).map(({ value }) => JSON.parse(value) as TableEntry);
  }

  async spec(hash: string): Promise<Spec> {
    return { hash, json: await this.text(`spec-${hash}`) };
  }

  /** What an entry points to. */
  async open({ name, edition, seen }: TableEntry): Promise<KnownTable> {
    const key = `${name} ${edition} ${seen}`;
    const known = this.known.get(key) ?? {
      name,
      schema: edition === undefined ? undefined : (JSON.parse(await this.text(`schema-${edition}`)) as Schema),
      seen: seen === undefined ? undefined : decodeSpec(await this.spec(seen)),
    };
    this.known.set(key, known);
    return known;
  }

  async keep(table: TableSpec): Promise<Spec> {
    const spec = encodeSpec(table);
    if (spec.json.length > TABLE_LIMITS.specBytes)
      throw new Invalid(
        `The table's names and labels take more than ${TABLE_LIMITS.specBytes >> 20} MiB, which is the limit.`,
      );
    await this.keepText(`spec-${spec.hash}`, spec.json);
    return spec;
  }

  /** States a table's schema, and says whether the table is new. Its files are stale from then on. */
  async state(name: string, schema: Schema): Promise<{ isNew: boolean }> {
    await this.checkName(name);
    const edition = editionOf(schema);
    const { hash } = await this.keep(specOfSchema(name, schema));
    await this.keepText(`schema-${edition}`, JSON.stringify(schema));
    let isNew = false;
    await this.update(name, async (entry) => {
      isNew = !entry;
      return entry?.edition === edition ? entry : { ...entry, name, edition, spec: hash };
    });
    return { isNew };
  }

  /** Applies `change` to a table's entry as it is now, again if another service got in between. Undefined is no entry. */
  async update(name: string, change: (entry?: TableEntry) => Promise<TableEntry | undefined>): Promise<void> {
    for (;;) {
      const stored = await this.store.registers.get(TABLES, name);
      const entry = await change(stored === undefined ? undefined : (JSON.parse(stored) as TableEntry));
      const next = entry && JSON.stringify(entry);
      if (next === stored) return;
      if (stored === undefined && (await this.list()).length >= TABLE_LIMITS.tables)
        throw new Invalid(
          `There are ${grouped(TABLE_LIMITS.tables)} tables of your own, which is the limit. Delete the schema of one that is unused.`,
        );
      if (await lostIfInDoubt(this.store.registers.swap(TABLES, name, stored, next))) return;
    }
  }

  isBuiltIn(name: string): boolean {
    return this.builtIn.tables.some((table) => table.name === name);
  }

  /** The name, with a number if a table has it. */
  async freeName(name: string): Promise<string> {
    const taken = new Set([...this.builtIn.tables, ...(await this.list())].map((table) => table.name));
    return freeName(name, (each) => taken.has(each));
  }

  async checkName(name: string): Promise<void> {
    const fault = faultOfTableName(name);
    if (fault) throw new Invalid(fault);
    if (this.isBuiltIn(name))
      throw new Invalid(
        `${name} is the name of a built-in table. Choose another, such as ${await this.freeName(name)}.`,
      );
  }

  private async text(partition: string): Promise<string> {
    const text = this.texts.get(partition) ?? (await this.store.documents.get(partition, 'json'));
    if (text === undefined) throw new Unavailable(`The store lacks ${partition}, which describes a table.`);
    this.texts.set(partition, text);
    return text;
  }

  private async keepText(partition: string, value: string): Promise<void> {
    if (!this.texts.has(partition)) await this.store.documents.put([{ partition, key: 'json', value }]);
    this.texts.set(partition, value);
  }
}
