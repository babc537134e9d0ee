import type { AgeInterval, AgeSource, Column } from '@vitalstream/declarations';
import { text } from '../kinds';

const SPAN = /^(\d{1,3})(?: ?[-–] ?(\d{1,3})|(\+))?(?: years?)?$/;
const OLDEST = 135;

/** With its unit, as a spreadsheet takes a bare 1-4 for a date. */
export function ageSpan(first: number, last = first): string {
  if (last === Infinity) return `${first}+ years`;
  return last > first ? `${first}-${last} years` : `${first} ${first === 1 ? 'year' : 'years'}`;
}

function intervalOf(span: string): AgeInterval | null {
  const [, first, last = first, isOpen] = SPAN.exec(span) ?? [];
  if (first === undefined || Number(last) < Number(first) || Number(last) > OLDEST) return null;
  return [Number(first), isOpen ? Infinity : Number(last)];
}

/** The column `age_span`, of tables whose publishers group ages in more than one way. */
export const AGE_SPAN: Column = text('Age span', {
  description: 'The ages that the row stands for, ends included.',
  expects: 'an age or a span of ages, such as 37, 1-4 or 85+',
  clean(span) {
    const interval = intervalOf(span);
    return interval ? ageSpan(...interval) : undefined;
  },
  compare(a, b) {
    const [one, other] = [a, b].map((span) => intervalOf(String(span)) ?? [0, 0]);
    return one[0] - other[0] || Math.sign(one[1] - other[1]) || 0;
  },
});

export const AGE_FROM_SPAN: readonly AgeSource[] = [
  { column: 'age_span', interval: (span) => intervalOf(String(span)) },
];
