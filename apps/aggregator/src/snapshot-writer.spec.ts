import fc from 'fast-check';
import { aggregator } from './testing/aggregator';

const rowsOf = (content) =>
  Array.from({ length: 1 + (content % 3) }, (_, at) => ({
    year: 2000 + (content % 4),
    name: `${content}-${at}`,
    ...(content % 2 === 0 && { town: `T${at}` }),
  }));

test('whatever comes, goes and is swept, the segments hold the rows of the files that count, in their order', async () => {
  const step = fc.record({
    file: fc.nat(29),
    content: fc.option(fc.nat(59), { freq: 6 }),
    then: fc.constantFrom('nothing', 'nothing', 'publish', 'publish', 'sweep'),
  });
  let merges = 0;
  const holds = async (steps) => {
    const store = aggregator();
    const files = new Map();
    for (const { file, content, then } of steps) {
      if (files.get(file) !== content) files.delete(file);
      if (content === null) await store.ledger.withdraw(`${file}`);
      else await store.admit(`${file}`, rowsOf(files.set(file, content).get(file)));
      if (then !== 'nothing') await store[then]();
      if (then !== 'publish') continue;
      const expected = [...new Set(files.values())].flatMap(rowsOf);
      expect(await store.rows()).toEqual(expected.map((row) => ({ town: null, ...row })));
    }
    merges += (await store.inventory.list()).filter(({ kind }) => kind === 'merged-segment').length;
    await store.store.close();
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 50, maxLength: 60 }), holds), { seed: 1, numRuns: 8 });
  expect(merges).toBeGreaterThan(8);
});

test('one more file among many writes a short manifest, and a question reads few segments', async () => {
  const store = aggregator();
  const add = (at) => store.admit(`${at}`, [{ year: 2020, name: `${at}` }]);
  for (let at = 0; at < 210; at++) await add(at);
  await store.publish();
  await add(210);
  await store.publish();
  const { id } = await store.publications.pointer('registry');
  const stored = JSON.parse(await store.store.documents.get(`snapshot-${id}`, 'manifest'));
  expect(stored.came.loads).toHaveLength(1);

  await store.ledger.withdraw('7');
  await store.publish();
  await store.sweep();
  expect(await store.store.documents.get(`manifest-base-${stored.base}`, 'loads')).toBeUndefined();
  expect((await store.segments()).length).toBeLessThan(16);
  expect((await store.rows()).map(({ name }) => Number(name))).toEqual([...Array(211).keys()].toSpliced(7, 1));
});

test("a batch that another release's cleaner made is not stored", async () => {
  const store = aggregator();
  const { id } = await store.read('a', [[{ year: 2020, name: 'Ann' }]], 2);
  expect([await store.loads.receipt(id, 0), store.blobs.size]).toEqual([{ outdated: true }, 0]);
});
