import type { Row } from '@vitalstream/columns';
import type { Layout, SourceRow } from '@vitalstream/declarations';
import type { Conventions } from '@vitalstream/values';
import { ABOUT_A_REGION, COUNTRY, COUNTRY_FROM_CODE_OR_NAME, isRegion } from '../common/countries';
import { IN_MULTIPLES, isMultiplied, MULTIPLIER_HEADERS } from '../common/multipliers';
import { groupBy } from '../common/rows';
import { ANY_INDICATOR, measureOf, OTHER_INDICATOR, perPerson } from './spending-columns';

interface Figure {
  country: string;
  year: number;
  measure: string;
  value: number;
}

const YEAR = '(?:19|20)\\d\\d';
/** The World Bank's DataBank heads a year `2019 [YR2019]`, and R `X2019`. */
const YEAR_ALONE = new RegExp(`^x?${YEAR}(?:yr\\d{4})?$`);
const INDICATOR_AND_YEAR = new RegExp(`^${ANY_INDICATOR}${YEAR}$`);
const DOLLARS = perPerson('Spending');
const NO_DATA = /^no data$/i;

function whySkipped({ fields }: SourceRow): string | undefined {
  const { country_code: code, country_name: name, indicator, multiplier, unit = '' } = fields;
  if (!code && !name && !indicator) return 'it is a heading or a note';
  if (indicator !== undefined && !measureOf(indicator)) return OTHER_INDICATOR;
  if (isMultiplied(multiplier) || /thousand|[mb]illion|^[369]$/i.test(unit)) return IN_MULTIPLES;
  return isRegion(code, name) ? ABOUT_A_REGION : undefined;
}

function figuresOf(row: SourceRow, years: RegExp, conventions: Conventions): Figure[] | undefined {
  const { fields } = row;
  const reason = whySkipped(row);
  if (reason) return void row.skip(reason);
  const country = COUNTRY_FROM_CODE_OR_NAME.read?.([fields.country_code, fields.country_name], conventions);
  if (typeof country !== 'string') return void row.reject('country_name', `expected ${COUNTRY.expects}`);
  const figures: Figure[] = [];
  for (const [field, text = ''] of Object.entries(fields).filter(([field]) => years.test(field))) {
    const value = NO_DATA.test(text) ? null : DOLLARS.parse(text, conventions);
    if (value === undefined) return void row.reject(field, `expected ${DOLLARS.expects} for each year`);
    const measure = measureOf(fields.indicator ?? field.slice(0, -4));
    if (measure && typeof value === 'number') figures.push({ country, year: Number(field.slice(-4)), measure, value });
  }
  return figures;
}

/** One row for each country and year. A second figure for a measure gets a row of its own, and so draws a warning. */
function rowsOf(figures: readonly Figure[]): Row[] {
  return [...groupBy(figures, ({ country, year }) => `${country} ${year}`).values()].flatMap((ofOneKey) => {
    const first: Row = { country: ofOneKey[0].country, year: ofOneKey[0].year };
    for (const { measure, value } of ofOneKey) first[measure] ??= value;
    const differing = ofOneKey.filter(({ measure, value }) => first[measure] !== value);
    return [first, ...differing.map(({ measure, value }) => ({ ...first, [measure]: value }))];
  });
}

const reshapeBy = (years: RegExp): Pick<Layout, 'morePattern' | 'reshape'> => ({
  morePattern: years,
  reshape: (rows, conventions) => rowsOf(rows.flatMap((row) => figuresOf(row, years, conventions) ?? [])),
});

const COUNTRY_FIELDS = {
  country_code: ['Country Code', 'code', 'iso3'],
  country_name: ['Country', 'Countries', 'Country Name', 'Location', 'Countries, territories and areas'],
};

export const YEARS_ACROSS: Layout[] = [
  {
    id: 'ghed-explorer',
    title: "The export of GHED's Data Explorer, with a column for each year",
    fields: {
      ...COUNTRY_FIELDS,
      indicator: ['Indicators', 'Indicator', 'Indicator Name', 'Series Name'],
      multiplier: MULTIPLIER_HEADERS,
      // The explorer heads its column of units with nothing.
      unit: ['Unit', ''],
    },
    requires: [['country_name', 'country_code'], 'indicator'],
    requiresMore: 'a column for each year',
    ...reshapeBy(YEAR_ALONE),
  },
  {
    id: 'gho-cross-table',
    title: "The cross table of WHO's Global Health Observatory, with the indicator above its years",
    fields: COUNTRY_FIELDS,
    requires: [['country_name', 'country_code']],
    requiresMore: 'years under the name of an indicator of spending',
    ...reshapeBy(INDICATOR_AND_YEAR),
  },
];
