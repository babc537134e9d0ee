import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetReadObjects } from 'hyparquet';
import { cleanUp, scratchFolder, Server, vitalstream } from '../support/product';

const DEATHS = [
  'year,sex,age,age_group,resident_status,race_detail,manner,cause,any_cause',
  '2015,M,30,05,1,01,1,X42,X42 T404',
  '2015,M,,05,1,02,1,X44,X44 T404 T405',
  '2015,F,70,09,1,01,7,C349,C349',
  '2015,F,80,10,4,01,7,C340,C340',
  '2015,F,,12,1,01,2,X70,X70',
].join('\n');

const AGES = Array.from({ length: 101 }, (_, age) => age);
const PEOPLE = ['SEX,AGE,POPESTIMATE2015', ...[1, 2].flatMap((sex) => AGES.map((age) => `${sex},${age},1000`))].join(
  '\n',
);

let server: Server;
const query = async (address) => (await server.get(`/v1/tables/deaths/query?${address}`)).body;

beforeAll(async () => {
  server = await Server.start({ args: ['--train-seconds', '0'] });
  await server.put('deaths.csv', DEATHS);
  await server.put('people.csv', PEOPLE);
});
afterAll(cleanUp);

test('a query leaves foreign residents out unless it names their column, and /counts keeps them', async () => {
  expect(await query('cause=C34')).toMatchObject({ rows: [{ count: 1 }], notes: [expect.stringMatching(/Foreign/)] });
  expect((await query('cause=C34&resident_status=1,4')).rows).toEqual([{ count: 2 }]);
  expect((await server.get('/v1/tables/deaths/counts?cause=C34')).body.rows).toEqual([{ count: 2 }]);
});

test('an age is an interval in a query, and the single age in /counts', async () => {
  expect(await query('age=30..44')).toMatchObject({ rows: [{ count: 1 }], leftOut: { age: 2 } });
  expect((await query('by=age&age=25..34')).rows).toEqual([
    { age: 25, age_to: 34, age_label: '25-34 years', count: 1 },
    { age: 30, age_to: 30, age_label: '30 years', count: 1 },
  ]);
  expect((await query('age=null')).rows).toEqual([{ count: 1 }]);
  expect((await server.get('/v1/tables/deaths/counts?by=age&age=null')).body.rows).toEqual([{ age: null, count: 2 }]);
});

test('sorting follows suppression, so that the order gives nothing away', async () => {
  const order = async (more) => (await query(`by=bridged_race&sort=count${more}`)).rows.map((row) => row.bridged_race);
  expect([await order(''), await order('&suppress=10')]).toEqual([
    ['B', 'W'],
    ['W', 'B'],
  ]);
  expect((await query('sort=size')).detail).toMatch(/Parameter sort.*sort=-count/);
});

test('an answer comes as Parquet', async () => {
  const { bytes } = await server.get('/v1/tables/deaths/query?by=sex&any_cause=opioid&format=parquet');
  expect(await parquetReadObjects({ file: new Uint8Array(bytes).buffer })).toEqual([
    { sex: 'M', sex_label: 'Male', count: 2n },
  ]);
});

test('an analysis takes filters that its summaries lack, and counts what they leave out', async () => {
  const suicides = await server.result('us-mortality/suicides-by-year?age=..40');
  expect(suicides).toMatchObject({ rows: [], leftOut: { age: 1 }, cautions: [expect.stringMatching(/1 death/)] });
  const causes = await server.result('us-mortality/top-causes?any_cause=T40.4&also_cause=cocaine&year!=2016..');
  expect(causes.rows).toMatchObject([{ cause: 'X44', deaths: 1 }]);
});

test('death-rates narrows its population by whole age groups, and otherwise withholds the rates', async () => {
  const rates = (filter) => server.result(`us-mortality/death-rates?${filter}`);
  expect((await rates('age=25..34')).rows).toMatchObject([{ deaths: 2, population: 20_000, crude_rate: 10 }]);
  for (const [filter, name] of [
    ['age=30..44', 'age'],
    ['bridged_race=B', 'bridged_race'],
  ]) {
    const { rows, cautions } = await rates(filter);
    expect(rows).toMatchObject([{ deaths: 1, crude_rate: null, adjusted_rate: null }]);
    expect(cautions.join()).toMatch(`like the filter on ${name}`);
  }
});

test.each([
  ['disposition=B', 'disposition'],
  ['hispanic_origin!=true', 'hispanic_origin'],
])('death-rates has no rate of 0 for %s in a year that lacks the column', async (filter, column) => {
  const { rows, cautions } = await server.result(`us-mortality/death-rates?${filter}`);
  expect(rows).toMatchObject([{ year: 2015, crude_rate: null, adjusted_rate: null }]);
  expect(cautions).toContain(`Rates are withheld for 2015, whose deaths all lack ${column}.`);
});

test('the catalogue says what can be asked', async () => {
  const { causes } = (await server.get('/v1/causes?q=fentanyl')).body;
  expect(causes).toMatchObject([{ kind: 'set', column: 'any_cause', value: 'synthetic-opioid', codes: 'T40.4' }]);
  const { roles, derived, measures } = (await server.get('/v1/datasets')).body.datasets[0].tables[0];
  expect(roles.columns).toEqual(['year', 'month', 'sex', 'age', 'cause', 'any_cause']);
  expect(derived).toContainEqual(expect.objectContaining({ name: 'cause_category', takes: 'causes' }));
  expect(measures.find(({ name }) => name === 'median').columns).toContain('age');
});

test.each(['--data', '--url'])('query, export and delete work with %s', async (flag) => {
  const [folder, place] = [scratchFolder(), [flag, flag === '--url' ? server.url : scratchFolder()]];
  const run = (...words) => vitalstream([...words, ...place]);
  writeFileSync(path.join(folder, 'deaths.csv'), DEATHS);
  if (flag === '--data') await run('ingest', folder);
  expect(await run('query', 'deaths', 'age=30..44', 'measures=share')).toMatchObject({
    stdout: expect.stringMatching(/\(%\).* 1 │ +100 /s),
    stderr: expect.stringMatching(/^Caution: Left out: 2 deaths without age/),
  });
  await run('export', 'deaths', 'cause!=X00-X99', '--output', path.join(folder, 'rows.csv'));
  expect(readFileSync(path.join(folder, 'rows.csv'), 'utf8').trim().split('\n')).toHaveLength(3);
  expect(await run('delete', 'deaths.csv')).toMatchObject({ code: 0, stdout: 'deaths.csv: deleted\n' });
  expect((await run('query', 'deaths')).stdout).toMatch(/Still to be loaded: deaths/);
});
