import fc from 'fast-check';
import { compareValues, fromRows, sortFrame, sortValues, toRows, valueAt, vectorOf } from '.';

test('sortValues orders the dictionary, and leaves each row its value', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.string({ maxLength: 2 })), { maxLength: 400, size: 'max' }), (rows) => {
      const sorted = sortValues(vectorOf(rows));
      expect(sorted.values).toEqual([...new Set(rows)].sort(compareValues));
      expect(rows.map((_, row) => valueAt(sorted, row))).toEqual(rows);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a list keeps the order of its items', () => {
  const list = { values: ['X42', 'T404', null], items: Uint8Array.of(0, 1, 2), offsets: Uint32Array.of(0, 2, 3) };
  const sorted = sortValues(list);
  expect(sorted.values).toEqual(['T404', 'X42', null]);
  expect([0, 1].map((row) => valueAt(sorted, row))).toEqual(['X42 T404', null]);
});

test('sortFrame gives one frame for every order of the same rows, with each row its weight', () => {
  const value = fc.constantFrom(null, true, 5, 40, '5', '85+', 'F');
  const distinctRows = fc.uniqueArray(fc.record({ a: value, b: value }), { selector: (row) => JSON.stringify(row) });
  const twoOrders = distinctRows
    .map((rows) => rows.map((row, weight) => ({ ...row, weight })))
    .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })));
  const sorted = (rows) =>
    sortFrame({ ...fromRows(rows, ['a', 'b']), weights: Float64Array.from(rows, (row) => row.weight) });
  fc.assert(
    fc.property(twoOrders, ([rows, shuffled]) => {
      expect(sorted(shuffled)).toEqual(sorted(rows));
      expect(toRows(sorted(rows), 'weight').sort((one, other) => one.weight - other.weight)).toEqual(rows);
    }),
    { seed: 1, numRuns: 50 },
  );
});
