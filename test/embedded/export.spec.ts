import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { parquetReadObjects } from 'hyparquet';
import { samples } from '../support/files';
import { freePort } from '../../tools/servers/free-port';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

let server: Server;
beforeAll(async () => {
  server = await Server.start({ args: ['--train-seconds', '0'] });
  await server.put('deaths.csv', (await samples({ rows: 600, only: 'us-mortality' }))['deaths.csv']);
  await server.put('visits.csv', 'ward,visits\nEast,4\nWest,5\n', '&table=visits');
});
afterAll(cleanUp);

const run = (...words) => vitalstream(['export', ...words, '--data', server.data]);
const partsIn = (folder) =>
  (readdirSync(folder, { recursive: true }) as string[]).filter((name) => name.endsWith('.parquet')).sort();
const rowsIn = (...names) => parquetReadObjects({ file: new Uint8Array(readFileSync(path.join(...names))).buffer });

test.each(['--data', '--url'])('with %s, a folder gets Parquet by year, with our counts', async (flag) => {
  const folder = path.join(scratchFolder(), 'deaths/');
  const place = [flag, flag === '--url' ? server.url : server.data];
  expect(await vitalstream(['export', 'deaths', 'sex=F', '-o', folder, ...place])).toMatchObject({ code: 0 });
  const found = [];
  for (const name of partsIn(folder)) {
    const rows = await rowsIn(folder, name);
    expect(new Set(rows.map(({ year, sex }) => `year=${year} ${sex}`))).toEqual(new Set([`${path.dirname(name)} F`]));
    found.push({ year: Number(rows[0].year), count: rows.length });
  }
  expect(found).toEqual((await server.get('/v1/tables/deaths/counts?by=year&sex=F')).body.rows);
  expect(found.length).toBeGreaterThan(5);
});

test('a table without years has no folders, and real rows get no mark', async () => {
  const folder = scratchFolder();
  await run('visits', '-o', folder);
  expect(await rowsIn(folder, 'part-00000.parquet')).toEqual([
    { ward: 'East', visits: 4n },
    { ward: 'West', visits: 5n },
  ]);
});

test('a folder that holds files, the watched bucket and CSV are refused', async () => {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'old.parquet'), 'old');
  for (const [words, reason] of [
    [['-o', folder], /holds files already/],
    [['-o', `${server.bucket}/out/`], /loaded again/],
    [['-o', scratchFolder(), '--format', 'csv'], /takes Parquet/],
  ] as const) {
    expect(await run('deaths', ...words)).toMatchObject({ code: 1, stderr: expect.stringMatching(reason) });
  }
  expect(readdirSync(folder)).toEqual(['old.parquet']);
});

test('an export is unreadable until it is whole, and one that breaks off is removed', async () => {
  const { bytes } = await server.get('/v1/tables/deaths/rows?format=parquet-by-year');
  const [folder, port] = [scratchFolder(), await freePort()];
  const stalling = http.createServer((_, response) => {
    response.writeHead(200, { 'content-disposition': 'attachment' }).write(bytes.subarray(0, bytes.length / 2));
  });
  stalling.listen(port, '127.0.0.1');
  const ended = vitalstream(['export', 'deaths', '-o', folder, '--url', `127.0.0.1:${port}`]);
  await until('two parts', () => partsIn(folder).length > 1);
  const first = partsIn(folder).find((name) => name.endsWith('part-00000.parquet'));
  const text = readFileSync(path.join(folder, first), 'utf8');
  stalling.close().closeAllConnections();
  expect(text).toMatch(/unfinished/);
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/broke off/) });
  expect(partsIn(folder)).toEqual([]);
});

test('exported samples are still known as made up when they are loaded again', async () => {
  const folder = scratchFolder();
  const outputs = { 'a.csv': 2010, 'b.parquet': 2011, 'by-year/': 2012 };
  mkdirSync(path.join(folder, 'by-year'));
  for (const [name, year] of Object.entries(outputs))
    await run('deaths', `year=${year}`, '-o', path.join(folder, name));
  const data = scratchFolder();
  expect(await vitalstream(['ingest', folder, '--data', data])).toMatchObject({ code: 0 });
  const { stdout } = await vitalstream(['query', 'deaths', '--format', 'json', '--data', data]);
  const { rows, cautions } = JSON.parse(stdout);
  expect(rows).toEqual((await server.get('/v1/tables/deaths/query?year=2010..2012')).body.rows);
  expect(cautions).toContainEqual(expect.stringMatching(/made-up.*a\.csv.*b\.parquet.*part-00000/));
});
