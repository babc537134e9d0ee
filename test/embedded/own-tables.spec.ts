import { writeFileSync } from 'node:fs';
import path from 'node:path';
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

test('an export takes a free name, and its replacement may change the columns', async () => {
  const exported = (grouping: string) => `Notes\t${grouping}\t${grouping} Code\tDeaths\n\tOhio\t39\t12\n`;
  expect(await server.put('deaths.txt', exported('State'))).toMatchObject({ status: 'loaded', table: 'deaths_2' });
  expect(await server.put('deaths.txt', exported('Residence State'))).toMatchObject({
    status: 'loaded',
    table: 'deaths_2',
  });
  expect((await ask('deaths_2', 'by=residence_state')).rows).toMatchObject([{ residence_state: '39', count: 12 }]);
});

test('with a primary key, the later file wins', async () => {
  await state('keyed', { primaryKey: 'Ref', vitalstream: { roles: { count: 'Many' } } });
  await server.put('keyed-1.csv', 'Ref,Many\nr1,1.5\nr2,2\n');
  await server.put('keyed-2.csv', 'Ref,Many\nr2,10\n');
  expect((await ask('keyed')).rows).toMatchObject([{ count: 11.5 }]);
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
