import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { withFolder } from '../support/folders';
import { type Figure, inTurn, type Line, median, quantile } from '../support/line';
import { get, secondsFor } from '../support/processes';
import { A_RESULT, serveLoaded } from '../support/product';
import { latenciesDuring } from './serving';

const COUNTIES = 400;
const YEARS = 25;
const AGES = ['0', '1-4', '5-14', '15-24', '25-34', '35-44', '45-54', '55-64', '65-74', '75-84', '85+'];

/** A row for each county, year and group of age. Deaths rise and fall, so that every permutation test runs to its end. */
function countiesFile(heading: string, value: (county: number, year: number, age: number) => number): string {
  const lines = [`county,year,ages,${heading}`];
  for (let county = 0; county < COUNTIES; county++)
    for (let year = 0; year < YEARS; year++)
      AGES.forEach((ages, age) =>
        lines.push(`c${county},${2000 + year},${ages},${Math.round(value(county, year, age))}`),
      );
  return lines.join('\n');
}

const TABLES = {
  residents: {
    roles: { population: 'people' },
    file: () => countiesFile('people', (county) => 1000 + 50 * county),
  },
  counties: {
    roles: { count: 'deaths' },
    population: 'residents',
    file: () =>
      countiesFile('deaths', (county, year, age) => (1 + county / 20) * 1.5 ** age * (1.2 + Math.sin(year / 2))),
  },
};

async function load(url: string): Promise<void> {
  for (const [table, { roles, file, ...rest }] of Object.entries(TABLES)) {
    const schema = { fields: [], vitalstream: { roles: { year: 'year', age: 'ages', ...roles }, ...rest } };
    const json = { 'content-type': 'application/json' };
    await fetch(`${url}/v1/schemas/${table}?wait=true`, { method: 'PUT', body: JSON.stringify(schema), headers: json });
    await fetch(`${url}/v1/files/${table}.csv?wait=true&table=${table}`, { method: 'PUT', body: file() });
  }
}

const QUESTIONS = {
  'counts by county and year': 'query?by=county,year',
  '10,000 adjusted rates': 'query?by=county,year&measures=adjusted_rate',
  'a trend without joinpoints': 'trend?county=c399&joinpoints=0',
  'a trend with its joinpoints chosen': 'trend?county=c399',
};

export const rates: Line = {
  name: 'rates',
  title: `Adjusted rates and joinpoints of ${COUNTIES} counties in ${YEARS} years, beside their scans`,
  async run({ runs }) {
    const results = await withFolder(async (folder) => {
      const deaths = path.join(folder, 'deaths.csv');
      await writeFile(deaths, 'current_data_year,sex,icd_code_10th_revision\n2015,F,C349\n');
      return serveLoaded(deaths, async (url) => {
        await load(url);
        const askers = Object.values(QUESTIONS).map((question) => async (round: number) => {
          // Each round has an address of its own, so that no answer comes from the cache.
          const asking = secondsFor(() => get(`${url}/v1/tables/counties/${question}&limit=${100_000 + round}`));
          const latencies = await latenciesDuring(asking, url + A_RESULT);
          const [seconds, body] = await asking;
          if (!/"(count|apc)":-?\d/.test(String(body)) || /"adjusted_rate":null/.test(String(body)))
            throw new Error(`${question} lacks its figures.`);
          return { seconds, worst: quantile(latencies, 1) };
        });
        return inTurn(runs, ...askers);
      });
    });
    const times = Object.keys(QUESTIONS).map((name, at): Figure => ({
      name,
      unit: 's',
      values: results[at].map(({ seconds }) => seconds),
    }));
    const waits = [1, 3].map((at): Figure => ({
      name: `longest other request beside ${times[at].name}`,
      unit: 'ms',
      values: results[at].map(({ worst }) => worst),
    }));
    return {
      figures: [...times, ...waits],
      goals: [
        { name: 'seconds for the rates, beyond the counts', value: median(times[1]) - median(times[0]), atMost: 1 },
        { name: 'seconds to choose the joinpoints', value: median(times[3]) - median(times[2]), atMost: 1 },
        { name: 'longest other request in ms', value: Math.max(...waits.map(median)), atMost: 250 },
      ],
    };
  },
};
