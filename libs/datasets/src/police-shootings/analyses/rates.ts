import { type Row, where } from '@vitalstream/columns';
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
import { emptyYearsOf, missingRaceNotes, spanOf, totalVictims, victimAnalysis, VICTIMS, victimsOfRace } from './common';

const MILLION = 1_000_000;
const perMillion = (title: string) => decimal(title, { unit: 'per million' });

const RATE_COLUMNS = {
  victims: VICTIMS,
  population: count('Population'),
  per_million: perMillion('Victims per million'),
  lower: perMillion('Lower bound'),
  upper: perMillion('Upper bound'),
};

const rateBars = (x: string): Chart => ({
  kind: 'bar',
  x,
  y: ['per_million'],
  intervals: { per_million: ['lower', 'upper'] },
});

function withRate(row: Row, population: number | undefined): Row {
  if (!population) return { ...row, population: null, per_million: null, lower: null, upper: null };
  const { value, lower, upper } = crudeRate(Number(row.victims), population, MILLION);
  return { ...row, population, per_million: value, lower, upper };
}

/** `traits` are the filters that select a kind of person, for which there is no population to divide by. */
function rateNotes({ tables, parameters }: Input, traits: readonly string[]): string[] {
  const selected = where(tables.frame('shootings'), { year: parameters.year }, ['date', 'year']);
  const [span, gaps] = [spanOf(selected), emptyYearsOf(selected)];
  const without = gaps.length > 0 ? `, without ${gaps.join(', ')}` : '';
  const narrowing = traits.filter((name) => parameters[name]);
  return [
    `Rates are for the whole selected period${span ? ` (${span.first} to ${span.last}${without})` : ''}, not for a year.`,
    ...narrowing.map((name) => `The filter on ${name} narrows the victims, but not the population that divides them.`),
  ];
}

const populationNote = ({ tables }: Input) =>
  tables.has('state_population')
    ? 'Populations are the loaded ones, and those of July 2015 for any other state.'
    : 'Populations are those of July 2015.';

export const RATES: Analysis[] = [
  victimAnalysis({
    id: 'victims-per-capita',
    title: 'Victims per million, by state',
    description:
      "People killed in the selected period per million of a state's people, with an exact Poisson 95% interval.",
    uses: ['state_population'],
    columns: { state: SHOOTING_COLUMNS.state, ...RATE_COLUMNS },
    ranking: { by: 'per_million' },
    charts: [{ kind: 'map', map: 'us-states', x: 'state', y: ['per_million'] }, rateBars('state')],
    count(victims, input) {
      const populations = input.tables.once(populationByState);
      return {
        rows: countedRows(victims, ['state'], 'victims').map((row) => withRate(row, populations.get(row.state))),
        notes: [...rateNotes(input, ['race', 'gender']), populationNote(input)],
      };
    },
  }),
  victimAnalysis({
    id: 'rate-by-race',
    title: 'Victims per million, by race',
    description:
      'People killed in the selected period per million Americans of their race in 2015, with an exact Poisson 95% ' +
      'interval, and as a multiple of the rate for white people.',
    columns: { race: SHOOTING_COLUMNS.race, ...RATE_COLUMNS, ratio_to_white: decimal('Ratio to the white rate') },
    ranking: { by: 'per_million' },
    charts: [rateBars('race')],
    count(victims, input) {
      const white = withRate({ victims: victimsOfRace(input, 'W').length }, POPULATION_BY_RACE.get('W')).per_million;
      const rows = countedRows(victims, ['race'], 'victims').map((row) =>
        withRate(row, POPULATION_BY_RACE.get(row.race)),
      );
      return {
        rows: rows.map((row) => ({
          ...row,
          ratio_to_white: white && row.per_million ? Number(row.per_million) / Number(white) : null,
        })),
        notes: [...missingRaceNotes(victims), ...rateNotes(input, ['state', 'gender'])],
      };
    },
  }),
  victimAnalysis({
    id: 'victims-by-city',
    title: 'Victims by city',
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
      const rows = victimsInCities(victims, tables).map((row): Row => {
        const population = populations.get(row.state);
        return {
          ...row,
          per_million_in_state: population ? (Number(row.victims) * MILLION) / population : null,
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
          ...rateNotes(input, ['race', 'gender']),
          populationNote(input),
        ],
      };
    },
  }),
];
