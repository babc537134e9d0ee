import fc from 'fast-check';
import { ColumnCache, countGroups, flatten, listOf, readLoan, toRows, vectorOf } from '..';

const PAGE = 1 << 16;
const NAMES = ['few', 'many', 'same', 'list', 'number', 'absent'];

function frameOf(id: number, length = 50) {
  const each = (value) => Array.from({ length }, (_, row) => value(row + id));
  const columns = {
    few: vectorOf(each((n) => ['F', 'M', null][n % 3])),
    many: vectorOf(each((n) => `C${n % 700}`)),
    same: vectorOf(each(() => 2000 + id)),
    list: listOf(each((n) => ['I10', `T4${n % 7}`].slice(n % 3))),
    number: { numbers: Float64Array.from(each((n) => n / 4)) },
  };
  return { length, columns };
}

function sourceOf(id: number, reads = [], frame = frameOf(id)) {
  const read = async (names) => {
    reads.push(`${id}: ${names}`);
    return names.map((name) => flatten(frame, name));
  };
  return { id: String(id), read };
}

const rowsIn = async (loan) => readLoan(loan, (frames) => frames.map((frame) => toRows(frame)));

test('a column is read once, and those unused the longest give way', async () => {
  const cache = new ColumnCache(4 * PAGE);
  const reads = [];
  const ask = (id, ...names) => cache.lend([sourceOf(id, reads)], names, rowsIn);
  await ask(1, 'few', 'list');
  await ask(1, 'few', 'many');
  await ask(2, 'few', 'many');
  await ask(1, 'few', 'many', 'list');
  expect(reads).toEqual(['1: few,list', '1: many', '2: few,many', '1: list']);
  expect(cache.usedBytes).toBe(4 * PAGE);
});

test('loans at once each see their own rows, whatever room there is', async () => {
  const ask = fc.tuple(fc.uniqueArray(fc.nat(5), { maxLength: 3 }), fc.shuffledSubarray(NAMES, { minLength: 1 }));
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.nat(20), fc.array(ask, { maxLength: 8 }), async (scheduler, pages, asks) => {
      const cache = new ColumnCache(pages * PAGE);
      const slow = (id) => ({ id: String(id), read: scheduler.scheduleFunction(sourceOf(id).read) });
      const lateRows = (loan) => scheduler.schedule(Promise.resolve(loan)).then(rowsIn);
      const answers = Promise.all(asks.map(([ids, names]) => cache.lend(ids.map(slow), names, lateRows)));
      const only = (names) => (row) => Object.fromEntries(Object.entries(row).filter(([name]) => names.includes(name)));
      expect(await scheduler.waitFor(answers)).toEqual(
        asks.map(([ids, names]) => ids.map((id) => toRows(frameOf(id)).map(only(names)))),
      );
      expect(cache.usedBytes).toBeLessThanOrEqual(pages * PAGE);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a failed read leaves nothing borrowed', async () => {
  const cache = new ColumnCache(2 * PAGE);
  const failing = { id: 'gone', read: () => Promise.reject(new Error('The store is down.')) };
  await expect(cache.lend([sourceOf(1), failing], ['few', 'many'], rowsIn)).rejects.toThrow('The store is down.');
  await cache.lend([sourceOf(2)], ['few', 'many'], rowsIn);
  expect(cache.holds('2', ['few', 'many'])).toBe(true);
});

test('the kernel counts in the cache as it does outside, and leaves the columns as they were', async () => {
  const frame = frameOf(1, 9000);
  const key = (vector) => ({ vector, groups: Uint32Array.from(vector.values.keys()) });
  const count = ({ length, columns: { few, many, list } }) => {
    const passes = Uint8Array.from(many.values, (_, code) => code % 2);
    return countGroups({ length, tests: [{ vector: many, passes }], keys: [key(few), key(list)] });
  };
  const cache = new ColumnCache(16 << 20);
  await cache.lend([sourceOf(1, [], frameOf(1, 9000))], NAMES, async (loan) => {
    expect(loan.space).toBeDefined();
    expect(readLoan(loan, ([lent]) => count(lent))).toEqual(count(frame));
    expect(await rowsIn(loan)).toEqual([toRows(frame)]);
  });
});

test.each([
  ['frees the buffer of a column that it has copied', 8 * PAGE, 0],
  ['keeps the buffer of a column that found no room', 0, 8 * 9000],
])('the cache %s', async (_, bytes, bytesLeft) => {
  const frame = frameOf(1, 9000);
  const [rows] = await new ColumnCache(bytes).lend([sourceOf(1, [], frame)], ['number'], rowsIn);
  expect(rows[8999]).toEqual({ number: 9000 / 4 });
  expect(frame.columns.number.numbers.byteLength).toBe(bytesLeft);
});
