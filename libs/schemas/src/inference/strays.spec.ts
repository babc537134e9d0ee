import fc from 'fast-check';
import { load } from '../testing/load';

test('skips the units, the sum and the notes around a sheet, and no row, with or without a schema', async () => {
  const counts = fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 3, maxLength: 12 });
  const form = fc.record({ units: fc.boolean(), sum: fc.boolean(), note: fc.boolean(), stated: fc.boolean() });
  const property = fc.asyncProperty(counts, form, async (deaths, { units, sum, note, stated }) => {
    const strays = [
      units && ',people',
      sum && `,${deaths.reduce((a, b) => a + b)}`,
      note && 'Figures may still change,',
    ];
    const lines = ['Place,Deaths', strays[0], ...deaths.map((count, at) => `P${at},${count}`), ...strays.slice(1)];
    const schema = stated ? { vitalstream: { roles: { count: 'Deaths' } } } : undefined;
    const { rows, tally, notices } = await load(lines.filter(Boolean).join('\n'), { schema });
    expect(rows.map((row) => row.deaths)).toEqual(deaths);
    expect(tally.skipped).toBe(strays.filter(Boolean).length);
    expect(notices.includes('were skipped')).toBe(tally.skipped > 0);
  });
  await fc.assert(property, { seed: 17, numRuns: 40 });
});

test.each([
  ['a last row without a name, which is no sum', 'Place,Deaths\nA,1\nB,2\nC,4\n,8\n'],
  ['a named row that equals the sum', 'Place,Deaths\nA,1\nB,2\nC,4\nD,7\n'],
  ['a first row with a word', 'Place,Deaths\nA,pending\nB,2\nC,4\nD,9\n'],
  ['a last row without its figure', 'Place,Deaths\nSalt Lake City,1\nB,2\nC,4\nSan Luis Obispo,\n'],
])('keeps %s', async (_, text) => expect((await load(text)).rows).toHaveLength(4));

test('refuses a second table below the first', () =>
  expect(load('Place,Deaths\nA,3\nB,4\nD,7\n,\nCause,Share\nCancer,40\n')).rejects.toThrow(/second table/));
