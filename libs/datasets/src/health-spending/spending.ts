import type { Layout, Table } from '@vitalstream/declarations';
import { normalise } from '@vitalstream/values';
import { ABOUT_A_REGION, COUNTRIES_ONLY, COUNTRY_FROM_CODE_OR_NAME, isRegion } from '../common/countries';
import { range } from '../common/rows';
import { measureOf, MEASURES, SPENDING_COLUMNS } from './spending-columns';
import { YEARS_ACROSS } from './years-across';

const WIDE: Layout = {
  id: 'ghed',
  title: "The wide table of WHO's Global Health Expenditure Database, and Vitalstream's export",
  fields: {
    country_code: ['code', 'country code', 'iso3'],
    country_name: ['country', 'location', 'country name'],
    year: ['year'],
    income_group: ['income_group', 'income', ...range(2015, 2035).map((year) => `income group (${year})`)],
    ...Object.fromEntries(Object.keys(MEASURES).map((name) => [name, [name]])),
  },
  requires: [['country_code', 'country_name'], 'year', Object.keys(MEASURES)],
  columns: { country: COUNTRY_FROM_CODE_OR_NAME },
  scope: COUNTRIES_ONLY,
};

const LONG: Layout = {
  id: 'gho',
  title: "The long exports of WHO's Global Health Observatory",
  fields: {
    indicator: ['GHO (CODE)', 'IndicatorCode', 'GHO (DISPLAY)', 'Indicator'],
    kind_of_place: ['SpatialDimension', 'SpatialDimType', 'Location type'],
    country_code: ['COUNTRY (CODE)', 'SpatialDimensionValueCode', 'SpatialDimValueCode', 'SpatialDim'],
    country_name: ['COUNTRY (DISPLAY)', 'Location'],
    region: ['REGION (CODE)', 'REGION (DISPLAY)'],
    year: ['YEAR (CODE)', 'YEAR (DISPLAY)', 'TimeDim', 'TimeDimensionValue', 'Period'],
    // Not Value or Display Value, which are rounded.
    che_pc_usd: ['Numeric', 'NumericValue', 'FactValueNumeric'],
  },
  requires: ['indicator', ['country_code', 'country_name'], 'year', 'che_pc_usd'],
  columns: { country: COUNTRY_FROM_CODE_OR_NAME },
  scope: {
    from: ['indicator', 'kind_of_place', 'country_code', 'country_name', 'region'],
    whySkipped([indicator = '', kind, code, name, region]) {
      if (measureOf(indicator) !== 'che_pc_usd')
        return 'its indicator is not current health spending per person in US dollars';
      // In the older export, a region's own row has no country.
      const isCountry = kind ? normalise(kind) === 'country' : code || name ? !isRegion(code, name) : !region;
      return isCountry ? undefined : ABOUT_A_REGION;
    },
  },
  lacks: ['income_group', ...Object.keys(MEASURES).slice(1)],
};

export const spending: Table = {
  name: 'spending',
  title: 'Health spending',
  source: 'World Health Organization',
  description: 'What each country spent on health in a year, per person and in current US dollars.',
  revision: 2,
  columns: SPENDING_COLUMNS,
  key: ['country', 'year'],
  layouts: [WIDE, LONG, ...YEARS_ACROSS],
};
