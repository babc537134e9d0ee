import { MemoryBus } from '@vitalstream/bus';
import { emptyTally } from '@vitalstream/cleaning';
import { encodeFrame, fromRows, toRows } from '@vitalstream/columns';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger, refuse } from '@vitalstream/ledger';
import { Inventory, LoadStore, segmentsOf, seriesName } from '@vitalstream/loads';
import { SchemaStore } from '@vitalstream/schema-store';
import { Routines } from '@vitalstream/service';
import { readSettings } from '@vitalstream/settings';
import { Assembler, Publications } from '@vitalstream/snapshots';
import { SqliteStore } from '@vitalstream/store';
import { frameOf } from '@vitalstream/summaries';
import { log } from '@vitalstream/telemetry';
import { Admission } from '../admission';
import { ChunkKeeper } from '../chunk-keeper';
import { Publisher } from '../publisher';
import { RowPublisher } from '../row-publisher';
import { ServedTables } from '../served-tables';
import { SnapshotWriter } from '../snapshot-writer';
import { Sweeper } from '../sweeper';

log.level = 'silent';

const table = { name: 'people', revision: 1, period: 'year', columns: { year: {}, name: {}, town: {} } };
const dataset = { id: 'registry', tables: [table], analyses: [] } as never;
const catalogue = new Catalogue([dataset]);

/** The aggregator's parts on a store in memory, for one table without a key. The test plays the ingestor. */
export function aggregator({ retainSeconds = 0 } = {}) {
  const store = new SqliteStore(':memory:');
  const blobs = new Map<string, Uint8Array>();
  const { put, remove } = store.blobs;
  store.blobs.put = (entries) => (entries.forEach((e) => blobs.set(`${e.partition} ${e.key}`, e.value)), put(entries));
  store.blobs.remove = (partition, key) => {
    for (const address of blobs.keys()) if (address.startsWith(`${partition} ${key ?? ''}`)) blobs.delete(address);
    return remove(partition, key);
  };
  const workers = { threads: 1, run: async (task, input) => task.run(input, catalogue), close: async () => {} };
  const [bus, settings] = [new MemoryBus(), readSettings({ retainSeconds }, {})];
  const [ledger, loads, inventory] = [new Ledger(store), new LoadStore(store), new Inventory(store)];
  const publications = new Publications(store);
  const writer = new SnapshotWriter(publications, inventory, loads, new Assembler(loads, workers), workers, settings);
  const keeper = new ChunkKeeper(catalogue, ledger, loads, workers);
  const admission = new Admission(catalogue, ledger, loads, bus, workers);
  const sweeper = new Sweeper(catalogue, inventory, ledger, loads, publications, workers, settings, new Routines());
  const tables = new ServedTables(catalogue, new SchemaStore(store, catalogue), ledger, null, settings);
  const publisher = new Publisher(ledger, publications, writer, bus, tables, new RowPublisher(store, publications));
  const change = (file, changes) =>
    ledger.update(file, (entry) => ({ ...entry, latest: { ...entry.latest, ...changes } }));

  /** Stores these chunks of rows, and leaves the file being read. */
  async function read(file, chunks, revision = 1) {
    const { latest } = await ledger.receive(file, async () => ({ stamp: '', size: 1, options: '' }));
    const columns = Object.keys(chunks[0][0]);
    const tallyOf = ({ length }) => ({ ...emptyTally(), accepted: length, stored: length });
    const load = {
      ...{ id: latest.id, dataset: 'registry', table: 'people', revision: 1, member: '', warnings: [], columns },
      ...{ chunks: 0, tally: tallyOf(chunks.flat()), checksum: JSON.stringify(chunks) },
    };
    await change(file, { phase: 'reading', loads: [load] });
    for (const [chunk, rows] of chunks.entries()) {
      const head = { file, load: load.id, chunk, table: 'people', revision, tally: tallyOf(rows) };
      await keeper.keepBatch({ key: '', head, body: encodeFrame(fromRows(rows, columns)) });
    }
    return { ...load, chunks: chunks.length };
  }

  return {
    ...{ store, ledger, loads, inventory, publications, writer, read },
    async admit(file, ...chunks) {
      await change(file, { phase: 'sealed', loads: [await read(file, chunks)] });
      await admission.decideAll('registry');
    },
    async refuse(file, rows, rejects) {
      const { id } = await read(file, [rows]);
      await loads.putChunk(id, 0, { [seriesName.rejects]: Buffer.from(rejects) });
      await refuse(ledger, file, (await ledger.get(file)).latest, new Error('no'));
    },
    publish: () => publisher.publish('registry'),
    /** The first sweep notes what is idle, and the second removes it. */
    sweep: () => sweeper.sweep().then(() => sweeper.sweep()),
    /** As another process would find them. */
    segments: async () => segmentsOf(loads, await new Publications(store).current(dataset), table as never),
    async rows() {
      const parts = await Promise.all(
        (await this.segments()).map((segment) => segment.read(Object.keys(table.columns))),
      );
      return parts.flatMap((part) => toRows(frameOf(table as never, part))).map((row) => ({ town: null, ...row }));
    },
    holds: (text) => [...blobs.values()].some((bytes) => Buffer.from(bytes).includes(text)),
    blobs,
  };
}
