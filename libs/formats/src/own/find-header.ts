import type { Table } from '@vitalstream/declarations';
import { isMissing, parseDate, parseNumber } from '@vitalstream/values';

type Cells = readonly string[];

const SAMPLE_ROWS = 50;

/** The tables but for the stand-in that takes any header, which would take a title for one. */
export const withKnownHeaders = (tables: readonly Table[]) =>
  tables.filter(({ layouts }) => !layouts[0]?.claim?.anyHeader);

const filledIn = (cells: Cells) => cells.filter((cell) => cell.trim() !== '').length;
const isYear = (cell = '') => /^\s*(?:1[5-9]|20)\d\d\s*$/.test(cell);
const isFigure = (cell: string) =>
  (parseNumber(cell.trim()) ?? parseDate(cell.trim(), { dateOrder: 'dmy' }) ?? parseDate(cell.trim())) !== undefined;
const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? 0;

/** Ages or months across the columns rise step by step, as a row's figures hardly ever do. */
function isScale(figures: Cells): boolean {
  const numbers = figures.map((cell) => Number(cell.replace('+', '')));
  return (
    numbers.length > 2 && numbers.every((number, at) => at === 0 || [1, 4, 5, 10].includes(number - numbers[at - 1]))
  );
}

/** A row has figures, and values that come again below it. */
function isRow(cells: Cells, below: readonly Cells[]): boolean {
  const others = below.filter((row) => row.join() !== cells.join());
  const figures = cells.filter(
    (cell, place) => isFigure(cell) && !(isYear(cell) && !others.every((row) => isYear(row[place]))),
  );
  const repeated = cells.filter((cell, place) => !isMissing(cell.trim()) && others.some((row) => row[place] === cell));
  const hasFigures = figures.length * 5 > filledIn(cells) && !isScale(figures);
  return hasFigures || (cells.length > 1 && repeated.length * 2 >= filledIn(cells));
}

/** Which of a table's first lines is its header, when no heading is known. Undefined if rows come before any. */
export function placeOfHeader(lines: readonly Cells[]): number | undefined {
  const sample = lines.slice(-SAMPLE_ROWS);
  const usualWidth = median(sample.map(({ length }) => length));
  const usualFill = Math.max(...sample.map(filledIn));
  const isRowAt = (place: number) => isRow(lines[place], lines.slice(place + 1, place + 1 + SAMPLE_ROWS));
  for (const [place, cells] of lines.entries()) {
    const next = lines[place + 1] ?? [];
    const isSparse = filledIn(cells) * 2 <= usualFill;
    const isNarrow = cells.length < usualWidth;
    // A title is narrower than the table, or emptier. A header may be too, but then a row follows it.
    if (isSparse && (cells.length < usualWidth - 1 || filledIn(next) * 2 <= usualFill || !isRowAt(place + 1))) continue;
    if (isNarrow && filledIn(next) > filledIn(cells) && !isRowAt(place + 1)) continue;
    return isRowAt(place) || (isSparse && filledIn(cells) === 1 && cells[0].trim() !== '' && usualFill > 2)
      ? undefined
      : place;
  }
  return undefined;
}
