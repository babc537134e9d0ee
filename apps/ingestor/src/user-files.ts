import { Inject, Injectable } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { parseOptions, type RandomAccess } from '@vitalstream/formats';
import { Ledger } from '@vitalstream/ledger';
import { SchemaStore, TableUse } from '@vitalstream/schema-store';
import { Misfit, parseSchema, TABLE_LIMITS, tableNameOf } from '@vitalstream/schemas';
import type { Lease } from './lease';
import { OwnTables } from './own-tables';

/** What the ingestor does for files of no built-in layout: users' tables, their schemas, and the offer to make one. */
@Injectable()
export class UserFiles {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(SchemaStore) private readonly schemas: SchemaStore,
    @Inject(TableUse) private readonly use: TableUse,
    @Inject(Ledger) private readonly ledger: Ledger,
  ) {}

  async tablesFor({ file, version }: Lease): Promise<OwnTables> {
    const { catalogue, schemas, use } = this;
    const loads = (await this.ledger.get(file))?.earlier?.loads ?? [];
    const within = new Map(loads.flatMap(({ member, table, spec }) => (spec ? [[member, table]] : [])));
    return OwnTables.for({ catalogue, schemas, use }, file, parseOptions(version.options), within);
  }

  /** A file such as `county.schema.yaml` states that table's schema. */
  async stateSchema(table: string, object: RandomAccess): Promise<void> {
    const bytes = new Uint8Array(Math.min(object.size, TABLE_LIMITS.schemaBytes + 1));
    await this.schemas.state(table, await parseSchema(bytes.subarray(0, await object.read(bytes, 0))));
  }

  /** Adds to a refusal the one step that would load the file as a table of its own, where there is one. */
  async withOffer(error: unknown, { file, version }: Lease): Promise<{ error: unknown; freeName?: string }> {
    if (!(error instanceof Misfit || (error instanceof Refusal && error.code === 'unknown-table'))) return { error };
    const { table = '' } = parseOptions(version.options);
    const isReserved = this.schemas.isBuiltIn(table);
    const freeName = await this.schemas.freeName(isReserved ? table : tableNameOf(file));
    const text = [
      error.message,
      ...(isReserved ? [`${table} is the name of a built-in table, which yours can't have.`] : []),
      `To load it as a table of its own, state table=${freeName}: as a parameter of the upload, with --table ${freeName}, or in its .options file.`,
    ];
    return { error: new Refusal(text.join(' '), error.code, error.example), freeName };
  }
}
