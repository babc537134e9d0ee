import { remarksOn } from './print';

test.each([
  [1, '1 row skipped: it is blank.'],
  [null, 'A suppressed number of rows skipped: it is blank.'],
])('a count of %s skipped rows is said in words', (count, remark) => {
  expect(remarksOn({ status: 'loaded', warnings: [], skips: [{ reason: 'it is blank', count }] })).toEqual([remark]);
});
