import type { Dataset } from '@vitalstream/declarations';
import { AGES } from './analyses/ages';
import { COUNTS } from './analyses/counts';
import { estimatedRace } from './analyses/estimated-race';
import { victimsByMonth } from './analyses/months';
import { RATES } from './analyses/rates';
import { STATE_FIGURES } from './analyses/states';
import { victimsByYear } from './analyses/years';
import { PLACE_TABLES } from './places';
import { statePopulation } from './population';
import { raceModel } from './race-model';
import { shootings } from './shootings';

export const policeShootings: Dataset = {
  id: 'police-shootings',
  title: 'Police shootings',
  description: "The Washington Post's record of people shot and killed by US police, beside census figures for places.",
  place: 'the United States',
  headline: ['victims-by-year'],
  downloads: [
    {
      title: 'Kaggle: Fatal Police Shootings in the US',
      url: 'https://www.kaggle.com/datasets/kwullum/fatal-police-shootings-in-the-us',
      tables: ['shootings', ...PLACE_TABLES.map(({ name }) => name)],
    },
    {
      title: 'The Washington Post: the whole record, in version 1 or 2',
      url: 'https://github.com/washingtonpost/data-police-shootings',
      tables: ['shootings'],
    },
    {
      title: 'Census Bureau: state population totals',
      url: 'https://www2.census.gov/programs-surveys/popest/datasets/',
      tables: ['state_population'],
    },
  ],
  models: [raceModel],
  tables: [shootings, ...PLACE_TABLES, statePopulation],
  smallCells: {
    counts: ['victims'],
    groups: [
      ...['year', 'month', 'state', 'city', 'race', 'gender', 'age', 'group', 'manner', 'weapon'],
      ...['body_camera', 'mental_illness', 'population', 'median_income', 'poverty_rate', 'years'],
    ],
    ofRow: ['per_million', 'lower', 'upper', 'per_million_per_year', 'per_million_in_state', 'per_year', 'mean_age'],
    ofOtherRows: ['share', 'ratio_to_white'],
    publicTables: ['place_income', 'place_poverty', 'place_education', 'place_race'],
  },
  analyses: [...RATES, ...COUNTS, ...AGES, victimsByYear, victimsByMonth, ...STATE_FIGURES, estimatedRace],
};
