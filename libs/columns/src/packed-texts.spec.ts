import fc from 'fast-check';
import { concat, decodeFrame, decodePackedFrame, encodeFrame, PackedVector, slice, take, trim, vectorOf } from '.';
import { joinValues, mergeTexts, PackedTexts } from './packed-texts';

const options = { seed: 1, numRuns: 50 };
/** Few letters, so that texts repeat, share their starts, and differ only past 8 or 16 bytes. */
const text = fc
  .tuple(fc.nat(20), fc.stringMatching(/^[ab\\"]{1,4}$/))
  .map(([padding, end]) => 'x'.repeat(padding) + end);
const value = fc.option(text, { freq: 40 });
const many = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 200, size: 'max' });

const encoded = (values) => encodeFrame({ length: values.length, columns: { id: vectorOf(values) } });

test('merged texts are numbered as a Set numbers them', () => {
  fc.assert(
    fc.property(fc.array(many(value, 1), { minLength: 1, maxLength: 4 }), (lists) => {
      const parts = lists.map((list) => [...new Set(list)]);
      const { values, codes } = mergeTexts(parts.map((part) => PackedTexts.from(joinValues(part))));
      expect(values).toEqual([...new Set(parts.flat())]);
      expect([...codes]).toEqual(parts.flat().map((each) => values.indexOf(each)));
    }),
    options,
  );
});

test('packed frames are cut and joined into the same bytes as frames of strings', () => {
  const odd = fc.constantFrom([], [], [], ['é'], ['a|b'], [''], [7]);
  const column = fc.tuple(many(value), odd).map((parts) => parts.flat());
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 3 }), (columns) => {
      const work = (decode) => {
        const frames = columns.map((values) => decode(encoded(values)));
        const [first] = frames;
        const backwards = Uint32Array.from({ length: first.length }, (_, row) => first.length - 1 - row);
        const cuts = [0, first.length >> 2, first.length].map((start) => slice(first, start, first.length));
        return [concat(frames), trim(take(first, backwards)), ...cuts.map(trim)].map(encodeFrame);
      };
      expect(work(decodePackedFrame)).toEqual(work(decodeFrame));
    }),
    options,
  );
});

test('a large dictionary stays packed while its rows are cut', () => {
  const frame = decodePackedFrame(encoded(Array.from({ length: 100 }, (_, at) => `P${at}`)));
  const { id } = trim(slice(frame, 98, 100)).columns;
  expect(id).toBeInstanceOf(PackedVector);
  expect((id as PackedVector).values).toEqual(['P98', 'P99']);
});
