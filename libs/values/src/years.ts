import { DATE_ORDERS } from './conventions';
import { parseDate, serialOfDate } from './dates';

/** pandas takes the number 2010 for so many nanoseconds after the start of 1970. */
const NANOSECONDS = /^1970-01-01[ T]00:00:00\.00000(\d{4})Z?$/;
/** A spreadsheet takes the number 2010 for so many days after the start of 1900, which is a day of this year. */
const YEAR_OF_SMALL_SERIALS = 1905;
const HAS_FULL_YEAR = /(?<!\d)\d{4}(?!\d)|^\d{8}$/;

/** The year that was saved as a date, such as 2010-01-01 or 31/12/2010. It needs no order of day and month. */
export function parseYearOfDate(text: string): number | undefined {
  const nanoseconds = NANOSECONDS.exec(text);
  if (nanoseconds) return Number(nanoseconds[1]);
  const readings = DATE_ORDERS.flatMap((dateOrder) => parseDate(text, { dateOrder }) ?? []);
  // A serial number or 1/1/10 could be many things, and is a year only if it is that year's first or last day.
  const dates = HAS_FULL_YEAR.test(text) ? readings : readings.filter((date) => /-(?:01-01|12-31)$/.test(date));
  const years = new Set(
    dates.map((date) => {
      const year = parseInt(date);
      return year === YEAR_OF_SMALL_SERIALS && !date.endsWith('-01-01') ? serialOfDate(date) : year;
    }),
  );
  return years.size === 1 ? [...years][0] : undefined;
}
