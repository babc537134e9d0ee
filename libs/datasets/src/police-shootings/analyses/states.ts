import type { Row } from '@vitalstream/columns';
import type { Analysis, Chart, Tables } from '@vitalstream/declarations';
import { mean, pearson } from '@vitalstream/statistics';
import { pick } from '../../common/parameters';
import { groupBy, numbersIn } from '../../common/rows';
import { count } from '../../kinds';
import { PLACE_FIGURES, type PlaceFigure, RACE_SHARES } from '../places';
import { STATE } from '../states';

const PLAIN_MEANS =
  "A state's figure is the plain mean over its places that have a value. A village weighs as much as a city, so it " +
  "differs from the state's official figure.";

const placesByState = (tables: Tables, table: string) => [...groupBy(tables.rows(table), ({ state }) => state)];

/** The states that have a place with the figure. */
function stateMeans(tables: Tables, table: string, figure: PlaceFigure): Row[] {
  return placesByState(tables, table).flatMap(([state, places]) => {
    const values = numbersIn(places, figure);
    return values.length > 0 ? { state, [figure]: mean(values), places: values.length } : [];
  });
}

const mapAndBars = (y: readonly string[]): Chart[] => [
  { kind: 'map', map: 'us-states', x: 'state', y, pick: y.length > 1 },
  { kind: 'bar', x: 'state', y, pick: y.length > 1 },
];

function stateRanking(
  table: string,
  figure: PlaceFigure,
  about: Pick<Analysis, 'id' | 'title' | 'description'>,
): Analysis {
  return {
    ...about,
    needs: [table],
    parameters: {},
    columns: { state: STATE, [figure]: PLACE_FIGURES[figure], places: count('Places') },
    ranking: { by: figure },
    charts: mapAndBars([figure]),
    compute: ({ tables }) => ({ rows: stateMeans(tables, table, figure), cautions: [PLAIN_MEANS] }),
  };
}

export const STATE_FIGURES: Analysis[] = [
  stateRanking('place_poverty', 'poverty_rate', {
    id: 'poverty-by-state',
    title: 'Poverty by state',
    description: "The mean poverty rate of each state's places.",
  }),
  stateRanking('place_education', 'high_school_rate', {
    id: 'education-by-state',
    title: 'High-school completion by state',
    description: "The mean share of people over 25 who finished high school, over each state's places.",
  }),
  stateRanking('place_income', 'median_income', {
    id: 'income-by-state',
    title: 'Income by state',
    description:
      "The mean of the median household incomes of each state's places. A bound such as 250,000+ counts as that number.",
  }),
  {
    id: 'education-vs-poverty',
    title: 'Education against poverty',
    description:
      "Each state's mean high-school completion and poverty rate. `summary.r` is Pearson's r over the states.",
    needs: ['place_education', 'place_poverty'],
    parameters: {},
    columns: { state: STATE, ...pick(PLACE_FIGURES, ['high_school_rate', 'poverty_rate']) },
    charts: [{ kind: 'scatter', x: 'high_school_rate', y: ['poverty_rate'], name: 'state' }],
    compute({ tables }) {
      const poverty = stateMeans(tables, 'place_poverty', 'poverty_rate');
      const rows = stateMeans(tables, 'place_education', 'high_school_rate').flatMap(({ state, high_school_rate }) =>
        poverty
          .filter((row) => row.state === state)
          .map(({ poverty_rate }) => ({ state, high_school_rate, poverty_rate })),
      );
      const r = pearson(rows.map((row) => [Number(row.high_school_rate), Number(row.poverty_rate)]));
      return { rows, summary: { r, n: rows.length }, cautions: [PLAIN_MEANS] };
    },
  },
  {
    id: 'race-share-by-state',
    title: 'Shares of race by state',
    description: "The mean share of each race in each state's places.",
    needs: ['place_race'],
    parameters: {},
    columns: { state: STATE, ...pick(PLACE_FIGURES, RACE_SHARES) },
    charts: mapAndBars(RACE_SHARES),
    compute: ({ tables }) => ({
      rows: placesByState(tables, 'place_race').map(([state, places]) => ({
        state,
        ...Object.fromEntries(RACE_SHARES.map((race) => [race, mean(numbersIn(places, race))])),
      })),
      cautions: [PLAIN_MEANS],
      notes: ['Hispanic people may be of any race, so the shares need not add up to 100.'],
    }),
  },
];
