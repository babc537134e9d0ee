import type { Row, Value } from '@vitalstream/columns';
import type { Layout, SourceRow, Table, Tables } from '@vitalstream/declarations';
import { type Conventions, isMissing } from '@vitalstream/values';
import { JULY_ESTIMATE, JULY_ESTIMATE_HEADERS, readFields } from '../common/census';
import { count } from '../kinds';
import { STATE, STATES } from './states';

/** The 2015 American Community Survey, with Hispanic people of any race as a group of their own. */
export const POPULATION_BY_RACE = new Map<Value, number>([
  ['W', 197_255_338],
  ['B', 38_786_353],
  ['H', 54_223_033],
  ['A', 16_052_801],
  ['N', 2_084_739],
]);

const COLUMNS = { state: { ...STATE, required: true }, population: count('Population', { min: 1 }) };
const STATE_LEVEL = 40;
const TOTAL = /^(?:total|u\.?s\.?a?|united states|northeast|midwest|south|west|.* (?:region|division))$/i;

const IS_TOTAL = 'it is a total for the country or a region';
const IS_PART = 'it is about a county or a city, not a state';

/** The workbook's years stand under "Population Estimate (as of July 1)". */
const UNDER_ESTIMATE = /^populationestimates?asofjuly1\d{4}$/;
const YEAR_ALONE = /^\d{4}$/;

function latestEstimate(row: SourceRow, years: RegExp, conventions: Conventions): Row | undefined {
  const { level, name = '' } = row.fields;
  const estimates = Object.keys(row.fields).filter((field) => years.test(field));
  // The workbook indents a state with a dot.
  const written = name.replace(/^\./, '');
  const state = STATE.parse(written, conventions);
  if (TOTAL.test(written) || (level && Number(level) < STATE_LEVEL)) return void row.skip(IS_TOTAL);
  if (level && Number(level) !== STATE_LEVEL) return void row.skip(IS_PART);
  if (!state && estimates.every((field) => !row.fields[field])) return void row.skip('it is a note');
  if (!state) return void row.reject('name', `expected ${STATE.expects}`);
  const [latest] = estimates.sort().slice(-1);
  const values = readFields(row, { [latest]: COLUMNS.population }, conventions);
  return values && { state, population: values[latest] };
}

const latestOf = (years: RegExp): Pick<Layout, 'morePattern' | 'reshape'> => ({
  morePattern: years,
  reshape: (rows, conventions) => rows.map((row) => latestEstimate(row, years, conventions)).filter((row) => !!row),
});

export const statePopulation: Table = {
  name: 'state_population',
  title: 'State populations',
  source: 'US Census Bureau',
  description: 'Populations to use in place of the built-in ones of 2015. Of a Census file, its latest July estimate.',
  revision: 2,
  columns: COLUMNS,
  key: ['state'],
  isPopulation: true,
  layouts: [
    {
      id: 'census',
      title: "The Census Bureau's NST-EST…-alldata.csv",
      fields: { level: ['SUMLEV'], name: ['NAME'], estimate: JULY_ESTIMATE_HEADERS },
      requires: ['name', 'estimate'],
      rowKey: ['level', 'name'],
      ...latestOf(JULY_ESTIMATE),
    },
    {
      id: 'census-workbook',
      title: "The Census Bureau's workbook nst-est…xlsx",
      fields: { name: ['Geographic Area'] },
      requires: ['name'],
      requiresMore: 'years under "Population Estimate (as of July 1)"',
      ...latestOf(UNDER_ESTIMATE),
    },
    {
      id: 'census-workbook-tidied',
      title: 'That workbook with a header of one line',
      fields: { name: ['Geographic Area', 'State'], base: ['Estimates Base'] },
      requires: ['name', 'base'],
      requiresMore: 'a column for each year',
      ...latestOf(YEAR_ALONE),
    },
    {
      id: 'list',
      title: "A state and a population, as in Vitalstream's export",
      fields: {
        state: ['state', 'Geographic Area', 'state name', 'state code'],
        population: ['population', 'pop', 'total population'],
        part: ['county', 'city', 'place'],
      },
      requires: ['state', 'population'],
      scope: {
        from: ['state', 'part'],
        whySkipped: ([state = '', part = '']) => (TOTAL.test(state) ? IS_TOTAL : isMissing(part) ? undefined : IS_PART),
      },
    },
  ],
};

/** For `Tables.once`. */
export function populationByState(tables: Tables): Map<Value, number | undefined> {
  const loaded = tables.rows('state_population').filter(({ population }) => population !== null);
  return new Map([
    ...STATES.map(([state, , population]) => [state, population] as const),
    ...loaded.map(({ state, population }) => [state, Number(population)] as const),
  ]);
}
