import { concat } from './combine';
import { fromRows, toRows } from './frame';

test('a column that one frame lacks is missing in its rows, even if every object seems to have its name', () => {
  const joined = concat([fromRows([{ constructor: 'a' }], ['constructor']), fromRows([{ year: 2020 }], ['year'])]);
  expect(toRows(joined)).toEqual([
    { constructor: 'a', year: null },
    { constructor: null, year: 2020 },
  ]);
});
