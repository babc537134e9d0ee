import { countries } from '../common/countries';
import { range } from '../common/rows';
import { csvLine, quoted, type Sample, type SampleOptions } from '../sampling/files';
import { clamp, Random } from '../sampling/random';
import { TYPES } from './coverage';
import { MEASURES } from './spending-columns';

const YEARS = range(2010, 2020);
const REPORTING_COUNTRIES = 40;
const INCOME_GROUPS = [
  [1500, 'Hi'],
  [350, 'Up-Mid'],
  [70, 'Low-Mid'],
  [0, 'Low'],
] as const;

interface Economy {
  code: string | number;
  name: string;
  /** US dollars per person in the first year. */
  spending: number;
}

function* spendingLines(economies: readonly Economy[], random: Random): Iterable<string> {
  yield csvLine('country', 'code', 'income', 'year', ...Object.keys(MEASURES));
  for (const { code, name, spending } of economies) {
    const [, income] = INCOME_GROUPS.find(([lowest]) => spending >= lowest)!;
    const publicShare = random.between(0.3, 0.85);
    for (const [at, year] of YEARS.entries()) {
      const total = spending * 1.03 ** at * random.between(0.96, 1.04);
      const parts = [1, publicShare, 1 - publicShare, 0.7 * (1 - publicShare), random.between(0.35, 0.6)];
      const amounts = parts.map((part) => (total * part).toFixed(2));
      yield csvLine(name, code, income, year, ...(random.chance(0.5) ? amounts : amounts.with(-1, '')));
    }
  }
}

/** Coverage rises with spending, except in the first country, which spends most and covers few. */
function* coverageLines(richest: readonly Economy[], random: Random): Iterable<string> {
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
  const random = new Random(seed);
  const economies = countries().map(([code, name]) => ({ code, name, spending: Math.exp(random.between(3, 8.7)) }));
  const richest = economies.toSorted((a, b) => b.spending - a.spending).slice(0, REPORTING_COUNTRIES);
  richest[0].spending *= 1.5;
  return [
    ['health-spending.csv', spendingLines(economies, random)],
    ['insurance-coverage.csv', coverageLines(richest, new Random(seed + 1))],
  ];
}
