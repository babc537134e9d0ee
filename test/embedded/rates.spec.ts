import fc from 'fast-check';
import { cleanUp, Server, vitalstream } from '../support/product';
import { mentioning, near } from './datasets/library';

const AGES = ['0-24', '25-64', '65+'];
const PEOPLE_BY_AGE = [30_000, 50_000, 20_000];
const DEATHS_BY_AGE = [10, 150, 840];
const YEARS = [2018, 2019];

/** A line for each year, county, sex and group of age. */
const cells = (line, counties = ['Ash', 'Elm']) =>
  YEARS.flatMap((year) =>
    counties.flatMap((county) =>
      ['F', 'M'].flatMap((sex) => AGES.flatMap((ages, at) => line(`${year},${county},${sex},${ages}`, at))),
    ),
  );

const PEOPLE = ['year,county,sex,ages,people', ...cells((cell, at) => `${cell},${PEOPLE_BY_AGE[at]}`)];
/** Everybody dies at 1,000 per 100,000, and a tenth of the deaths are of lung cancer. */
const deathsOf = (counties = undefined) => [
  'year,county,sex,ages,icd,job,deaths',
  ...cells(
    (cell, at) => [`${cell},C34.9,none,${DEATHS_BY_AGE[at] / 10}`, `${cell},I21.9,some,${DEATHS_BY_AGE[at] * 0.9}`],
    counties,
  ),
];

let server: Server;

async function load(table, lines, vitalstream, name = table) {
  const body = JSON.stringify({ fields: [], vitalstream });
  await server.call('PUT', `/v1/schemas/${table}?wait=true`, { body, headers: { 'content-type': 'application/json' } });
  expect(await server.put(`${name}.csv`, lines.join('\n'), `&table=${table}`)).toMatchObject({ status: 'loaded' });
}
const loadPeople = (table, lines, name = table) =>
  load(table, lines, { roles: { age: 'ages', population: 'people' } }, name);
const loadDeaths = (table, lines, name = table) =>
  load(table, lines, { roles: { age: 'ages', count: 'deaths' }, population: 'people' }, name);

const ask = async (table, question) => (await server.get(`/v1/tables/${table}/${question}`)).body;
const lungRates = (table, more = '') => ask(table, `query?cause=C34&measures=rate&${more}`);

function expectWithheld({ rows, cautions }, why) {
  expect(new Set(rows.map(({ rate }) => rate))).toEqual(new Set([null]));
  expect(cautions).toEqual(mentioning(why));
}

beforeAll(async () => {
  server = await Server.start({ args: ['--train-seconds', '0'] });
  await loadPeople('people', PEOPLE);
  await loadDeaths('died', deathsOf());
});
afterAll(cleanUp);

describe('the people of a rate', () => {
  test.each([
    ['', 800_000, 100],
    ['year=2019&county=Ash', 200_000, 100],
    ['year=..2018', 400_000, 100],
    ['sex!=F', 400_000, 100],
    ['age=65..', 160_000, 420],
    ['age!=25..64', 400_000, 170],
  ])('follow the filter %j', async (filter, population, rate) => {
    expect(await lungRates('died', filter)).toMatchObject({ rows: [{ population, rate: near(rate) }], cautions: [] });
  });

  test('leave out the years that have no deaths, and say so', async () => {
    expect(await lungRates('died', 'year=2010..2018')).toMatchObject({
      rows: [{ population: 400_000, rate: near(100) }],
      cautions: [expect.stringMatching(/no rows of 2010 to 2017/)],
    });
  });

  test.each([
    ['job=none', /cannot be narrowed by job/],
    ['by=job', /cannot be narrowed by job/],
    ['age=30..64', /cut one of the population's groups: 25-64/],
    ['sex=F,null', /without sex/],
    ['year=2030', /no death in the selected years/],
  ])('are nobody with %j', async (question, why) => expectWithheld(await lungRates('died', question), why));

  test.each([
    ['totals_by_sex', [...PEOPLE, '2019,Ash,Total,65+,40000'], /"Total" in sex/],
    ['totals_by_age', [...PEOPLE, '2019,Ash,F,All ages,100000'], /"All ages" in age/],
    ['totals_by_county', [...PEOPLE, '2019,Total,F,65+,40000'], /"Total" in county/],
    ['adults_too', [...PEOPLE, '2019,Ash,F,25+,70000'], /groups of age overlap: 25-64 with 25\+/],
    ['monthly', ['year,month,ages,people', '2018,7,0+,400000', '2019,1,0+,400000', '2019,7,0+,400000'], /months/],
    ['one_year', PEOPLE.filter((line) => !line.startsWith('2018')), /no population is loaded: 2018/],
    ['one_county', PEOPLE.filter((line) => !line.includes('Elm')), /lacks people of county Elm/],
    ['the_young', PEOPLE.filter((line) => !line.includes('65+')), /age=\.\.64/],
  ])('are not those of the table %s', async (table, lines, why) => {
    await loadPeople(table, lines);
    expectWithheld(await lungRates('died', `population=${table}`), why);
  });

  test('may be in finer groups of age than the deaths, under the same heading', async () => {
    const finer = PEOPLE.flatMap((line) =>
      ['0-9,10000', '10-24,20000'].map((half) => line.replace('0-24,30000', half)),
    );
    await loadPeople('finer', [...new Set(finer)]);
    expect(await lungRates('died', 'population=finer')).toMatchObject({ rows: [{ rate: 100 }], cautions: [] });
  });

  test('are nobody at an age that is listed with 0, which the caution does not then advise', async () => {
    const lines = PEOPLE.map((line) => line.replace('65+,20000', '65+,0'));
    await loadPeople('nobody_old', lines);
    const { rows, cautions } = await lungRates('died', 'population=nobody_old&by=age');
    expect(rows.map(({ rate }) => rate === null)).toEqual([false, false, true]);
    expect(cautions).toEqual(mentioning(/no population, at ages within 65\+\.$/));
  });

  test('are in doubt when a second estimate was loaded beside the first', async () => {
    await loadPeople('revised', PEOPLE);
    await server.put('again.csv', `${PEOPLE[0]}\n2019,Ash,F,65+,20001`, '&table=revised');
    expect((await lungRates('died', 'population=revised')).cautions).toEqual(
      mentioning(/differ only in their numbers/),
    );
  });

  test('are in doubt where the deaths do not cover a county', async () => {
    await loadDeaths('ash', deathsOf(['Ash']));
    for (const question of ['', 'by=county'])
      expect((await lungRates('ash', question)).cautions).toEqual(mentioning(/no death at all: county Elm \(2018\)/));
    expect(await lungRates('ash', 'county=Ash')).toMatchObject({ rows: [{ rate: 100 }], cautions: [] });
  });

  test('are in doubt, whatever the measure and cause, when they were given in thousands', async () => {
    await loadPeople(
      'thousands',
      PEOPLE.map((line) => line.replace(/000$/, '')),
    );
    for (const question of ['query?cause=C34&measures=rate', 'query?measures=adjusted_rate', 'query?measures=rate']) {
      const { cautions } = await ask('died', `${question}&population=thousands`);
      expect(cautions.filter((text) => /implausible/.test(text))).toEqual([expect.stringMatching(/2018, 2019/)]);
    }
  });

  test('are too many for the groups of a column that many deaths lack', async () => {
    await loadDeaths('unstated', [...deathsOf(), '2019,,F,65+,C34.9,none,90']);
    const { rows, cautions } = await lungRates('unstated', 'by=county');
    expect(rows.map(({ rate }) => rate)).toEqual([100, 100, null]);
    expect(cautions).toEqual(mentioning(/too low: county \(2019\)\./));
  });
});

describe('an export of CDC WONDER', () => {
  const exported = (filter, deaths, people) =>
    [
      '"Notes"\t"Year"\t"Year Code"\tDeaths\tPopulation',
      ...YEARS.map((year) => `\t"${year}"\t"${year}"\t${deaths}\t${people}`),
      ...['---', 'Dataset: Underlying Cause of Death', 'Query Parameters:', filter, 'Group By: Year', '---'].map(
        (line) => `"${line}"`,
      ),
    ].join('\n');

  beforeAll(async () => {
    await server.put('women.txt', exported('Gender: Female', 2000, 200_000));
    await server.put('everyone.txt', exported('Gender: Female; Male', 4000, 400_000));
  });

  test('divides by its own people, and not by those of a wider one', async () => {
    expect((await ask('women', 'query?measures=rate')).rows).toMatchObject([{ rate: 1000 }]);
    expectWithheld(await ask('women', 'query?measures=rate&population=everyone'), /women holds only "sex: Female"/);
  });

  test('says that the people of its rows without deaths are absent', async () => {
    await server.put('no-zeros.txt', exported('Show Zero Values: False', 4000, 400_000));
    expect((await ask('no_zeros', 'query?measures=rate')).cautions).toEqual([expect.stringMatching(/may be too high/)]);
  });

  test("lends its people to a user's table, with a caution if they are only some", async () => {
    expect(await lungRates('died', 'population=everyone')).toMatchObject({ rows: [{ rate: 100 }], cautions: [] });
    expect((await lungRates('died', 'population=women')).cautions).toEqual(mentioning(/holds only "sex: Female"/));
  });
});

test('excess deaths say when the last month is cut short', async () => {
  const months = Array.from({ length: 4 * 12 + 2 }, (_, at) => `${2016 + Math.floor(at / 12)},${(at % 12) + 1},100`);
  await load('by_month', ['year,month,deaths', ...months, '2020,3,30'], { roles: { count: 'deaths' } });
  const question = 'excess?from=2020-01&baseline=2016..2019&per=total';
  expect(await ask('by_month', `${question}&to=2020-02`)).toMatchObject({ rows: [{ excess: 0 }], cautions: [] });
  expect((await ask('by_month', question)).cautions).toEqual(mentioning(/incomplete.*2020-03/));
  const { stdout } = await vitalstream([
    ...['excess', 'by_month', 'from=2020-03', 'baseline=2016..2019', '--format', 'json', '--url', server.url],
  ]);
  expect(JSON.parse(stdout).rows).toMatchObject([{ count: 30, expected: near(100), excess: near(-70) }]);
});

test("splitting a file or a row's count changes no figure, and no rate is negative, infinite or NaN", async () => {
  const row = fc.record({
    cell: fc.constantFrom(...cells((cell) => cell), '2019,Ash,,65+', '2018,Elm,M,'),
    parts: fc.array(fc.oneof(fc.nat(3), fc.nat(2000)), { minLength: 1, maxLength: 3 }),
  });
  const header = 'year,county,sex,ages,deaths';
  const questions = [
    'query?by=year,county&measures=rate,adjusted_rate,ypll,life_expectancy&before=65',
    'query?by=sex,age&measures=rate,adjusted_rate&method=wonder',
    'life-table?by=sex',
    'trend?of=rate&by=sex',
  ];
  for (const [run, rows] of fc
    .sample(fc.array(row, { minLength: 40, maxLength: 60 }), { seed: 18, numRuns: 2 })
    .entries()) {
    const whole = rows.map(({ cell, parts }) => `${cell},${parts.reduce((a, b) => a + b)}`);
    const split = rows.flatMap(({ cell, parts }) => parts.map((part) => `${cell},${part}`)).reverse();
    await loadDeaths(`whole${run}`, [header, ...whole]);
    await loadDeaths(`split${run}`, [header, ...split.slice(0, 25)]);
    await server.put(`rest${run}.csv`, [header, ...split.slice(25)].join('\n'), `&table=split${run}`);
    for (const question of questions) {
      const answer = await ask(`whole${run}`, question);
      expect((await ask(`split${run}`, question)).rows).toEqual(answer.rows);
      expect(answer.rows.length).toBeGreaterThan(0);
      // JSON would write NaN as null.
      const csv = await ask(`whole${run}`, `${question}&format=csv`);
      expect(csv).not.toMatch(question.startsWith('trend') ? /NaN|Infinity/ : /NaN|Infinity|,-\d/);
    }
  }
});
