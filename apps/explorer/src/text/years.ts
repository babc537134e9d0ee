import { listAll, type Row } from './format';

const MAX_SPANS_NAMED = 3;

/** The ends of a filter's value, such as 25..44, 25-44, 85+ or 7. An open end is empty. */
export function rangeOf(value: string): [first: string, last: string] {
  const ends = /^(.*?)\.\.(.*)$/.exec(value) ?? /^(\d+)[-–](\d+)$/.exec(value) ?? /^(\d+)\+()$/.exec(value);
  return ends ? [ends[1], ends[2]] : [value, value];
}

/** Those of the years that a filter's values keep. */
export function yearsKept(years: readonly number[], values: readonly string[], exclude = false): number[] {
  const ranges = values.flatMap((value) => value.split(',')).map(rangeOf);
  const matches = (year: number) =>
    ranges.some(([first, last]) => year >= Number(first) && year <= Number(last || Infinity));
  return years.filter((year) => ranges.length === 0 || matches(year) !== exclude);
}

export const yearsIn = (rows: readonly Row[]): number[] =>
  [...new Set(rows.map((row) => row['year']))].filter((year) => typeof year === 'number').sort((a, b) => a - b);

/** "2010 to 2014 and 2019". Years with many gaps between them are given by their ends, and counted. */
export function describeYears(years: readonly number[]): string {
  const spans: number[][] = [];
  for (const year of [...new Set(years)].sort((a, b) => a - b)) {
    if (spans.at(-1)?.at(-1) === year - 1) spans[spans.length - 1].push(year);
    else spans.push([year]);
  }
  const all = spans.flat();
  if (spans.length > MAX_SPANS_NAMED) return `${all.length} years from ${all[0]} to ${all.at(-1)}`;
  return listAll(spans.map((span) => (span.length > 1 ? `${span[0]} to ${span.at(-1)}` : `${span[0]}`)));
}
