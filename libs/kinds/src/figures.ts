import type { Column } from '@vitalstream/declarations';
import { decimal } from './numbers';
import { boolean } from './plain';

// The columns of figures that are computed from deaths, for questions and for the analyses that save them.

export const FEWEST_RELIABLE = 20;

/** The columns `NAME_lower` and `NAME_upper` of a figure's 95% interval. */
const intervalColumns = (name: string, { title, unit }: Column): Record<string, Column> => ({
  [`${name}_lower`]: decimal(`${title}, lower bound`, { unit }),
  [`${name}_upper`]: decimal(`${title}, upper bound`, { unit }),
});

export const withInterval = (name: string, column: Column): Record<string, Column> => ({
  [name]: column,
  ...intervalColumns(name, column),
});

const rate = (title: string) => decimal(title, { unit: 'per 100,000' });

export const RATE_COLUMNS = {
  population: decimal('Population', { unit: 'person-years' }),
  ...withInterval('rate', rate('Crude rate')),
  unreliable: boolean('Unreliable', { description: `Whether there are fewer than ${FEWEST_RELIABLE} deaths.` }),
};

export const ADJUSTED_RATE_COLUMNS = {
  adjusted_rate: rate('Age-adjusted rate'),
  adjusted_se: rate('Age-adjusted rate, standard error'),
  ...intervalColumns('adjusted', rate('Age-adjusted rate')),
};

export const YPLL_COLUMNS = {
  ypll: decimal('Years of life lost', { unit: 'years' }),
  ypll_rate: decimal('Rate of years of life lost', { unit: 'years per 100,000' }),
};

export const LIFE_EXPECTANCY_COLUMNS = withInterval('life_expectancy', decimal('Life expectancy', { unit: 'years' }));

export const EXCESS_COLUMNS = {
  expected: decimal('Expected deaths'),
  ...withInterval('excess', decimal('Excess deaths')),
  percent: decimal('Excess of expected', { unit: '%' }),
};
