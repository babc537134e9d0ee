import { fitTable, wrap } from './fit-table';

const number = (width) => ({ width, unbreakable: width });
const text = (width) => ({ width, unbreakable: 0 });

it('leaves a table that fits as it is', () => {
  expect(fitTable([number(4), text(30)], 1, 80)).toEqual([
    [
      { at: 0, width: 4 },
      { at: 1, width: 30 },
    ],
  ]);
});

it('narrows text, and never a number', () => {
  expect(fitTable([text(70), number(20)], 1, 60)).toEqual([
    [
      { at: 0, width: 33 },
      { at: 1, width: 20 },
    ],
  ]);
});

it('repeats the keys in each panel of a table of many numbers', () => {
  const panels = fitTable([number(4), number(12), number(12), number(12)], 1, 40);
  expect(panels.map((panel) => panel.map(({ at }) => at))).toEqual([
    [0, 1, 2],
    [0, 3],
  ]);
});

it('wraps text without losing any', () => {
  expect(wrap('Malignant neoplasm of lung', 12)).toBe('Malignant\nneoplasm of\nlung');
  expect(wrap('abcdefghij kl', 4)).toBe('abcd\nefgh\nij\nkl');
});
