import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

let server: Server;
beforeAll(async () => {
  server = await Server.start({
    args: ['--chunk-bytes', '2048', '--train-seconds', '0'],
    env: { VITALSTREAM_TOKEN: 'a-token-for-own-tables' },
  });
});
afterAll(cleanUp);

const state = (table: string, schema: object, query = '?wait=true') =>
  server.call('PUT', `/v1/schemas/${table}${query}`, { body: JSON.stringify(schema) });
const ask = async (table: string, query = '') => (await server.get(`/v1/tables/${table}/query?${query}`)).body;

test('a table lives from the offer in a refusal to the deletion of its schema, whatever its names', async () => {
  const text = 'constructor,__proto__,,year\na,x,1,2020\na,y,2,2021\n';
  expect(await server.put('constructor.csv', text)).toMatchObject({ code: 'unknown-table', freeName: 'constructor' });
  expect(await server.put('constructor.csv', text, '&table=deaths')).toMatchObject({
    status: 'refused',
    freeName: 'deaths_2',
  });
  expect(await server.put('constructor.csv', text, '&table=constructor')).toMatchObject({ status: 'loaded' });
  expect(await server.put('copy.csv', text)).toMatchObject({ status: 'duplicate', table: 'constructor' });
  expect((await ask('constructor', 'by=constructor&measures=sum:column_3')).rows).toMatchObject([
    { constructor: 'a', count: 2, sum_column_3: 3 },
  ]);
  expect((await server.get('/v1/schemas/constructor/fields')).body.fields[3]).toMatchObject({
    roles: ['year'],
    samples: [2020, 2021],
  });
  for (const route of ['/v1/datasets', '/openapi.json']) {
    expect(`${(await server.get(route)).bytes}`).toContain('column_3');
    expect(await (await fetch(server.url + route)).text()).not.toContain('column_3');
  }
  expect((await server.call('DELETE', '/v1/schemas/constructor')).status).toBe(409);
  for (const file of ['copy.csv', 'constructor.csv']) await server.delete(file);
  expect((await server.call('DELETE', '/v1/schemas/constructor')).status).toBe(204);
  expect((await server.get('/v1/tables/constructor/query')).status).toBe(404);
});

test('names and headings stay text in routes, metrics and spreadsheets, and need the token', async () => {
  const table = encodeURIComponent('死亡_2020');
  const text = '"=SUM(A1,B1)",名前,toString,age\n=1+1,__proto__,"a,b",40\n@x,constructor,c,41\n';
  expect(await server.put('names.csv', text, `&table=${table}`)).toMatchObject({
    table: '死亡_2020',
    status: 'loaded',
  });
  expect((await ask(table, `by=${encodeURIComponent('名前')}`)).rows).toMatchObject([
    { 名前: '__proto__' },
    { 名前: 'constructor' },
  ]);
  expect(`${(await server.get(`/v1/tables/${table}/rows?format=csv`)).bytes}`).toContain(`'=1+1,__proto__,"a,b",40`);
  expect(`${(await server.get('/metrics')).bytes}`).toContain('table="死亡_2020"');
  for (const route of [`/v1/tables/${table}`, `/v1/tables/${table}/query`, `/v1/schemas/${table}`])
    expect((await fetch(server.url + route)).status).toBe(401);
  for (const route of ['/v1/datasets', '/openapi.json'])
    expect([route, (await (await fetch(server.url + route)).text()).includes('死亡')]).toEqual([route, false]);
  for (const name of ['__proto__', 'a,b', '=1', 'a%2Fb']) expect((await state(name, {})).status).toBe(400);
});

test('an export takes a free name, and its replacement may change the columns', async () => {
  const exported = (grouping: string) => `Notes\t${grouping}\t${grouping} Code\tDeaths\n\tOhio\t39\t12\n`;
  expect(await server.put('deaths.txt', exported('State'))).toMatchObject({ status: 'loaded', table: 'deaths_2' });
  expect(await server.put('deaths.txt', exported('Residence State'))).toMatchObject({
    status: 'loaded',
    table: 'deaths_2',
  });
  expect((await ask('deaths_2', 'by=residence_state')).rows).toMatchObject([{ residence_state: '39', count: 12 }]);
});

test("a commonplace header is a built-in table's only while nothing says otherwise", async () => {
  const capitals = 'country,name\nFrance,Paris\n';
  expect(await server.put('capitals.csv', capitals)).toMatchObject({ code: 'unknown-table', freeName: 'capitals' });
  await server.put('capitals.csv', capitals, '&table=capitals');
  expect(await server.put('more.csv', 'country,name\nPeru,Lima\n')).toMatchObject({ table: 'capitals' });
  const header = 'country,year,month,week,deaths';
  expect(await server.put('own.csv', `${header},sex\nFRA,2020,1,,5,F\n`)).toMatchObject({ code: 'unknown-table' });
  expect(await server.put('export.csv', `${header}\nFRA,2020,1,,5\n`)).toMatchObject({ table: 'all_cause_deaths' });
  await state('weekly', { vitalstream: { roles: { count: 'deaths', week: 'week' } } });
  expect(await server.put('weekly.csv', `${header}\nPER,2020,,1,5\n`)).toMatchObject({ table: 'weekly' });
});

test('a file that a built-in table refuses for its values is offered a table of its own, also as Parquet', async () => {
  const columnData = [
    { name: 'state', data: ['Bavaria', 'Hesse'] },
    { name: 'population', data: [13, 6] },
  ];
  const file = Buffer.from(parquetWriteBuffer({ columnData }));
  expect((await server.put('states.parquet', file)).error).toContain('table=NAME');
  expect(await server.put('states.parquet', file, '&table=states')).toMatchObject({
    table: 'states',
    status: 'loaded',
  });
  expect((await ask('states', 'measures=sum:population')).rows).toMatchObject([{ sum_population: 19 }]);
});

test('a row that fills two names of a built-in column differently draws a warning', async () => {
  const text =
    'current_data_year,sex,icd_code_10th_revision,icd_code_10\n2011,M,I219,C349\n2012,F,C349,C34.9\n2012,F,,X42\n';
  expect(`${(await server.put('stacked.csv', text)).warnings}`).toMatch(
    /cause stands .* differ in 1 row.*I219 and C349/,
  );
});

test('with a primary key, the later file wins', async () => {
  await state('keyed', { primaryKey: 'Ref', vitalstream: { roles: { count: 'Many' } } });
  await server.put('keyed-1.csv', 'Ref,Many\nr1,1.5\nr2,2\n');
  await server.put('keyed-2.csv', 'Ref,Many\nr2,10\n');
  expect((await ask('keyed')).rows).toMatchObject([{ count: 11.5 }]);
});

test('a file without its original, which another key leaves out, counts again once the schema is put back', async () => {
  const schema = { fields: [{ name: 'plot', type: 'integer' }] };
  const count = async () => (await ask('plots')).rows[0].count;
  await state('plots', schema);
  await server.put('plots-a.csv', 'plot,owner\n1,a\n2,b\n');
  await server.put('plots-b.csv', 'plot,owner\n3,c\n');
  rmSync(path.join(server.bucket, 'plots-a.csv'));
  await state('plots', { ...schema, primaryKey: 'plot' });
  expect(await count()).toBe(1);
  await state('plots', schema);
  expect(await count()).toBe(3);
});

test('a schema that changes in the middle of a load, with the server killed, ends as a clean run does', async () => {
  const rows = (count: number) => `Area,Many\n${'North,2\nAll,5\nSouth,3\n'.repeat(count)}`;
  await server.put('first.csv', rows(10), '&table=areas');
  await server.call('PUT', '/v1/files/second.csv', { body: rows(6000) });
  await until('the load to start', async () => (await server.get('/v1/files/second.csv')).body.table);
  const schema = { vitalstream: { roles: { count: 'Many' }, totals: { Area: ['All'] } } };
  await state('areas', schema, '');
  await server.stop('SIGKILL');
  await server.start();
  await state('areas', schema);
  await server.settled('second.csv');
  expect(await ask('areas', 'by=area')).toMatchObject({
    rows: [
      { area: 'North', count: 12_020 },
      { area: 'South', count: 18_030 },
    ],
    cautions: [],
  });
});

test('the command line states a schema before it reads the files beside it', async () => {
  const [folder, data] = [scratchFolder(), scratchFolder()];
  writeFileSync(path.join(folder, 'a.csv'), 'Ward,Many\nEast,4\n');
  writeFileSync(path.join(folder, 'wards.schema.yaml'), 'vitalstream: { roles: { count: Many } }');
  expect(await vitalstream(['ingest', folder, '--year', '2017', '--data', data])).toMatchObject({ code: 0 });
  const { stdout } = await vitalstream(['query', 'wards', 'by=year', '--format', 'json', '--data', data]);
  expect(JSON.parse(stdout).rows).toMatchObject([{ year: 2017, count: 4 }]);
});
