import fc from 'fast-check';
import { readRecords } from './read-records';
import { delimited, fixed } from './testing/read';

const SEEDED = { seed: 1, numRuns: 200 };
const PLACES = [0, 1, 2, 3, 4, 5];
const SLOTS = PLACES.length;

const slot = fc.oneof(fc.constant(''), fc.constantFrom('I10', 'T404', 'X', 'C34'));
const rows = (value) => fc.array(fc.array(value, { minLength: SLOTS, maxLength: SLOTS }), { maxLength: 40 });
const wanted = fc.oneof(fc.subarray(PLACES, { minLength: 1 }), fc.shuffledSubarray(PLACES, { minLength: 1 }));

function listsIn(text, dialect, slots) {
  const { length, fields } = readRecords(Buffer.from(text), dialect, [{ slots }]);
  const [{ texts, codes, offsets }] = fields;
  return Array.from({ length }, (_, row) =>
    Array.from(codes.subarray(offsets[row], offsets[row + 1]), (code) => texts[code].trimEnd()),
  );
}

const filled = (table, places) => table.map((row) => places.map((at) => row[at]).filter(Boolean));

test('the filled slots of delimited rows are read, also after a gap, in quotes, and in unusual records', () => {
  const value = fc.oneof(slot, fc.constant('a long text, with a comma'));
  const start = fc.constantFrom('id', ' "padded" ');
  fc.assert(
    fc.property(rows(value), wanted, fc.boolean(), start, (table, places, quoteAll, first) => {
      const written = (text) => (quoteAll || text.includes(',') ? `"${text}"` : text);
      const text = table.map((row) => `${first},${row.map(written).join()}\n`).join('');
      const slots = places.map((at) => ({ index: at + 1 }));
      expect(listsIn(text, delimited([...'abcdefg']), slots)).toEqual(filled(table, places));
    }),
    SEEDED,
  );
});

test('the filled slots of fixed-width lines are read, also where a line ends early', () => {
  fc.assert(
    fc.property(rows(slot), wanted, fc.constantFrom('', ' ', 'tail'), (table, places, tail) => {
      const line = (row) => `id${row.map((text) => text.padEnd(5)).join('')}${tail}`;
      const text = table.map((row) => `${tail ? line(row) : line(row).trimEnd()}\n`).join('');
      const slots = places.map((at) => ({ start: 2 + 5 * at, end: 6 + 5 * at }));
      expect(listsIn(text, fixed(2), slots)).toEqual(filled(table, places));
    }),
    SEEDED,
  );
});
