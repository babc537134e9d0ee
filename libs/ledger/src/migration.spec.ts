import { Inventory } from '@vitalstream/loads';
import { SqliteStore } from '@vitalstream/store';
import { describeFiles } from './file-record';
import { Ledger } from './ledger';
import { entriesOfAnyFormat, migrateLedger } from './migration';
import { dyingAfter, loadOf } from './testing/stores';

const POINTER = '{"snapshot":"snapshot-s","id":"s","version":3,"fence":"old"}';
const STATUSES = ['a loaded', 'b duplicate', 'c loading'];
const statusesOf = (entries) => describeFiles(entries).map(({ name, status }) => `${name} ${status}`);

async function storeOfFormat1() {
  const store = new SqliteStore(':memory:');
  for (const [order, name] of ['a', 'b', 'c'].entries()) {
    const version = name === 'c' ? { phase: 'waiting', loads: [] } : { phase: 'admitted', loads: [loadOf(name, 'x')] };
    const latest = { id: name, order, droppedAt: 0, size: 1, bytesRead: 0, warnings: [], ...version };
    await store.registers.swap('files', name, undefined, JSON.stringify({ name, latest, unpublished: {} }));
  }
  const item = (id) => JSON.stringify({ kind: 'load', id, dataset: 'registry', table: 'people', fingerprint: 'f1' });
  await store.documents.put(['a', 'b', 'deleted'].map((key) => ({ partition: 'holdings', key, value: item(key) })));
  await store.registers.swap('publications', 'registry', undefined, POINTER);
  return store;
}

async function expectMigrated(store) {
  const ledger = new Ledger(store);
  expect(statusesOf(await ledger.all())).toEqual(STATUSES);
  expect(await ledger.unread()).toEqual(['c']);
  const [a, b] = await ledger.withDuplicates([await ledger.get('a')]);
  expect([a.latest.loads[0].fingerprint, b.name]).toEqual(['f1', 'b']);
  expect((await new Inventory(store).list()).filter(({ kind }) => kind === 'load')).toMatchObject([{ id: 'deleted' }]);
  expect(JSON.parse(await store.registers.get('publications', 'registry'))).toMatchObject({
    snapshot: 'snapshot-s',
    version: 3,
  });
}

test('a crash at any write loses nothing, and the files can be listed meanwhile', async () => {
  let writes = 0;
  for (let isDone = false; !isDone; writes++) {
    const store = await storeOfFormat1();
    isDone = await migrateLedger(dyingAfter(store, writes)).then(
      () => true,
      () => false,
    );
    expect(statusesOf(await entriesOfAnyFormat(store))).toEqual(STATUSES);
    await Promise.all([migrateLedger(store), migrateLedger(store)]);
    await expectMigrated(store);
    await store.close();
  }
  expect(writes).toBeGreaterThan(15);
});

test('a migration that stalled does not bring back a file that was deleted meanwhile', async () => {
  const store = await storeOfFormat1();
  let finished;
  const others = async () => {
    await migrateLedger(store);
    await new Ledger(store).withdraw('c');
  };
  const get = async (partition, key) => {
    if (partition.startsWith('files/')) await (finished ??= others());
    return store.registers.get(partition, key);
  };
  await migrateLedger({ ...store, registers: { ...store.registers, get } } as never);
  expect(statusesOf(await new Ledger(store).all())).toEqual(STATUSES.slice(0, 2));
});

test('a service of format 1 can no longer list the files, change one or move a pointer that it had read', async () => {
  const store = await storeOfFormat1();
  const { registers } = store;
  const entryAsRead = await registers.get('files', 'a');
  const listAsFormat1 = async () => (await registers.list('files')).map(({ value }) => JSON.parse(value));
  await migrateLedger(dyingAfter(store, 1)).catch(() => {});
  await expect(listAsFormat1()).rejects.toThrow('not valid JSON');

  await migrateLedger(store);
  await expect(listAsFormat1()).rejects.toThrow('not valid JSON');
  await expect(registers.get('files', 'a').then(JSON.parse)).rejects.toThrow('not valid JSON');
  expect(await registers.swap('files', 'a', entryAsRead, undefined)).toBe(false);
  expect(await registers.swap('publications', 'registry', POINTER, '{}')).toBe(false);
  // It can still note a new name, where nothing looks.
  await registers.swap('files', 'd', undefined, entryAsRead.replaceAll('"a"', '"d"'));
  await migrateLedger(store);
  await expectMigrated(store);
});
