import type { AgeInterval } from '@vitalstream/declarations';
import { MONTH_NAMES } from '@vitalstream/kinds';
import { OLDEST_AGE } from '@vitalstream/values';

const NUMBER = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const YEARS = /(?<![a-z])(?:years?|yrs?|y|anos?|ans?|jahre?|old|of age|age[sd]?)(?![a-z])\.?/g;
const PER_YEAR: [unit: RegExp, perYear: number][] = [
  [/(?<![a-z])(?:months?|mos?|mes(?:es)?)\b\.?/g, 12],
  [/(?<![a-z])(?:weeks?|wks?)\b\.?/g, 52.18],
  [/(?<![a-z])(?:days?|dias?)\b\.?/g, 365],
  [/(?<![a-z])(?:hours?|hrs?|minutes?|mins?)\b\.?/g, Infinity],
];

/** "Over 84" and "over 85" both start a group at 85. */
const above = (age: number) => (age % 5 === 0 ? age : age + 1);
/** The last whole number below a bound. */
const below = (bound: number) => Math.ceil(bound) - 1;

const FORMS: [form: string, interval: (a: number, b: number) => AgeInterval][] = [
  [NUMBER, (age) => [age, age]],
  [`${NUMBER} ?(?:[-–—]|\\.\\.|to|through|a|bis| ) ?${NUMBER}`, (first, last) => [first, last]],
  [`${NUMBER} ?(?:[-–]|to) ?(?:<|under) ?${NUMBER}`, (first, bound) => [first, below(bound)]],
  [`(?:<|under|less than|below|lt|menor(?:es)? de) ?${NUMBER}`, (bound) => [0, below(bound)]],
  [`(?:<=|≤|up to|\\.\\.) ?${NUMBER}`, (last) => [0, last]],
  [`${NUMBER} ?(?:and|or|&) (?:under|younger|less)`, (last) => [0, last]],
  [
    `${NUMBER} ?(?:\\+|\\.\\.|plus|(?:and|or|&|y|e|ou) ?(?:over|older|above|up|more|mas|mais|plus))`,
    (first) => [first, Infinity],
  ],
  [`(?:>=|≥|ge) ?${NUMBER}`, (first) => [first, Infinity]],
  [`(?:>|over|above|older than) ?${NUMBER}`, (bound) => [above(bound), Infinity]],
  // As R's cut and pandas write them.
  [String.raw`\[(\d+), ?(\d+|inf)\)`, (first, bound) => [first, bound - 1]],
  [String.raw`\((-1|\d+), ?(\d+|inf)\]`, (bound, last) => [bound + 1, last]],
  [String.raw`\[(\d+), ?(\d+|inf)\]`, (first, last) => [first, last]],
];
const PATTERNS = FORMS.map(([form, interval]) => [new RegExp(`^${form}$`), interval] as const);

const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3).toLowerCase());

/** A spreadsheet takes 1-4 and 10-14 for dates, and saves them as 4-Jan and Oct-14. */
function unmangled(text: string): string {
  const [, day, month, year] = /^(?:(\d\d?)-)?([a-z]{3})(?:-(\d\d))?$/.exec(text) ?? [];
  if (!MONTHS.includes(month) || !day === !year) return text;
  return [MONTHS.indexOf(month) + 1, Number(day ?? year)].sort((a, b) => a - b).join('-');
}

/** Reads an age or a group as people write them: `37`, `25-34 years`, `85+`, `< 1`, `3 months`. */
export function writtenAge(written: string): AgeInterval | undefined {
  const plain = unmangled(written.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()).replaceAll('_', ' ');
  const [unit = YEARS, perYear = 1] = PER_YEAR.find(([unit]) => plain.search(unit) >= 0) ?? [];
  // The Spanish "y" of "80 y más" is no unit.
  const text = plain.replace(' y mas', '+').replace(unit, ' ').replace(/\s+/g, ' ').trim();
  for (const [pattern, interval] of PATTERNS) {
    const [whole, a, b] = pattern.exec(text) ?? [];
    if (!whole) continue;
    const numberOf = (digits = '') => (digits === 'inf' ? Infinity : Number(digits.replace(',', '.')));
    const [first, last] = interval(numberOf(a), numberOf(b)).map((end) =>
      end === Infinity ? end : Math.floor(end / perYear),
    );
    return first <= last && first <= OLDEST_AGE ? [first, last] : undefined;
  }
  return undefined;
}
