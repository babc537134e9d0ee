import type { Column } from '@vitalstream/declarations';
import { normalise, withoutLabel } from '@vitalstream/values';
import { COUNTRY } from '../common/countries';
import { amount, text, year } from '../kinds';

export const MEASURES = {
  che_pc_usd: 'Current health spending',
  gghed_pc_usd: 'Government health spending',
  pvtd_pc_usd: 'Private health spending',
  oop_pc_usd: 'Out-of-pocket spending',
  phc_usd_pc: 'Primary health care spending',
};

export const perPerson = (title: string): Column => amount(title, { unit: 'US$ per person' });

export const SPENDING_COLUMNS = {
  country: { ...COUNTRY, required: true },
  year: year({ required: true }),
  income_group: text('Income group', { description: "The World Bank's group, as the file spells it." }),
  ...Object.fromEntries(Object.entries(MEASURES).map(([name, title]) => [name, perPerson(title)])),
} satisfies Record<string, Column>;

/** Each measure's indicator in the words of WHO and of the World Bank, and then the middle of WHO's code for it. */
const INDICATORS: Record<keyof typeof MEASURES, readonly [name: string, code: string]> = {
  che_pc_usd: ['currenthealthexpenditure', 'che'],
  gghed_pc_usd: ['domesticgeneralgovernmenthealthexpenditure', 'gghed'],
  pvtd_pc_usd: ['domesticprivatehealthexpenditure', 'pvtd'],
  oop_pc_usd: ['outofpocket(?:expenditure)?', 'oops?'],
  phc_usd_pc: ['primaryhealthcare(?:phc)?expenditure', 'phc'],
};

const PATTERNS = Object.entries(INDICATORS).map(([measure, [name, code]]) => ({
  measure,
  pattern: `${name}(?:${code})?percapita(?:in)?(?:current)?usd?|ghed${code}pcussha2011`,
}));

/** Matches the normalised name or code of any indicator that is read, as part of a longer pattern. */
export const ANY_INDICATOR = `(?:${PATTERNS.map(({ pattern }) => pattern).join('|')})`;
export const OTHER_INDICATOR = 'its indicator is not one of spending per person in current US dollars that is read';

/** The column that an indicator fills, if any. */
export function measureOf(indicator: string): string | undefined {
  const name = normalise(withoutLabel(indicator));
  return PATTERNS.find(({ pattern }) => new RegExp(`^(?:${pattern})$`).test(name))?.measure;
}
