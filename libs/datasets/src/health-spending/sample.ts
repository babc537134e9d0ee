import { range } from '../common/rows';
import { sampleCountries, type SampleCountry } from '../sampling/countries';
import { csvLine, quoted, type Sample, type SampleOptions } from '../sampling/files';
import { clamp, Random } from '../sampling/random';
import { TYPES } from './coverage';
import { MEASURES } from './spending-columns';

const YEARS = range(2010, 2020);
const REPORTING_COUNTRIES = 32;
const INCOME_GROUPS = [
  [800, 'Hi'],
  [170, 'Up-Mid'],
  [20, 'Low-Mid'],
  [0, 'Low'],
] as const;

function* spendingLines(economies: readonly SampleCountry[], random: Random): Iterable<string> {
  yield csvLine('country', 'code', 'income', 'year', ...Object.keys(MEASURES));
  for (const { code, name, spending } of economies) {
    const [, income] = INCOME_GROUPS.find(([lowest]) => spending >= lowest)!;
    const publicShare = code === 'USA' ? 0.5 : 0.07 * Math.log(spending) + random.between(0.08, 0.24);
    for (const [at, year] of YEARS.entries()) {
      const total = spending * 1.03 ** at * random.between(0.96, 1.04);
      const parts = [1, publicShare, 1 - publicShare, 0.7 * (1 - publicShare), random.between(0.35, 0.6)];
      const amounts = parts.map((part) => (total * part).toFixed(2));
      yield csvLine(name, code, income, year, ...(random.chance(0.5) ? amounts : amounts.with(-1, '')));
    }
  }
}

/** Coverage rises with spending, except in the first country, which spends most and covers few. */
function* coverageLines(richest: readonly SampleCountry[], random: Random): Iterable<string> {
  const line = (...fields: (string | number)[]) => fields.map(quoted).join(',');
  yield line('VAR', 'Variable', 'UNIT', 'Measure', 'COU', 'Country', 'YEA', 'Year', 'Value');
  for (const [rank, { code, name }] of richest.entries()) {
    for (const [type, , variable, label] of TYPES) {
      if (type !== 'government' && random.chance(0.35)) continue;
      const government = rank === 0 ? 35 : 102 - rank * random.between(0, 0.5);
      const usual = type === 'government' ? government : 80 * random.next() ** 2;
      for (const year of YEARS) {
        const percent = clamp(random.around(usual, 0.6), 0, 100).toFixed(1);
        yield line(variable, label, 'TOTPOPTX', '% of total population', code, name, year, year, percent);
      }
    }
  }
}

export function healthSpendingSamples({ seed }: SampleOptions): Sample[] {
  const economies = sampleCountries();
  return [
    ['health-spending.csv', spendingLines(economies, new Random(seed))],
    ['insurance-coverage.csv', coverageLines(economies.slice(0, REPORTING_COUNTRIES), new Random(seed + 1))],
  ];
}
