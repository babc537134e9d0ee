import { type Row, select } from '@vitalstream/columns';
import type { Analysis, Chart, Input } from '@vitalstream/declarations';
import { crudeRate } from '@vitalstream/statistics';
import { pick } from '../../common/parameters';
import { countedRows } from '../../common/rows';
import { count, decimal } from '../../kinds';
import { victimsInCities } from '../cities';
import { placeIn } from '../place-of';
import { PLACE_FIGURES } from '../places';
import { POPULATION_BY_RACE, populationByState } from '../population';
import { SHOOTING_COLUMNS } from '../shootings';
import {
  emptyYearsOf,
  keptValues,
  missingRaceCautions,
  spanOf,
  totalVictims,
  victimAnalysis,
  VICTIMS,
  victimsOfRace,
} from './common';
import { yearsCovered } from './years';

const MILLION = 1_000_000;
const perMillion = (title: string) => decimal(title, { unit: 'per million' });

const RATE_COLUMNS = {
  victims: VICTIMS,
  population: count('Population'),
  per_million: perMillion('Victims per million'),
  lower: perMillion('Lower bound'),
  upper: perMillion('Upper bound'),
  per_million_per_year: decimal('Victims per million per year', { unit: 'per million a year' }),
};

const rateBars = (x: string): Chart => ({
  kind: 'bar',
  x,
  y: ['per_million'],
  intervals: { per_million: ['lower', 'upper'] },
});

const NO_RATE = { population: null, per_million: null, lower: null, upper: null, per_million_per_year: null };

/** What the rates of one answer share. `traits` are the columns by which its population is not divided. */
function ratesFor(input: Input, traits: readonly ('state' | 'race' | 'gender')[]) {
  const narrowing = traits.filter((name) => {
    const values = [...(SHOOTING_COLUMNS[name].choices ?? []), null];
    return keptValues(input, name, values).length < values.length;
  });
  const years = yearsCovered(input);
  const selected = input.filter(select(input.tables.frame('shootings'), ['date', 'year']));
  const [span, gaps] = [spanOf(selected), emptyYearsOf(selected)];
  const without = gaps.length > 0 ? `, without ${gaps.join(', ')}` : '';
  return {
    rateOf(victims: number, population: number | undefined) {
      if (!population || narrowing.length > 0) return NO_RATE;
      const { value, lower, upper } = crudeRate(victims, population, MILLION);
      return { population, per_million: value, lower, upper, per_million_per_year: years > 0 ? value / years : null };
    },
    period: `Rates per million are for the whole selected period${span ? ` (${span.first} to ${span.last}${without})` : ''}, not for a year.`,
    cautions: narrowing.map(
      (name) =>
        `Rates are withheld: the filter on ${name} narrows the victims, but there is no population by ${name} to divide them by.`,
    ),
  };
}

const populationNote = ({ tables }: Input) =>
  tables.has('state_population')
    ? 'Populations are the loaded ones, and those of July 2015 for any other state.'
    : 'Populations are those of July 2015.';

export const RATES: Analysis[] = [
  victimAnalysis({
    id: 'victims-per-capita',
    title: 'Victims per million, by state',
    subject: 'Victims of fatal police shootings per million people by state',
    description:
      "People killed in the selected period per million of a state's people, with an exact Poisson 95% interval.",
    uses: ['state_population'],
    columns: { state: SHOOTING_COLUMNS.state, ...RATE_COLUMNS },
    ranking: { by: 'per_million' },
    charts: [{ kind: 'map', map: 'us-states', x: 'state', y: ['per_million'] }, rateBars('state')],
    count(victims, input) {
      const populations = input.tables.once(populationByState);
      const { rateOf, period, cautions } = ratesFor(input, ['race', 'gender']);
      return {
        rows: countedRows(victims, ['state'], 'victims').map((row) => ({
          ...row,
          ...rateOf(Number(row.victims), populations.get(row.state)),
        })),
        notes: [period, populationNote(input)],
        cautions,
      };
    },
  }),
  victimAnalysis({
    id: 'rate-by-race',
    title: 'Victims per million, by race',
    subject: 'Victims of fatal police shootings per million people by race',
    description:
      'People killed in the selected period per million Americans of their race in 2015, with an exact Poisson 95% ' +
      'interval, and as a multiple of the rate for white people.',
    columns: { race: SHOOTING_COLUMNS.race, ...RATE_COLUMNS, ratio_to_white: decimal('Ratio to the white rate') },
    ranking: { by: 'per_million' },
    charts: [rateBars('race')],
    count(victims, input) {
      const { rateOf, period, cautions } = ratesFor(input, ['state', 'gender']);
      const white = rateOf(victimsOfRace(input, 'W').length, POPULATION_BY_RACE.get('W')).per_million;
      const rows = countedRows(victims, ['race'], 'victims').map((row) => ({
        ...row,
        ...rateOf(Number(row.victims), POPULATION_BY_RACE.get(row.race)),
      }));
      return {
        rows: rows.map((row) => ({
          ...row,
          ratio_to_white: white && row.per_million ? Number(row.per_million) / Number(white) : null,
        })),
        notes: [period],
        cautions: [...cautions, ...missingRaceCautions(victims)],
      };
    },
  }),
  victimAnalysis({
    id: 'victims-by-city',
    title: 'Victims by city',
    subject: 'Victims of fatal police shootings by city',
    description:
      "People killed in each city, also per million of its state's people, beside the income and poverty of the " +
      'census place of that name. `summary.matched` counts the victims whose city is in `place_race`. Spellings of one ' +
      'city, such as St. Louis and St Louis, count under the commonest.',
    uses: ['place_race', 'place_income', 'place_poverty', 'state_population'],
    columns: {
      ...pick(SHOOTING_COLUMNS, ['state', 'city']),
      victims: VICTIMS,
      per_million_in_state: perMillion('Victims per million in the state'),
      ...pick(PLACE_FIGURES, ['median_income', 'poverty_rate']),
    },
    ranking: { by: 'victims' },
    charts: [
      { kind: 'bar', x: 'city', name: 'state', y: ['victims', 'per_million_in_state', 'median_income'], pick: true },
      { kind: 'scatter', title: 'Against income', x: 'median_income', y: ['victims'], name: 'city' },
    ],
    count(victims, input) {
      const { tables } = input;
      const populations = tables.once(populationByState);
      const { rateOf, period, cautions } = ratesFor(input, ['race', 'gender']);
      const rows = victimsInCities(victims, tables).map((row): Row => {
        return {
          ...row,
          per_million_in_state: rateOf(Number(row.victims), populations.get(row.state)).per_million,
          median_income: placeIn(tables, 'place_income', row.state, row.city)?.median_income ?? null,
          poverty_rate: placeIn(tables, 'place_poverty', row.state, row.city)?.poverty_rate ?? null,
        };
      });
      const matched = totalVictims(rows.filter(({ state, city }) => placeIn(tables, 'place_race', state, city)));
      return {
        rows,
        summary: { victims: victims.length, matched },
        notes: [
          "A rate divides a city's victims by its state's population, not by its own.",
          period,
          populationNote(input),
        ],
        cautions,
      };
    },
  }),
];
