import { aggregator } from './testing/aggregator';

const person = (name) => [{ year: 2020, name }];

test("a deleted file's rows leave its load, its merged segment and the old snapshots", async () => {
  const store = aggregator();
  const names = [...'ABCDEFGHI'].map((letter) => `Person ${letter}`);
  for (const name of names) await store.admit(name, person(name));
  await store.publish();
  expect(await store.segments()).toHaveLength(2);

  await store.ledger.withdraw('Person C');
  await store.publish();
  expect(store.holds('Person C')).toBe(true);
  await store.sweep();
  expect(store.holds('Person C')).toBe(false);
  expect((await store.rows()).map(({ name }) => name)).toEqual(names.toSpliced(2, 1));
  expect((await store.inventory.list()).map(({ kind }) => kind).sort()).toEqual(['merged-segment', 'snapshot']);
});

test('it works while other changes are pending, and leaves what those still need', async () => {
  const store = aggregator();
  for (const name of ['Ann', 'Bob']) await store.admit(name, person(name));
  await store.publish();
  await store.ledger.withdraw('Ann');
  await store.publish();
  await store.admit('Bob', person('Cyd'));
  await store.read('Dan', [person('Dan')]);
  await store.sweep();
  expect(['Ann', 'Bob', 'Cyd', 'Dan'].filter(store.holds)).toEqual(['Bob', 'Cyd', 'Dan']);
  expect(await store.rows()).toMatchObject(person('Bob'));
});

test('readers have --retain-seconds to finish', async () => {
  const store = aggregator({ retainSeconds: 600 });
  await store.admit('a', person('Ann'));
  await store.publish();
  await store.ledger.withdraw('a');
  await store.publish();
  await store.sweep();
  expect(store.holds('Ann')).toBe(true);
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
  await store.sweep().finally(() => clock.mockRestore());
  expect(store.holds('Ann')).toBe(false);
});

test('a refused file keeps only its rejected lines, until it is deleted', async () => {
  const store = aggregator();
  await store.refuse('a', person('Ann'), 'a bad line');
  await store.sweep();
  expect(['Ann', 'a bad line'].filter(store.holds)).toEqual(['a bad line']);
  await store.ledger.withdraw('a');
  await store.sweep();
  expect([store.blobs.size, await store.inventory.list()]).toEqual([0, []]);
});

test('a snapshot stays for as long as its publisher could still move the pointer to it', async () => {
  const store = aggregator();
  const { id } = await store.writer.write(
    { id: 'registry', tables: [], analyses: [] } as never,
    await store.publications.manifest(''),
    [],
    '',
  );
  await store.sweep();
  expect(store.blobs.has(`snapshot-${id} frames`)).toBe(true);
  await store.admit('a', person('Ann'));
  await store.publish();
  await store.sweep();
  expect(store.blobs.has(`snapshot-${id} frames`)).toBe(false);
});

test('a publication that keeps failing leaves nothing stored twice', async () => {
  const store = aggregator();
  for (const letter of 'ABCDEFGH') await store.admit(letter, person(letter));
  await store.sweep();
  const before = [...store.blobs.keys()];
  jest.spyOn(store.store.results, 'put').mockRejectedValue(new Error('too large'));
  for (let tries = 0; tries < 2; tries++) await expect(store.publish()).rejects.toThrow('too large');
  expect(store.blobs.size).toBeGreaterThan(before.length);
  await store.sweep();
  expect([...store.blobs.keys()]).toEqual(before);
});

test("a load's chunks are joined and its spent ones removed, even if it was never published", async () => {
  const store = aggregator();
  const chunks = Array.from({ length: 34 }, (_, at) => person(`P${at}`));
  await store.admit('a', ...chunks);
  await store.sweep();
  // Two groups of two columns, and the summaries.
  expect([...store.blobs.keys()].map((address) => address.split(' ')[1])).toEqual(Array(5).fill('whole'));
  await store.publish();
  expect(await store.rows()).toMatchObject(chunks.flat());
});

test('a load is read rightly when a crash left only some of its columns joined', async () => {
  const store = aggregator();
  await store.admit('a', person('Ann'), person('Bob'));
  await store.publish();
  const join = store.loads.joinSeries.bind(store.loads);
  jest.spyOn(store.loads, 'joinSeries').mockImplementationOnce(join).mockRejectedValue(new Error('killed'));
  await store.sweep();
  expect([...store.blobs.keys()].filter((address) => address.includes('/column-'))).toHaveLength(3);
  expect(await store.rows()).toMatchObject([...person('Ann'), ...person('Bob')]);
});
