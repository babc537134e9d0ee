import type { ExcessParameters } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import type { Period } from '@vitalstream/statistics';

export type Unit = 'month' | 'week';

/** The periods whose deaths are set against a baseline, and the years that it is fitted on. */
export interface Window {
  unit: Unit;
  from: Period;
  /** Without it, the window runs to the last period that is loaded. */
  to?: Period;
  baseline: number[];
  per: 'period' | 'year' | 'total';
}

export const PANDEMIC = [2020, 2021, 2022];
const BEFORE_THE_PANDEMIC = 2015;
const BASELINE_YEARS = 5;
const LONGEST_BASELINE = 200;

export const numbersFrom = (first: number, length: number) => Array.from({ length }, (_, at) => first + at);

export const periodText = (unit: Unit, { year, part }: Period) =>
  `${year}-${unit === 'week' ? 'W' : ''}${String(part).padStart(2, '0')}`;

export const comparePeriods = (a: Period, b: Period) => a.year - b.year || a.part - b.part;

function readPeriod(name: string, text: string | undefined): Period & { unit: Unit } {
  const [, year, week, part] = /^(\d{4})-(w?)(\d\d?)$/i.exec(text ?? '') ?? [];
  if (Number(part) >= 1 && Number(part) <= (week ? 53 : 12))
    return { unit: week ? 'week' : 'month', year: Number(year), part: Number(part) };
  const problem = text === undefined ? 'is needed' : `cannot be "${text}"`;
  throw new Invalid(`Parameter ${name} ${problem}: expected a month such as 2020-03, or a week such as 2020-W10.`);
}

function readBaseline(text: string): number[] {
  const years = text.split(',').flatMap((piece) => {
    const [, first, last = first] = /^(\d{4})(?:(?:\.\.|-)(\d{4}))?$/.exec(piece.trim()) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (length >= 1 && length <= LONGEST_BASELINE) return numbersFrom(Number(first), length);
    throw new Invalid(`Parameter baseline cannot be "${text}": expected years from low to high, such as 2015..2019.`);
  });
  return [...new Set(years)].sort((a, b) => a - b);
}

function usualBaseline(year: number): number[] {
  const before = numbersFrom(year - BASELINE_YEARS, BASELINE_YEARS);
  return before.some((each) => PANDEMIC.includes(each)) ? numbersFrom(BEFORE_THE_PANDEMIC, BASELINE_YEARS) : before;
}

export function readWindow({ from: first, to: last, baseline, per = 'period' }: ExcessParameters): Window {
  const from = readPeriod('from', first);
  const to = last === undefined ? undefined : readPeriod('to', last);
  if (to && (to.unit !== from.unit || comparePeriods(from, to) > 0))
    throw new Invalid(
      `Parameter to cannot be "${last}": expected a ${from.unit} from ${periodText(from.unit, from)} on.`,
    );
  return {
    unit: from.unit,
    from,
    to,
    per,
    baseline: baseline === undefined ? usualBaseline(from.year) : readBaseline(baseline),
  };
}

export const isInWindow = ({ from, to }: Window, period: Period) =>
  comparePeriods(from, period) <= 0 && (!to || comparePeriods(period, to) <= 0);
