import type { Cell, Spread } from '@vitalstream/declarations';
import { ageText } from '@vitalstream/kinds';
import { parseUngroupedNumber } from '@vitalstream/values';
import { range } from '../common/rows';

const ALL_AGES = 1;
const UNKNOWN_AGE = 26;

const odd = (first: number, last: number) => range(first, last).filter((column) => column % 2 === 1);

/** For each `Frmat`, the numbers of the columns that it uses. Each runs up to the next, and the last is open. */
export const AGE_FORMATS = [
  range(2, 25),
  range(2, 23),
  [2, 3, ...range(7, 23)],
  range(2, 21),
  [2, 3, ...range(7, 21)],
  [2, 3, ...range(7, 20)],
  [2, 3, ...range(7, 19)],
  [2, 3, ...odd(7, 21)],
  [2, 3, ...odd(7, 19)],
  [],
];

/** Columns 2 to 6 are the ages 0 to 4, and the others start every five years. */
export const firstAgeOf = (column: number) => (column <= 7 ? column - 2 : 5 * (column - 6));

/** The fields of the ages, such as Deaths1 to Deaths26. */
export const ageFields = (prefix: string) => range(ALL_AGES, UNKNOWN_AGE).map((column) => `${prefix}${column}`);

function cellsOf(prefix: string, columns: readonly number[]): Cell[] {
  if (columns.length === 0) return [[`${prefix}${ALL_AGES}`, null]];
  const cells = columns.map((column, at): Cell => {
    const next = columns.at(at + 1);
    return [`${prefix}${column}`, ageText([firstAgeOf(column), next ? firstAgeOf(next) - 1 : Infinity])];
  });
  return [...cells, [`${prefix}${UNKNOWN_AGE}`, null]];
}

/** Spreads a row's ages as its `Frmat` says, which a spreadsheet saves without the leading zero. */
export function spreadOfAges(prefix: string, number: string, omitsZero: Spread['omitsZero']): Spread {
  const cellsByFormat = AGE_FORMATS.map((columns) => cellsOf(prefix, columns));
  return {
    number,
    by: 'age_span',
    from: ['Frmat'],
    cells: ([format = '']) => cellsByFormat[parseUngroupedNumber(format) ?? -1],
    total: `${prefix}${ALL_AGES}`,
    omitsZero,
  };
}
