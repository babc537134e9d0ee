import type { Column, Table } from '@vitalstream/declarations';
import { dollars, percent, text } from '../kinds';
import { STATE } from './states';

export const RACE_SHARES = ['white', 'black', 'native_american', 'asian', 'hispanic'] as const;

export const PLACE_FIGURES = {
  median_income: dollars('Median household income'),
  poverty_rate: percent('Poverty rate'),
  high_school_rate: percent('High-school completion', { description: 'Of people over 25.' }),
  white: percent('White'),
  black: percent('Black'),
  native_american: percent('Native American'),
  asian: percent('Asian'),
  hispanic: percent('Hispanic', { description: 'Of any race, so the five shares need not add up to 100.' }),
} satisfies Record<string, Column>;

export type PlaceFigure = keyof typeof PLACE_FIGURES;

/** `headers` has the Kaggle file's header for each of the table's figures. */
function placeTable(name: string, title: string, headers: Partial<Record<PlaceFigure, string>>): Table {
  const figures = Object.entries(headers) as [PlaceFigure, string][];
  return {
    name,
    title,
    description: `${title}, for each place of the census.`,
    source: 'US Census Bureau',
    revision: 2,
    columns: {
      state: { ...STATE, required: true },
      place: text('Place', { required: true, description: 'With its type, as in "Aloha CDP".' }),
      ...Object.fromEntries(figures.map(([figure]) => [figure, PLACE_FIGURES[figure]])),
    },
    key: ['state', 'place'],
    layouts: [
      {
        id: 'kaggle',
        title: "Kaggle's file, and Vitalstream's export",
        fields: {
          state: ['Geographic Area', 'state'],
          place: ['City', 'place'],
          ...Object.fromEntries(figures.map(([figure, header]) => [figure, [header, figure]])),
        },
        requires: ['state', 'place', figures.map(([figure]) => figure)],
      },
    ],
  };
}

export const PLACE_TABLES = [
  placeTable('place_income', 'Median household income', { median_income: 'Median Income' }),
  placeTable('place_poverty', 'Poverty rate', { poverty_rate: 'poverty_rate' }),
  placeTable('place_education', 'High-school completion', { high_school_rate: 'percent_completed_hs' }),
  placeTable('place_race', 'Shares by race', Object.fromEntries(RACE_SHARES.map((race) => [race, `share_${race}`]))),
];
