import { sum } from '@vitalstream/statistics';
import { SAMPLE_MARK } from '@vitalstream/values';
import { range } from '../../common/rows';
import { type Cell, cellsByAge, SAMPLE_AGES, sampleCountries, totalOf } from '../../sampling/countries';
import { csvLine, type Sample, type SampleOptions } from '../../sampling/files';
import { pandemicByMonth, SEASONS } from '../../sampling/pandemic';
import { Random } from '../../sampling/random';
import { ihmeLines } from './ihme';
import { whoSamples } from './who';

const WEEKS = 52;
const WEEKLY = ['AUS', 'DEU', 'FRA', 'GBR', 'ITA', 'SWE', 'USA'];
const MONTHLY = ['BRA', 'EGY', 'JPN', 'MEX', 'POL', 'RUS'];
const SOUTHERN = ['AUS', 'BRA'];

function* hmdLines(what: string, numberOf: (cell: Cell) => number): Iterable<string> {
  const country = sampleCountries().find(({ code }) => code === 'SWE')!;
  const line = (...fields: (string | number)[]) => fields.map((field) => String(field).padStart(14)).join('');
  yield `${country.name}, ${what} (period 1x1), \t${SAMPLE_MARK}`;
  yield '';
  yield line('Year', 'Age', 'Female', 'Male', 'Total');
  for (const year of range(2000, 2019)) {
    const [females, males] = (['F', 'M'] as const).map((sex) => cellsByAge(country, year, sex).map(numberOf));
    for (const age of SAMPLE_AGES) {
      const numbers = [females[age], males[age], females[age] + males[age]].map((number) => number.toFixed(2));
      yield line(year, age === SAMPLE_AGES.at(-1) ? `${age}+` : age, ...numbers);
    }
  }
}

function* worldMortalityLines(random: Random): Iterable<string> {
  yield 'iso3c,country_name,year,time,time_unit,deaths';
  for (const country of sampleCountries().filter(({ code }) => [...WEEKLY, ...MONTHLY].includes(code))) {
    const [unit, periods] = WEEKLY.includes(country.code) ? ['weekly', WEEKS] : ['monthly', SEASONS.length];
    const severity = random.between(0.3, 1.4);
    for (const year of range(2015, 2021)) {
      const { deaths } = totalOf([...cellsByAge(country, year, 'F'), ...cellsByAge(country, year, 'M')]);
      for (const time of range(1, periods)) {
        const month = Math.floor(((time - 0.5) * SEASONS.length) / periods);
        const season = SEASONS[(month + (SOUTHERN.includes(country.code) ? 6 : 0)) % SEASONS.length] / sum(SEASONS);
        const share = ((season + severity * pandemicByMonth(year)[month]) * SEASONS.length) / periods;
        yield csvLine(
          country.code,
          country.name,
          year,
          time,
          unit,
          Math.round(deaths * share * random.around(1, 0.015)),
        );
      }
    }
  }
}

export const globalMortalitySamples = ({ seed }: SampleOptions): Sample[] => [
  ['country-mortality.csv', ihmeLines(new Random(seed))],
  ...whoSamples(new Random(seed + 1)),
  ['hmd-deaths.txt', hmdLines('Deaths', ({ deaths }) => deaths)],
  ['hmd-exposures.txt', hmdLines('Exposure to risk', ({ people }) => people)],
  ['world-mortality.csv', worldMortalityLines(new Random(seed + 2))],
];
