import { Inject, Injectable } from '@nestjs/common';
import { Catalogue, type Dataset, userTableIn } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import type { PublishedLoad } from '@vitalstream/results';
import { SchemaStore } from '@vitalstream/schema-store';
import { decodeSpec, servingSpec } from '@vitalstream/schemas';

/** Works out under which declarations a data set's loads are published. A user's table is made of its loads' specs. */
@Injectable()
export class ServedTables {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(SchemaStore) private readonly schemas: SchemaStore,
    @Inject(Ledger) private readonly ledger: Ledger,
  ) {}

  /** Undefined while some files have been read under a new schema and others are about to be: they change together. */
  async of(id: string, sources: PublishedLoad[]): Promise<{ dataset: Dataset; sources: PublishedLoad[] } | undefined> {
    const name = userTableIn(id);
    if (name === undefined) return { dataset: this.catalogue.dataset(id), sources };
    const hashes = [...new Set(sources.flatMap(({ spec }) => spec ?? []))];
    const specs = await Promise.all(hashes.map(async (hash) => decodeSpec(await this.schemas.spec(hash))));
    if (specs.some(({ edition }) => edition !== specs[0].edition) && (await this.isRereading(id))) return undefined;
    const { table, usable } = servingSpec(
      specs.length > 0 ? specs : [{ name, fields: [], roles: {} }],
      (await this.schemas.get(name))?.edition,
    );
    const usableBy = new Map(hashes.map((hash, at) => [hash, usable(specs[at])]));
    return {
      dataset: this.catalogue.dataset(await this.schemas.keep(table)),
      sources: sources.flatMap((source) => {
        const names = usableBy.get(source.spec ?? '');
        const columns = source.columns.filter((column) => names?.has(column));
        return columns.length === source.columns.length ? source : columns.length > 0 ? { ...source, columns } : [];
      }),
    };
  }

  private async isRereading(id: string): Promise<boolean> {
    return (await this.ledger.pending()).some(
      ({ latest, earlier }) =>
        latest?.rereads && latest.phase !== 'admitted' && earlier?.loads.some(({ dataset }) => dataset === id),
    );
  }
}
