import { type Dataset, findTable, refOf, type Table } from '@vitalstream/declarations';
import { kindOf, loadsNotIn, type LoadStore, type Storage } from '@vitalstream/loads';
import { applyChange, loadsIn, type PublishedLoad, type SnapshotChange } from '@vitalstream/results';
import { fingerprintOf } from '@vitalstream/summaries';
import type { Workers } from '@vitalstream/workers';
import type { Snapshot } from './publications';

/** Subtracting fractions leaves crumbs where there should be nothing. */
const hasFractions = ({ roles, columns }: Table) =>
  roles?.count !== undefined && columns[roles.count].type !== 'integer';

/** Makes snapshots out of stored loads. It only reads, so a live view is made as a publication is. */
export class Assembler {
  constructor(
    private readonly loads: LoadStore,
    private readonly workers: Workers,
  ) {}

  /** The frames of a snapshot of `sources`. It costs what came and went since `previous`, not what stayed. */
  async assemble(dataset: Dataset, previous: Snapshot, sources: readonly PublishedLoad[]): Promise<Uint8Array> {
    const isUsable = this.canBuildOn(dataset, previous, sources);
    const storage: Storage = { loads: this.loads, workers: this.workers, dataset };
    const change: SnapshotChange = {
      dataset: refOf(dataset),
      previous: isUsable ? previous.frames : undefined,
      added: [],
      subtracted: [],
      tables: [],
    };
    for (const kind of new Set(dataset.tables.map((table) => kindOf(dataset, table)))) {
      const tables = dataset.tables.filter((table) => kindOf(dataset, table) === kind);
      const [before, after] = [isUsable ? previous.manifest.sources : [], sources].map((all) =>
        ([] as PublishedLoad[]).concat(...tables.map(({ name }) => loadsIn(all, name))),
      );
      const { added = [], subtracted = [], tables: whole = [] } = await kind.change(storage, before, after);
      change.added.push(...added);
      change.subtracted.push(...subtracted);
      change.tables.push(...whole);
    }
    // A first load's summaries are the snapshot already.
    const isOneSum =
      !change.previous && change.added.length === 1 && change.tables.length + change.subtracted.length === 0;
    return isOneSum ? change.added[0] : this.workers.run(applyChange, change);
  }

  private canBuildOn(dataset: Dataset, { manifest }: Snapshot, sources: readonly PublishedLoad[]): boolean {
    if (manifest.fingerprint !== fingerprintOf(dataset) || manifest.spec !== dataset.spec?.hash) return false;
    if (!dataset.tables.some(hasFractions)) return true;
    return !loadsNotIn(manifest.sources, sources).some(({ table }) => hasFractions(findTable([dataset], table).table));
  }
}
