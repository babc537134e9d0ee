import { Inject, Injectable } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import { Catalogue, type Dataset, userTableIn } from '@vitalstream/declarations';
import { Ledger, servingOf, Staleness } from '@vitalstream/ledger';
import type { Manifest, PublishedLoad } from '@vitalstream/results';
import { SchemaStore } from '@vitalstream/schema-store';
import { decodeSpec, isMixed, servingSpec } from '@vitalstream/schemas';
import { BUCKET, SETTINGS } from '@vitalstream/service';
import { isCluster, type Settings } from '@vitalstream/settings';

/** Works out under which declarations a data set's loads are published. A user's table is made of its loads' specs. */
@Injectable()
export class ServedTables {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(SchemaStore) private readonly schemas: SchemaStore,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) private readonly settings: Settings,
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

  /** Whether a manifest may lack loads or columns that count again later, so that the next cannot be made from it. */
  async leavesOut({ spec }: Manifest): Promise<boolean> {
    return spec !== undefined && isMixed(decodeSpec(await this.schemas.spec(spec)));
  }

  /** Whether a file that counts under an earlier schema is about to make way for a new reading or a replacement. */
  private async isRereading(id: string): Promise<boolean> {
    const staleness = await Staleness.of(this.catalogue);
    // Where no ingestor looks for stale files, it would wait for ever.
    const isSought = this.bucket !== null || isCluster(this.settings);
    return (await this.ledger.all()).some((entry) => {
      const serving = servingOf(entry);
      if (!serving?.loads.some(({ dataset }) => dataset === id) || !staleness.hasOldTable(serving)) return false;
      if (entry.latest?.phase !== 'admitted' && entry.latest?.phase !== 'refused') return true;
      return isSought && staleness.isStale(serving) && !(serving.stale && staleness.areCurrent(serving.stale.readers));
    });
  }
}
