import { toRows } from '@vitalstream/columns';
import fc from 'fast-check';
import { cleanUp, Server } from '../../support/product';
import { Library } from './library';

const upTo = (first, last, step = 1) => Array.from({ length: (last - first) / step + 1 }, (_, at) => first + at * step);
const load = (lines) => new Library().load(lines);
const cellsOf = ({ frame }, ...names) => toRows(frame).map((row) => names.map((name) => row[name]));

const WHO_HEADER = `Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,${upTo(1, 26).map((column) => `Deaths${column}`)}`;
const whoRow = (start, cells) => `${start},${upTo(1, 26).map((column) => cells[column] ?? '')}`;
const whoTotal = (start, deaths) => whoRow(`${start},09`, { 1: deaths });
const fives = (last) => upTo(5, last - 5, 5).map((age) => `${age}-${age + 4}`);
const tens = (last) => upTo(5, last - 10, 10).map((age) => `${age}-${age + 9}`);
/** For each Frmat, its columns and their ages. */
const FORMATS = [
  [upTo(2, 25), [...'01234', ...fives(95), '95+']],
  [upTo(2, 23), [...'01234', ...fives(85), '85+']],
  [
    [2, 3, ...upTo(7, 23)],
    ['0', '1-4', ...fives(85), '85+'],
  ],
  [upTo(2, 21), [...'01234', ...fives(75), '75+']],
  [
    [2, 3, ...upTo(7, 21)],
    ['0', '1-4', ...fives(75), '75+'],
  ],
  [
    [2, 3, ...upTo(7, 20)],
    ['0', '1-4', ...fives(70), '70+'],
  ],
  [
    [2, 3, ...upTo(7, 19)],
    ['0', '1-4', ...fives(65), '65+'],
  ],
  [
    [2, 3, ...upTo(7, 21, 2)],
    ['0', '1-4', ...tens(75), '75+'],
  ],
  [
    [2, 3, ...upTo(7, 19, 2)],
    ['0', '1-4', ...tens(65), '65+'],
  ],
];

describe("WHO's deaths", () => {
  it("fall in the ages that each row's format gives", async () => {
    const row = fc.tuple(fc.nat(8), fc.array(fc.nat(3), { minLength: 27, maxLength: 27 }));
    await fc.assert(
      fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 8 }), async (rows) => {
        const expected = [];
        const lines = rows.map(([format, deaths], at) => {
          const [columns, ages] = FORMATS[format];
          const cells = [...columns, 26].map((column) => [column, deaths[Number(column)]]);
          expected.push(...cells.map(([, count], at) => [ages[at] ?? null, count]).filter(([, count]) => count));
          const total = cells.reduce((sum, [, count]) => sum + Number(count), 0);
          return whoRow(`1400,,,${2010 + at},104,C349,2,0${format}`, { 1: total, ...Object.fromEntries(cells) });
        });
        const loaded = await load([WHO_HEADER, ...lines]);
        expect([loaded.accepted, cellsOf(loaded, 'age_span', 'deaths')]).toEqual([rows.length, expected]);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('count once, without regions, totals or the causes of a condensed list', async () => {
    const starts = [',,2021,10M,I21,1', ',,2021,101,1000,9', ',,2021,UE1,CH00,2', ',,2021,101,1026,1'];
    const more = [',,2021,104,AAA,1', '901,,2021,104,I219,1', ',A30,2021,104,I219,1'];
    const lines = [...starts, ...more].map((start) => whoTotal(`1400,${start}`, 7));
    const loaded = await load([WHO_HEADER, ...lines, whoRow('1400,,,2021,104,I219,1,00', { 1: 9, 2: 4 })]);
    expect(loaded).toMatchObject({ accepted: 3, skipped: 4, rejected: 1 });
    expect(cellsOf(loaded, 'cause', 'sex', 'age_span', 'deaths').map(String)).toEqual(['I21,M,,7', ',,,7', ',F,,7']);
  });
});

const hmd = (title, ...rows) => [
  `${title}, \tLast modified: 1 May 2020`,
  '',
  '  Year  Age  Female  Male  Total',
  ...rows,
];

describe("the Human Mortality Database's files", () => {
  it('keep fractions and gaps, with any spaces or separator', async () => {
    const cell = fc.option(fc.nat(1e7).map((cents) => cents / 100));
    const rows = fc.uniqueArray(fc.tuple(fc.constantFrom('0', '1-4', '110+'), cell, cell), {
      minLength: 1,
      selector: ([age]) => age,
    });
    await fc.assert(
      fc.asyncProperty(rows, fc.constantFrom(' ', '     ', '\t', ';', ','), async (rows, gap) => {
        const lines = rows.map(([age, ...sexes]) => [1751, age, ...sexes.map((count) => count?.toFixed(2) ?? '.'), 9]);
        const header = ['Year', 'Age', 'Female', 'Male', 'Total'];
        const loaded = await load(['Sweden, Deaths (period 5x1)', ...[header, ...lines].map((line) => line.join(gap))]);
        expect(cellsOf(loaded, 'country', 'age_span', 'sex', 'deaths')).toEqual(
          rows.flatMap(([age, ...sexes]) => sexes.map((count, at) => ['SWE', age, 'FM'[at], count])),
        );
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it.each([
    ['The United States of America, Exposure to risk (period 1x1)', 'hmd_exposures', 'USA'],
    ['England and Wales, Total Population, Deaths (period 5x1)', 'hmd_deaths', 'GBRTENW'],
  ])('take table and country from the title %s, and 1-4 from a date', async (title, name, country) => {
    const loaded = await load(hmd(title, '2000 4-Jan 1 2 3'));
    expect([loaded.table.name, cellsOf(loaded, 'country', 'age_span')[0]]).toEqual([name, [country, '1-4']]);
  });

  it.each([
    [hmd('Sweden, Death rates (period 1x1)', '2000 0 1 2 3'), /Deaths_1x1.txt and Exposures_1x1.txt/],
    [hmd('', '2000 0 1 2 3').slice(2), /Deaths_1x1.txt and Exposures_1x1.txt/],
    [
      ['Sweden', 'Norway'].flatMap((name) => hmd(`${name}, Deaths (period 1x1)`, '2000 0 1 2 3')),
      /Line 5 starts a second/,
    ],
  ])('are refused where they would be misread', async (lines, message) => {
    await expect(load(lines)).rejects.toThrow(message);
  });
});

it("keeps the World Mortality Dataset's months and weeks, and skips the rest", async () => {
  const row = fc.tuple(
    fc.constantFrom(0, 2020),
    fc.integer({ min: 1, max: 12 }),
    fc.constantFrom('monthly', 'weekly', 'quarterly'),
  );
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(row, { minLength: 1, selector: String }), async (rows) => {
      const loaded = await load([
        'iso3c,country_name,year,time,time_unit,deaths',
        ...rows.map((row) => `KOS,Kosovo,${row},2.5`),
      ]);
      const kept = rows.filter(([year, , unit]) => year > 0 && unit !== 'quarterly');
      expect(cellsOf(loaded, 'country', 'month', 'week', 'deaths')).toEqual(
        kept.map(([, time, unit]) => ['KOS', unit === 'monthly' ? time : null, unit === 'weekly' ? time : null, 2.5]),
      );
    }),
    { seed: 1, numRuns: 20 },
  );
});

it.each([
  [[WHO_HEADER, ...['C349', 'I219', 'C349'].map((cause) => whoTotal(`1400,,,2021,104,${cause},1`, 7))]],
  [hmd('Sweden, Deaths (period 1x1)', '2000 0 1 2 3', '2000 1 1 2 3', '2000 0 4 5 9')],
  [['iso3c,year,time,time_unit,deaths', 'ALB,2020,1,monthly,5', 'ALB,2020,2,monthly,5', 'ALB,2020,1,monthly,5']],
])('refuses a file in which a row would count twice (%#)', (lines) =>
  expect(load(lines)).rejects.toThrow(/1 row with the same .* count twice/),
);

describe('in a running server', () => {
  let server: Server;
  beforeAll(async () => void (server = await Server.start({ env: { VITALSTREAM_TRAIN_SECONDS: '0' } })));
  afterAll(cleanUp);
  const countsOf = async (route) => (await server.get(`/v1/tables/${route}`)).body.rows.map(({ count }) => count);

  it("a later file replaces a country's whole year, until it is deleted", async () => {
    const file = (...rows) =>
      [WHO_HEADER, ...rows.map(([start, deaths]) => whoTotal(`1400,,,${start},1`, deaths))].join('\n');
    await server.put('first', file(['2020,104,C349', 1], ['2021,104,C349', 2], ['2021,104,I219', 4]));
    await server.put('second', file(['2021,104,C349', 8]));
    expect(await countsOf('who_deaths/query?country=1400&by=year')).toEqual([1, 8]);
    await server.delete('second');
    expect(await countsOf('who_deaths/query?country=1400&by=year')).toEqual([1, 6]);
  });

  it('a Census file fills two tables and counts its rows once, and a sample says that it is one', async () => {
    const file = ['SEX,AGE,POPESTIMATE2015,made_up_sample', ...upTo(0, 100).map((age) => `1,${age},10,`)].join('\n');
    const record = {
      table: 'us_population',
      extraTables: ['us_population_by_age'],
      rows: { read: 101, accepted: 101 },
    };
    expect(await server.put('census.csv', file)).toMatchObject({ ...record, status: 'loaded' });
    expect(await server.put('copy.csv', file)).toMatchObject({ ...record, status: 'duplicate' });
    const { body } = await server.get('/v1/tables/us_population_by_age/query?age=18..&measures=sum:population');
    expect(body).toMatchObject({
      rows: [{ sum_population: 830 }],
      cautions: [expect.stringMatching(/made-up.*census\.csv/)],
    });
  });
});
