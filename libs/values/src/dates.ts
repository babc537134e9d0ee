import type { Conventions, DateOrder } from './conventions';

const MAX_LENGTH = 80;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const CLOCK = String.raw`(?:(?:t|,?\s+(?:at\s+)?|:)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?| \d\d\.\d\d\.\d\d\.\d+)\s?(?:[ap]\.?m\.?)?`;
const ZONE = String.raw`(?:z|utc|msk|[a-z]{1,4}t|[a-z]+/[a-z_/]+)?\s?(?:[-+]\d\d?(?::?\d\d)?)?(?:\s?[([][a-z_/ ]+[)\]])?`;
// The day is the one that is written, whatever the zone. Java and Unix put the year after the time.
const TIME = new RegExp(String.raw`${CLOCK}\s?${ZONE}(?=(?: \d{4})?$)`);
const NUMERIC = /^(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{1,4})\.?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:t\d{4,6}z?)?$/;
const DAY_MONTH_YEAR = /^(\d{1,4})(?:st|nd|rd|th)?[-/. ]*(?:of )?([a-z]{3,9})[-/., ]*(\d{1,4})$/;
const MONTH_DAY_YEAR = /^([a-z]{3,9})[-/. ]*(\d{1,2})(?:st|nd|rd|th)?[-/., ]+(\d{2,4})$/;
// Five digits reach from 1927 to 2173. Fewer would make a date of any year or age.
const SERIAL = /^([1-9]\d{4})(?:[.,]\d+)?$/;
const SERIAL_OF_1970 = 25_569;
export const DAY_MS = 86_400_000;
/** As POSIX has it, a two-digit year from this one on is in the 1900s. */
const PIVOT_YEAR = 69;

function isoDate(year: string, month: string, day: string): string | undefined {
  if (!/^(?:[1-9]\d)?\d\d$/.test(year) || month.length > 2 || day.length > 2) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < PIVOT_YEAR ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

const monthOf = (name: string) => String(MONTHS.findIndex((month) => month.startsWith(name)) + 1);

function fromNumbers(first: string, second: string, third: string, order?: DateOrder): string | undefined {
  if (first.length === 4 || order === 'ymd') return isoDate(first, second, third);
  const dayFirst = isoDate(third, second, first);
  const monthFirst = isoDate(third, first, second);
  if (order) return order === 'dmy' ? dayFirst : monthFirst;
  return dayFirst && monthFirst && dayFirst !== monthFirst ? undefined : (dayFirst ?? monthFirst);
}

/** Reads a date as ISO text. Without a `dateOrder`, one that could be day- or month-first is unusable. */
export function parseDate(text: string, { dateOrder }: Conventions = {}): string | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const date = text.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(TIME, '');
  let parts;
  if ((parts = NUMERIC.exec(date))) return fromNumbers(parts[1], parts[3], parts[4], dateOrder);
  if ((parts = COMPACT.exec(date))) return isoDate(parts[1], parts[2], parts[3]);
  if ((parts = MONTH_DAY_YEAR.exec(date))) return isoDate(parts[3], monthOf(parts[1]), parts[2]);
  if ((parts = DAY_MONTH_YEAR.exec(date))) {
    const [, first, month, last] = parts;
    return first.length === 4 ? isoDate(first, monthOf(month), last) : isoDate(last, monthOf(month), first);
  }
  if ((parts = SERIAL.exec(date))) return dateOfSerial(Number(parts[1]));
  return undefined;
}

/** The ISO date of a spreadsheet's count of days, in the system that starts in 1900. */
export function dateOfSerial(days: number): string {
  return new Date((Math.floor(days) - SERIAL_OF_1970) * DAY_MS).toISOString().slice(0, 10);
}

export const serialOfDate = (date: string): number => Date.parse(date) / DAY_MS + SERIAL_OF_1970;
