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
  const words = rows[0]?.length > 1 ? Uint32Array.from(rows.flatMap((row) => row.slice(1))) : undefined;
  const { ids, firsts } = groupHashed(
    Uint32Array.from(rows, ([key]) => key),
    words,
  );
  return { ids: [...ids], firsts: [...firsts] };
}

test('rows are grouped as a Map groups them', () => {
  const word = fc.oneof(fc.nat(3), fc.constantFrom(2 ** 31, 2 ** 32 - 1), fc.nat());
  const rowsOf = (row) => fc.array(row, { maxLength: 600, size: 'max' });
  fc.assert(
    fc.property(fc.oneof(rowsOf(fc.tuple(word)), rowsOf(fc.tuple(word, word, word))), (rows) => {
      expect(grouped(rows)).toEqual(reference(rows));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('rows with equal hashes stay apart', () => {
  // Among so many rows, about ten pairs have the same 32-bit hash.
  const length = 300_000;
  const keys = new Uint32Array(length).map((_, row) => row);
  const words = new Uint32Array(2 * length).map((_, at) => Math.imul(at, at) ^ (at << 13));
  expect(groupHashed(keys, words).firsts.length).toBe(length);
});
