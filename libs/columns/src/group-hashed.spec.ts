import fc from 'fast-check';
import { groupHashed } from './group-hashed';

function reference(rows: number[][]) {
  const groups = new Map<string, number>();
  const firsts: number[] = [];
  const ids = rows.map(String).map((key, row) => {
    if (!groups.has(key)) groups.set(key, firsts.push(row) - 1);
    return groups.get(key);
  });
  return { ids, firsts };
}

function grouped(rows: number[][]) {
  const numbers = rows[0]?.length > 1 ? Float64Array.from(rows, ([, number]) => number) : undefined;
  const digit = { codes: Uint32Array.from(rows, ([key]) => key), base: 2 ** 31 };
  const { ids, firsts } = groupHashed([digit], rows.length, numbers);
  return { ids: [...ids], firsts: [...firsts] };
}

test('rows are grouped as a Map groups them', () => {
  const key = fc.oneof(fc.nat(3), fc.constant(2 ** 31 - 1), fc.nat());
  const number = fc.oneof(fc.nat(3), fc.constantFrom(-0, NaN, Infinity, -Infinity, 5e-324), fc.double());
  const rowsOf = (row) => fc.array(row, { maxLength: 600, size: 'max' });
  fc.assert(
    fc.property(fc.oneof(rowsOf(fc.tuple(key)), rowsOf(fc.tuple(key, number))), (rows) => {
      expect(grouped(rows)).toEqual(reference(rows));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('every NaN is one value, whatever its bits', () => {
  const numbers = new Float64Array(BigUint64Array.of(0x7ff8000000000000n, 0xfff8000000000001n, 0n).buffer);
  expect([...groupHashed([], 3, numbers).ids]).toEqual([0, 0, 1]);
});

test('rows with equal hashes stay apart', () => {
  // Among so many rows, about ten pairs have the same 32-bit hash.
  const length = 300_000;
  const numbers = new Float64Array(length).map((_, row) => row / 7);
  expect(groupHashed([], length, numbers).firsts.length).toBe(length);
});
