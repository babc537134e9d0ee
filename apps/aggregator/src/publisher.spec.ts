import { MemoryBus } from '@vitalstream/bus';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { Inventory, LoadStore } from '@vitalstream/loads';
import { defaultResults, NO_MANIFEST } from '@vitalstream/results';
import { SchemaStore } from '@vitalstream/schema-store';
import { readSettings } from '@vitalstream/settings';
import { Assembler, Publications } from '@vitalstream/snapshots';
import { SqliteStore } from '@vitalstream/store';
import { log } from '@vitalstream/telemetry';
import { Publisher } from './publisher';
import { RowPublisher } from './row-publisher';
import { ServedTables } from './served-tables';
import { SnapshotWriter } from './snapshot-writer';

const catalogue = new Catalogue(DATASETS);

test('an analysis that fails is logged, and does not hold up the publication', async () => {
  const logged = jest.spyOn(log, 'error').mockImplementation();
  jest.spyOn(log, 'info').mockImplementation();
  const run = async (task, input) =>
    task === defaultResults ? Promise.reject(new Error('a bug')) : task.run(input, catalogue);
  const workers = { threads: 1, run, close: jest.fn() };
  const store = new SqliteStore(':memory:');
  const [ledger, loads, publications] = [new Ledger(store), new LoadStore(store), new Publications(store)];
  const assembler = new Assembler(loads, workers);
  const writer = new SnapshotWriter(
    publications,
    new Inventory(store),
    loads,
    assembler,
    workers,
    readSettings({}, {}),
  );
  const publisher = new Publisher(
    ledger,
    publications,
    writer,
    new MemoryBus(),
    new ServedTables(catalogue, new SchemaStore(store, catalogue), ledger, null, readSettings({}, {})),
    new RowPublisher(store, publications),
  );
  const outdated = { ...NO_MANIFEST, id: 'old', version: 1, fingerprint: 'of another release' };
  await publications.write(outdated, new Uint8Array(1), {});
  await publications.move('audiology', undefined, outdated);

  await publisher.publish('audiology');

  expect(await publications.pointer('audiology')).toMatchObject({ version: 2 });
  expect(logged).toHaveBeenCalledWith(expect.objectContaining({ reason: 'a bug' }), expect.any(String));
  await store.close();
});
