import { sampleDeaths } from '../support/files';
import { cleanUp, scratchFolder, Server, vitalstream } from '../support/product';
import { inRepository, succeed } from './support/tools';

let server: Server;
beforeAll(async () => {
  server = await Server.start({ args: ['--train-seconds', '0'] });
  await server.put('deaths.csv', await sampleDeaths(3000));
  await server.put('visits.csv', 'year,ward\n2015,East\n2016,West\n,West\n2016,West\n', '&table=visits');
});
afterAll(cleanUp);

function duckdb(sql: string) {
  const program = 'import duckdb, json, sys; print(json.dumps(duckdb.sql(sys.argv[1]).fetchall()))';
  return JSON.parse(succeed(inRepository('.cache/recipes/bin/python'), ['-c', program, sql]));
}

test.each([
  ['deaths', 'sex', '', 'true'],
  ['deaths', 'cause', '&any_cause=T404', "list_contains(any_cause, 'T404')"],
  ['visits', 'ward', '', 'true'],
])('DuckDB reads an export of %s by year and %s with our counts', async (table, column, filter, condition) => {
  const folder = scratchFolder();
  expect(await vitalstream(['export', table, '--output', folder, '--url', server.url])).toMatchObject({ code: 0 });
  const { rows } = (await server.get(`/v1/tables/${table}/counts?by=year,${column}${filter}`)).body;
  const theirs = duckdb(
    `SELECT year, ${column}, count(*) FROM '${folder}/*/*.parquet' WHERE ${condition} GROUP BY ALL`,
  );
  expect(theirs.sort()).toEqual(rows.map((row) => [row.year, row[column], row.count]).sort());
  expect(rows.length).toBeGreaterThan(2);
});
