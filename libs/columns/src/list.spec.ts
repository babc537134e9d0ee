import fc from 'fast-check';
import {
  concat,
  countWhere,
  decodeFrame,
  distinct,
  encodeFrame,
  joinLists,
  listAt,
  listOf,
  offsetsOf,
  slice,
  take,
  toRows,
  trim,
  where,
} from '.';

const options = { seed: 1, numRuns: 100 };
const item = fc.integer({ min: 0, max: 400 }).map((number) => `C${number}`);
const lists = fc.array(fc.uniqueArray(item, { maxLength: 20 }), { maxLength: 80, size: 'max' });

const frameOf = (rows) => ({ length: rows.length, columns: { causes: listOf(rows) } });
const listsIn = (frame) => Array.from({ length: frame.length }, (_, row) => listAt(frame.columns.causes, row));

test('a row shows its list as text, without repeats, and an empty one as missing', () => {
  expect(toRows(frameOf([['X42', 'T404', 'X42'], [], [null, 'I10']]))).toEqual([
    { causes: 'X42 T404' },
    { causes: null },
    { causes: 'I10' },
  ]);
});

test('lists survive encoding, trimming, slicing and taking', () => {
  fc.assert(
    fc.property(lists, (rows) => {
      const frame = frameOf(rows);
      const half = rows.length >> 1;
      const tail = trim(slice(frame, half, rows.length));
      expect(listsIn(decodeFrame(encodeFrame(tail)))).toEqual(rows.slice(half));
      expect(distinct(tail, 'causes').filter(Boolean)).toEqual([...new Set(rows.slice(half).flat())]);
      expect(listsIn(take(frame, Uint32Array.from(rows.keys()).reverse()))).toEqual(rows.toReversed());
    }),
    options,
  );
});

test('concat joins lists, which are missing in a frame that lacks the column', () => {
  fc.assert(
    fc.property(lists, lists, (first, second) => {
      const joined = concat([frameOf([['A00'], ...first]), { length: 2, columns: {} }, frameOf(second)]);
      expect(listsIn(joined)).toEqual([['A00'], ...first, [], [], ...second]);
    }),
    options,
  );
});

test('where keeps a list of which any item is wanted', () => {
  const frame = frameOf([['X42', 'T404'], ['I10'], [], ['T404']]);
  expect(listsIn(where(frame, { causes: ['T404', null] }))).toEqual([['X42', 'T404'], [], ['T404']]);
});

test('a summary by a list can still be narrowed to one of its items', () => {
  const summary = countWhere(frameOf([['A', 'B'], ['A'], ['A', 'B']]), {}, ['causes']);
  expect(toRows(where(summary, { causes: ['B'] }), 'count')).toEqual([{ causes: 'A B', count: 2 }]);
});

test('joinLists gives what a Set of each row would', () => {
  const values = [null, ...Array.from({ length: 300 }, (_, id) => `C${id}`)];
  const id = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 300 }));
  const parts = fc.array(fc.array(id, { maxLength: 3 }), { minLength: 8, maxLength: 8 });
  const rows = fc.array(fc.tuple(fc.nat(3), fc.array(fc.nat(7), { maxLength: 4 })));
  const boundsOf = (arrays) => offsetsOf(Uint32Array.from(arrays, (array) => array.length));
  fc.assert(
    fc.property(parts, rows, (idsOfParts, table) => {
      const causes = joinLists({
        values,
        firsts: Uint32Array.from(table, ([first]) => first),
        bounds: boundsOf(table.map(([, own]) => own)),
        parts: Uint8Array.from(table.flatMap(([, own]) => own)),
        starts: boundsOf(idsOfParts),
        ids: Uint32Array.from(idsOfParts.flat()),
      });
      const plainly = table.map(([first, own]) =>
        [first, ...own.flatMap((part) => idsOfParts[part])].map((at) => values[at]),
      );
      const expected = listOf(plainly);
      expect([causes.values, [...causes.items], [...causes.offsets]]).toEqual([
        expected.values,
        [...expected.items],
        [...expected.offsets],
      ]);
    }),
    options,
  );
});
