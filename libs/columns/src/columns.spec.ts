import fc from 'fast-check';
import {
  concat,
  countBy,
  countWhere,
  encodeFrame,
  select,
  splitColumns,
  decodeFrames,
  derive,
  distinct,
  encodeFrames,
  fromRows,
  gather,
  negate,
  semiJoin,
  sum,
  toRows,
  trim,
  where,
} from '.';

const options = { seed: 1, numRuns: 200 };
const NAMES = ['few', 'flag', 'many', 'text', 'number'];

const row = fc.record({
  few: fc.constantFrom('a', 'b', 'c', null),
  flag: fc.boolean(),
  many: fc.integer({ min: 0, max: 400 }),
  text: fc.oneof(fc.constantFrom('__proto__', '1', 'null', ''), fc.string({ unit: 'grapheme', maxLength: 3 })),
  number: fc.oneof(
    fc.constantFrom(null, 0, 0.1, 3),
    fc.integer().map((whole) => whole / 7),
  ),
});
const rows = fc.array(row, { maxLength: 600, size: 'max' });
const names = fc.shuffledSubarray(NAMES);

function frameOf(list) {
  const frame = fromRows(list, NAMES);
  frame.columns.number = { numbers: Float64Array.from(list, ({ number }) => number ?? NaN) };
  return frame;
}

const keyOf = (record, by) => JSON.stringify(by.map((name) => record[name]));

function countedByHand(list, by) {
  const counts = new Map();
  for (const record of list) counts.set(keyOf(record, by), (counts.get(keyOf(record, by)) ?? 0) + 1);
  return counts;
}

const countsIn = (summary, by) => new Map(toRows(summary, 'n').map((record) => [keyOf(record, by), record.n]));

test('countBy counts as a Map does', () => {
  fc.assert(
    fc.property(rows, names, (list, by) => {
      const summary = countBy(frameOf(list), by);
      expect(countsIn(summary, by)).toEqual(countedByHand(list, by));
      expect(summary.length).toBe(countedByHand(list, by).size);
    }),
    options,
  );
});

test('countWhere counts the rows that meet its conditions as a Map does', () => {
  const conditions = { few: ['a', null], number: (number) => number !== 0.1 };
  fc.assert(
    fc.property(rows, names, (list, by) => {
      const kept = list.filter(({ few, number }) => (few === 'a' || few === null) && number !== 0.1);
      const summary = countWhere(frameOf(list), conditions, by);
      expect(countsIn(summary, by)).toEqual(countedByHand(kept, by));
      expect(summary.length).toBe(countedByHand(kept, by).size);
    }),
    { ...options, numRuns: 60 },
  );
});

test('splitColumns gives the bytes of each column encoded alone', () => {
  fc.assert(
    fc.property(rows, (list) => {
      const frame = frameOf(list);
      const codes = list.map(({ many }) => `C${many}`);
      frame.columns.joined = fromRows(
        codes.map((code) => ({ code })),
        ['code'],
      ).columns.code;
      const offsets = Uint32Array.from([0, ...list.map((_, at) => 2 * at + 2)]);
      const items = Uint8Array.from(list.flatMap(({ many }) => [many % 2, 2]));
      frame.columns = { listed: { values: ['X42', 'T404', 'I10'], items, offsets }, ...frame.columns };
      const alone = Object.keys(frame.columns).map((name) => [name, encodeFrame(select(frame, [name])).join()]);
      expect(splitColumns(encodeFrame(frame)).map(([name, bytes]) => [name, bytes.join()])).toEqual(alone);
    }),
    { ...options, numRuns: 40 },
  );
});

test('countBy tells rows apart when their codes overflow one key', () => {
  const list = Array.from({ length: 3000 }, (_, at) => ({
    a: at % 2000,
    b: at % 1000,
    c: (at * 7) % 2000,
    d: at % 500,
  }));
  const by = ['a', 'b', 'c', 'd'];
  expect(countsIn(countBy(fromRows(list, by), by), by)).toEqual(countedByHand(list, by));
});

test('summaries add up, and subtracting one leaves no trace of it', () => {
  fc.assert(
    fc.property(rows, rows, names, (first, second, by) => {
      const [a, b] = [first, second].map((list) => countBy(frameOf(list), by));
      const both = sum([a, b]);
      expect(countsIn(both, by)).toEqual(countedByHand([...first, ...second], by));
      expect(countsIn(sum([both, negate(b)]), by)).toEqual(countedByHand(first, by));
    }),
    { ...options, numRuns: 60 },
  );
});

test('frames come back from their bytes, at any alignment', () => {
  fc.assert(
    fc.property(rows, fc.nat(7), (list, shift) => {
      const frames = { rows: frameOf(list), counts: countBy(frameOf(list), ['few', 'many']) };
      const decoded = decodeFrames(Buffer.concat([Buffer.alloc(shift), encodeFrames(frames)]).subarray(shift));
      expect(toRows(decoded.rows)).toEqual(list);
      expect(toRows(decoded.counts, 'n')).toEqual(toRows(frames.counts, 'n'));
    }),
    { ...options, numRuns: 60 },
  );
});

test.each([1, 2, 3, 5, 17, 257, 65_537])('a column of %i distinct values comes back', (count) => {
  const list = Array.from({ length: count + 11 }, (_, at) => ({ value: at % count }));
  const decoded = decodeFrames(encodeFrames({ frame: fromRows(list, ['value']) })).frame;
  expect(
    toRows(decoded)
      .map(({ value }) => value)
      .join(),
  ).toBe(list.map(({ value }) => value).join());
});

test.each([[null], [''], ['a|b'], [7], ['', null]])('a column of many texts comes back beside %j', (...odd) => {
  const list = [...odd, ...Array.from({ length: 70 }, (_, at) => `é${at}`)].map((value) => ({ value }));
  expect(toRows(decodeFrames(encodeFrames({ frame: fromRows(list, ['value']) })).frame)).toEqual(list);
});

test('gather does what indexing does, at every width', () => {
  const kinds = fc.constantFrom(Uint8Array, Uint16Array, Uint32Array);
  const numbers = fc.array(fc.nat(255), { minLength: 1, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(kinds, kinds, kinds, numbers, numbers, (Source, Indexes, Target, source, picks) => {
      const indexes = Indexes.from(picks, (pick) => pick % source.length);
      const gathered = gather(Source.from(source), indexes, new Target(indexes.length));
      expect([...gathered]).toEqual([...indexes].map((at) => source[at]));
    }),
    options,
  );
});

test('bytes that are cut short or of a newer format are refused', () => {
  const bytes = encodeFrames({ frame: fromRows([{ a: 1 }, { a: 2 }], ['a']) });
  expect(() => decodeFrames(bytes.subarray(0, bytes.length - 8))).toThrow(/cut short/);
  bytes[0] = 3;
  expect(() => decodeFrames(bytes)).toThrow(/format 3/);
});

test('where, derive, distinct and semiJoin do what their row-wise forms do', () => {
  fc.assert(
    fc.property(rows, rows, (list, others) => {
      const frame = frameOf(list);
      const kept = list.filter(({ few, number }) => (few === 'a' || few === null) && number !== null);
      const filtered = where(frame, { few: ['a', null], number: (value) => value !== null });
      expect(toRows(trim(filtered))).toEqual(kept);
      expect(distinct(filtered, 'many')).toEqual([...new Set(kept.map(({ many }) => many))]);
      expect(toRows(derive(frame, 'odd', 'many', (value) => value % 2)).map(({ odd }) => odd)).toEqual(
        list.map(({ many }) => many % 2),
      );
      const on = ['few', 'number'];
      const known = new Set(others.map((record) => keyOf(record, on)));
      expect(toRows(semiJoin(frame, frameOf(others), on))).toEqual(
        list.filter((record) => known.has(keyOf(record, on))),
      );
    }),
    { ...options, numRuns: 40 },
  );
});

test('concat fills a column that a frame lacks with missing values', () => {
  const joined = concat([fromRows([{ a: 1, b: 'x' }], ['a', 'b']), fromRows([{ a: 2 }], ['a'])]);
  expect(toRows(joined)).toEqual([
    { a: 1, b: 'x' },
    { a: 2, b: null },
  ]);
});
