import fc from 'fast-check';
import { foldLoads, loadsIn, loadsOfContent, loadsOfFile } from './load-lists';

const load = fc.record({
  table: fc.constantFrom('a', 'b'),
  file: fc.constantFrom('x', 'y'),
  content: fc.constantFrom('1', '2'),
});

test('lists that branch off each other each give their own loads, in whatever order they are asked', () => {
  const change = fc.record({
    from: fc.nat(),
    keep: fc.constantFrom(0, 1, 2, Infinity, Infinity),
    added: fc.array(load, { maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(change, { maxLength: 20, size: 'max' }), (changes) => {
      const lists = [[]];
      for (const { from, keep, added } of changes) {
        const before = lists[from % lists.length];
        const after = [...before.slice(0, keep), ...added];
        lists.push(after);
        for (const list of [after, before, after]) {
          expect(loadsIn(list, 'a')).toEqual(list.filter(({ table }) => table === 'a'));
          expect(loadsOfFile(list, 'x')).toEqual(list.filter(({ file }) => file === 'x'));
          expect(loadsOfContent(list, '2')).toEqual(list.filter(({ content }) => content === '2'));
        }
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a fold looks only at the loads that a list adds to the one before', () => {
  const add = jest.fn();
  const fold = foldLoads(() => ({}), add);
  const [first, second, third] = [{ file: 'a' }, { file: 'b' }, { file: 'c' }];
  fold([first, second]);
  fold([first, second, third]);
  expect(add.mock.calls.map(([, { file }]) => file)).toEqual(['a', 'b', 'c']);
});
