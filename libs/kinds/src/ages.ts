import type { Value } from '@vitalstream/columns';
import type { AgeInterval, AgeSource, Column } from '@vitalstream/declarations';
import { isMissing } from '@vitalstream/values';

const STORED = /^(\d{1,3})(?:(\+|\.\.)|(?:-|–|\.\.)(\d{1,3}))?$/;

/** An interval as tables store it: `37`, `25-34` or `85+`. */
export function ageText([first, last]: AgeInterval): string {
  if (last === Infinity) return `${first}+`;
  return first === last ? String(first) : `${first}-${last}`;
}

/** Reads what `ageText` writes, and `25..34` and `85..` too. */
export function ageIntervalOf(value: Value): AgeInterval | null {
  if (typeof value === 'number') return [Math.floor(value), Math.floor(value)];
  const [, first, open, last = first] = STORED.exec(String(value)) ?? [];
  if (first === undefined || Number(first) > Number(last)) return null;
  return [Number(first), open ? Infinity : Number(last)];
}

export function ageLabel([first, last]: AgeInterval): string {
  if (last === Infinity) return first === 0 ? 'All ages' : `${first} years and over`;
  if (last === 0) return 'Under 1 year';
  return `${ageText([first, last])} year${last === 1 ? '' : 's'}`;
}

function compareAges(a: Value, b: Value): number {
  const [one, other] = [ageIntervalOf(a) ?? [0, 0], ageIntervalOf(b) ?? [0, 0]];
  return one[0] - other[0] || Math.sign(one[1] - other[1]) || 0;
}

/** A column of intervals of age, in the form of `ageText`. `agesIn` makes it a table's age. */
export function ageIntervals(title: string, options: Partial<Column> = {}): Column {
  return {
    title,
    type: 'text',
    expects: 'an age or an interval of ages, such as 37, 25-34 or 85+',
    parse(text) {
      if (isMissing(text)) return null;
      const interval = ageIntervalOf(text);
      return interval ? ageText(interval) : undefined;
    },
    compare: compareAges,
    ...options,
  };
}

/** For `roles.age`: a column of whole years, or of `ageIntervals`. */
export const agesIn = (column: string): AgeSource => ({ column, interval: ageIntervalOf });
