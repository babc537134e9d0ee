import type { Column, Derivation, Table } from '@vitalstream/declarations';
import { amount, month, smallInteger, year } from '@vitalstream/kinds';
import { parseUngroupedNumber } from '@vitalstream/values';
import { exportLayout } from '../common/layouts';
import { countryOr } from './places';

const COLUMNS = {
  country: countryOr([
    ['KOS', 'Kosovo'],
    ['TRA', 'Transnistria'],
  ]),
  year: year({ required: true }),
  month: month({ strict: true, description: 'Missing where the country reports by week.' }),
  week: smallInteger('Week', {
    min: 1,
    max: 53,
    strict: true,
    description: 'Missing where the country reports by month.',
  }),
  deaths: amount('Deaths', { min: 0, strict: true, description: 'Some are estimates, with fractions.' }),
} satisfies Record<string, Column>;

/** `time` fills the column of the row's unit, and must then be there. */
const timeIn = (wanted: string, column: Column): Derivation => ({
  from: ['time', 'unit'],
  read: ([time = '', unit = '']) => (unit.toLowerCase() === wanted ? (column.parse(time, {}) ?? undefined) : null),
});

export const allCauseDeaths: Table = {
  name: 'all_cause_deaths',
  title: 'Deaths by month or week',
  source: 'World Mortality Dataset (Karlinsky and Kobak)',
  description: "Deaths of all causes by country and month or week, from Karlinsky and Kobak's World Mortality Dataset.",
  revision: 1,
  columns: COLUMNS,
  roles: { counts: 'deaths', count: 'deaths', country: 'country' },
  period: 'year',
  replaces: ['country', 'year'],
  layouts: [
    {
      id: 'world-mortality',
      title: "The World Mortality Dataset's world_mortality.csv",
      fields: {
        code: ['iso3c'],
        name: ['country_name'],
        year: ['year'],
        time: ['time'],
        unit: ['time_unit'],
        deaths: ['deaths'],
      },
      requires: [['code', 'name'], 'year', 'time', 'unit', 'deaths'],
      rowKey: ['code', 'name', 'year', 'unit', 'time'],
      columns: {
        country: { from: ['code', 'name'], read: ([code, name]) => COLUMNS.country.parse(code || name || '', {}) },
        month: timeIn('monthly', COLUMNS.month),
        week: timeIn('weekly', COLUMNS.week),
      },
      scope: {
        from: ['year', 'unit'],
        whySkipped([year = '', unit = '']) {
          if (parseUngroupedNumber(year) === 0) return 'it is of the year 0, which is no real year';
          return /^(?:monthly|weekly)$/i.test(unit) ? undefined : 'its unit is neither months nor weeks';
        },
      },
    },
    {
      ...exportLayout(COLUMNS, Object.keys(COLUMNS)),
      rowKey: ['country', 'year', 'month', 'week'],
      isCommonplace: true,
    },
  ],
};
