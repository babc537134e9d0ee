import { Invalid } from '@vitalstream/errors';
import { scanError, TooManyGroups } from './merge';

test('too many groups are known as such after the way from a thread, and no other error is', () => {
  const plan = { filters: [], keys: {}, maxGroups: 7 };
  const other = new Invalid('The question took too long.');
  expect(scanError(plan, new Invalid(new TooManyGroups(7).message))).toBeInstanceOf(TooManyGroups);
  expect(scanError(plan, other)).toBe(other);
});
