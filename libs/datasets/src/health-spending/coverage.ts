import type { Column, Layout, Table } from '@vitalstream/declarations';
import { isMissing, normalise, withoutLabel } from '@vitalstream/values';
import { ABOUT_A_REGION, COUNTRY, COUNTRY_FROM_CODE_OR_NAME, isRegion } from '../common/countries';
import { exportLayout } from '../common/layouts';
import { IN_MULTIPLES, isMultiplied, MULTIPLIER_HEADERS } from '../common/multipliers';
import { type Code, coded, percent, year } from '../kinds';

const privateKind = (kind: string, code: string): Code => [
  kind.toLowerCase(),
  `${kind} private insurance`,
  code,
  `${kind} private health insurance coverage`,
  `${kind} voluntary health insurance`,
];

/** Our name and label, then OECD's code and labels. */
export const TYPES: readonly Code[] = [
  [
    'government',
    'Government or compulsory insurance',
    'COVGCMED',
    'Total health care',
    'Government/compulsory health insurance',
  ],
  [
    'private',
    'Any private insurance',
    'PHINTPHI',
    'Total private health insurance (PHI) coverage',
    'Total voluntary health insurance',
  ],
  privateKind('Primary', 'PHINPMPI'),
  privateKind('Duplicate', 'PHINDUPI'),
  privateKind('Complementary', 'PHINCMPI'),
  privateKind('Supplementary', 'PHINSUPI'),
];

export const COVERAGE_COLUMNS = {
  country: { ...COUNTRY, required: true },
  year: year({ required: true }),
  type: coded('Type of insurance', TYPES, { required: true }),
  percent: percent('Coverage', { description: 'Of the whole population.' }),
} satisfies Record<string, Column>;

const SHARE_OF_POPULATION = /^(?:totpoptx|ptpop|(?:percent(?:age)?)?of(?:total)?population)$/;

/** Codes come before labels among a field's headers, as OECD gives several types the same label. */
function oecdLayout(about: Pick<Layout, 'id' | 'title' | 'fields'>): Layout {
  return {
    ...about,
    fields: { ...about.fields, multiplier: MULTIPLIER_HEADERS },
    requires: [['country_code', 'country_name'], 'year', 'type', 'percent'],
    columns: { country: COUNTRY_FROM_CODE_OR_NAME },
    scope: {
      from: ['type', 'unit', 'multiplier', 'country_code', 'country_name'],
      whySkipped([type = '', unit = '', multiplier, code, name]) {
        if (COVERAGE_COLUMNS.type.parse(type, {}) === undefined) return 'its type of insurance is not one that is read';
        const isShare = isMissing(unit) || SHARE_OF_POPULATION.test(normalise(withoutLabel(unit)));
        if (!isShare) return 'its unit is not a percentage of the population';
        if (isMultiplied(multiplier)) return IN_MULTIPLES;
        return isRegion(code, name) ? ABOUT_A_REGION : undefined;
      },
    },
  };
}

export const coverage: Table = {
  name: 'coverage',
  title: 'Insurance coverage',
  source: 'OECD',
  description:
    "The share of a country's people with each type of health insurance. Regions, other units and other types are skipped.",
  revision: 2,
  columns: COVERAGE_COLUMNS,
  key: ['country', 'year', 'type'],
  layouts: [
    oecdLayout({
      id: 'oecd-stat',
      title: "OECD.Stat's export",
      fields: {
        country_code: ['COU'],
        country_name: ['Country'],
        year: ['Year', 'YEA'],
        type: ['VAR', 'Variable'],
        unit: ['UNIT', 'Measure'],
        percent: ['Value'],
      },
    }),
    oecdLayout({
      id: 'oecd-sdmx',
      title: "The SDMX-CSV export of OECD's Data Explorer",
      fields: {
        country_code: ['REF_AREA'],
        country_name: ['Reference area', 'area', 'Country'],
        year: ['TIME_PERIOD', 'Year'],
        type: ['INSURANCE_TYPE', 'type'],
        unit: ['UNIT_MEASURE', 'Unit of measure'],
        percent: ['OBS_VALUE'],
      },
    }),
    exportLayout(COVERAGE_COLUMNS, Object.keys(COVERAGE_COLUMNS)),
  ],
};
