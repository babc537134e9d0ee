import type { Column, Roles } from '@vitalstream/declarations';
import { ageIntervals, agesIn, MONTH_NAMES } from '@vitalstream/kinds';

/** The spans that publishers use and that a spreadsheet takes for dates. */
const DATE_LIKE = ['1-4', '5-9', '5-14', '10-14'];
const MONTH = /[a-z]{3,}/gi;

/** The span behind `4-Jan`, `Oct-14`, `5/9/2021` or `2014-10-01`, if only one can be. */
function spanBehind(date: string): string | undefined {
  const monthOf = (name: string) =>
    MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase()));
  const parts = date
    .replace(MONTH, (name) => String(monthOf(name) + 1))
    .split(/[-/. ]+/)
    .map(Number);
  if (!/^[\da-z]+(?:[-/. ]+[\da-z]+){1,2}$/i.test(date) || (parts.length < 3 && !/[a-z]/i.test(date))) return undefined;
  const spans = DATE_LIKE.filter((span) =>
    span.split('-').every((age) => parts.some((part) => part % 2000 === Number(age))),
  );
  return spans.length === 1 ? spans[0] : undefined;
}

const STORED = ageIntervals('Age span', { description: 'The ages that the row stands for, ends included.' });

/** The column `age_span`, of tables whose files group ages in more than one way. */
export const AGE_SPAN: Column = {
  ...STORED,
  strict: true,
  parse(text, conventions) {
    const span = STORED.parse(text.replace(/[.,]0+$/, ''), conventions);
    return span === undefined ? spanBehind(text) : span;
  },
};

export const AGE_FROM_SPAN: Roles['age'] = [agesIn('age_span')];
