import { distinct } from '@vitalstream/columns';
import type { Input } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { DAY_MS } from '@vitalstream/values';
import { countedRows } from '../../common/rows';
import { SHOOTING_COLUMNS } from '../shootings';
import { keptValues, spanOf, victimAnalysis, VICTIMS } from './common';

/** A whole year's first and last victims need not die on its first and last day. */
const SLACK_DAYS = 7;

/** The share of a year that lies within the loaded dates. A year from a file without dates is taken to be whole. */
function coveredShare(year: number, span: ReturnType<typeof spanOf>): number {
  const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
  const gaps = [
    span?.first.startsWith(String(year)) ? Date.parse(span.first) - start : 0,
    span?.last.startsWith(String(year)) ? end - Date.parse(span.last) - DAY_MS : 0,
  ];
  return 1 - sum(gaps.filter((gap) => gap > SLACK_DAYS * DAY_MS)) / (end - start);
}

/** How many years the selected victims died in: the selected years in which anybody is recorded, a partial one in part. */
export function yearsCovered(input: Input): number {
  const shootings = input.tables.frame('shootings');
  const span = spanOf(shootings);
  const isPlausible = (year: number) => !SHOOTING_COLUMNS.date.implausible?.test(`${year}-01-01`);
  const years = keptValues(input, 'year', distinct(shootings, 'year')).filter((year) => typeof year === 'number');
  return sum(years.filter(isPlausible).map((year) => coveredShare(year, span)));
}

export const victimsByYear = victimAnalysis({
  id: 'victims-by-year',
  title: 'Victims by year',
  subject: 'Victims of fatal police shootings by year',
  description: 'People killed in each calendar year. A caution names a year that the loaded files cover only in part.',
  columns: { year: SHOOTING_COLUMNS.year, victims: VICTIMS },
  charts: [{ kind: 'line', x: 'year', y: ['victims'] }],
  count: (victims) => ({ rows: countedRows(victims, ['year'], 'victims') }),
});
