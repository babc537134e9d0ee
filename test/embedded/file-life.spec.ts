import { appendFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { DatabaseSync } from '@photostructure/sqlite';
import { DEATHS_HEADER, deathsOf } from '../support/files';
import { cleanUp, Server, until } from '../support/product';

let server: Server;

beforeEach(async () => {
  server = await Server.start({ args: ['--chunk-bytes', '2048', '--retain-seconds', '0', '--train-seconds', '0'] });
});
afterEach(cleanUp);

async function deathsByYear(query = '') {
  const { rows } = await server.result(`us-mortality/disposition-by-year${query}`);
  return Object.fromEntries(rows.map(({ year, deaths }) => [year, deaths]));
}

const inBucket = (name: string) => path.join(server.bucket, name);
const names = async () => (await server.get('/v1/files')).body.files.map(({ name }) => name);

test('a file in the bucket is taken once it has stopped growing, and stays when the bucket is cleared', async () => {
  for (const name of ['a.csv.part', '.hidden.csv', '~$a.csv', 'a.crdownload'])
    writeFileSync(inBucket(name), deathsOf(2011, 1));
  mkdirSync(inBucket('2010'));
  writeFileSync(inBucket('2010/a.csv'), deathsOf(2010, 1));
  for (let more = 0; more < 10; more++) {
    await sleep(50);
    appendFileSync(inBucket('2010/a.csv'), '2010,M,2,02,C349\n');
  }
  await until('all rows', async () => (await server.settled('2010/a.csv')).rows.accepted === 11);
  expect(await names()).toEqual(['2010/a.csv']);
  rmSync(inBucket('2010'), { recursive: true });
  await server.stop();
  await server.start();
  expect(await deathsByYear()).toEqual({ 2010: 11 });
});

test('a duplicate counts once, for as long as one copy remains', async () => {
  const first = await server.put('a.csv', deathsOf(2010, 500));
  expect(await server.put('b.csv', deathsOf(2010, 500))).toMatchObject({
    status: 'duplicate',
    duplicateOf: 'a.csv',
    checksum: first.checksum,
  });
  expect(await server.put('a.csv', deathsOf(2010, 500))).toMatchObject({ status: 'loaded' });
  expect(await deathsByYear()).toEqual({ 2010: 500 });
  expect((await server.delete('a.csv')).status).toBe(204);
  expect(existsSync(inBucket('a.csv'))).toBe(false);
  expect(await server.settled('b.csv')).toMatchObject({ status: 'loaded' });
  expect(await server.result('us-mortality/deaths-by-weekday')).toMatchObject({
    rows: [{ deaths: 500 }],
    sources: ['b.csv'],
  });
  await server.delete('b.csv');
  expect(await server.result('us-mortality/deaths-by-weekday')).toMatchObject({
    rows: [],
    missing: ['deaths'],
    sources: [],
  });
  expect((await server.delete('b.csv')).status).toBe(404);
});

test('new content replaces the old, and a refused replacement leaves it', async () => {
  const old = await server.put('a.csv', deathsOf(2010, 3));
  const replacing = await server.put('a.csv', deathsOf(2011, 5));
  expect(replacing).toMatchObject({ status: 'loaded', replaced: { checksum: old.checksum } });
  expect(replacing.warnings[0]).toMatch(/replaced/);
  const nested = (depth) => (depth === 0 ? deathsOf(2012, 1) : gzipSync(nested(depth - 1)));
  for (const [content, cause, code] of [
    ['item,price\nmilk,2\n', /header/i, 'unknown-table'],
    [deathsOf(2012, 0), /empty below it/, 'empty'],
    [gzipSync(deathsOf(2012, 20)).subarray(0, -12), /truncated/, 'damaged'],
    [nested(6), /nested/, 'over-limit'],
    ['Code,Description\nA00,Cholera\n', /icd10_titles.*different.*deaths/, 'other-table'],
    [`${deathsOf(2012, 20)}${'x,F,1,01,I251\n'.repeat(11)}`, /11 of 31 rows were rejected.*year/, 'bad-values'],
  ]) {
    const refused = await server.put('a.csv', content);
    expect(refused).toMatchObject({
      status: 'refused',
      error: expect.stringMatching(cause),
      code,
      serving: { checksum: replacing.checksum },
    });
    expect(await deathsByYear()).toEqual({ 2011: 5 });
  }
});

test('each bad row is rejected alone, with its line in the file, wherever the chunks end', async () => {
  const lines = ['A title', DEATHS_HEADER, ...Array(1000).fill('2010,F,1,01,I251')];
  Object.assign(lines, {
    9: '2010,F',
    299: '',
    399: '2010,F,1,01,"I251',
    599: DEATHS_HEADER,
    699: 'soon,F,1,01,I251',
    799: '2010,F,Someday,01,I251',
  });
  const record = await server.put('a.csv', lines.join('\r\n'));
  expect(record.rows).toEqual({ read: 998, accepted: 995, rejected: 3, skipped: 0 });
  expect(record.warnings).toContainEqual(expect.stringMatching(/weekday has 1 unusable value.*Someday/));
  expect((await server.get('/v1/files/a.csv/rejects')).body).toEqual({
    total: 3,
    rows: [
      { line: 10, column: null, value: '2010,F', reason: expect.stringMatching(/fields/) },
      { line: 400, column: null, value: '2010,F,1,01,"I251', reason: expect.stringMatching(/quote/) },
      { line: 700, column: 'year', value: 'soon', reason: expect.stringMatching(/year is unusable/) },
    ],
  });
  expect((await server.get('/v1/files/a.csv/rejects?offset=1&limit=1')).body).toMatchObject({
    total: 3,
    rows: [{ line: 400 }],
  });
  const { rows } = await server.result('us-mortality/deaths-by-weekday');
  expect(rows.map(({ weekday, deaths }) => [weekday, deaths])).toEqual([
    ['1', 994],
    [null, 1],
  ]);
});

test('two files of one year both count, with a note', async () => {
  await server.put('a.csv', deathsOf(2010, 3));
  await server.put('b.csv', deathsOf(2011, 4));
  expect((await server.result('us-mortality/deaths-by-weekday')).notes.join()).not.toMatch(/overlap/);
  await server.put('c.csv', deathsOf(2010, 5));
  expect(await deathsByYear()).toEqual({ 2010: 8, 2011: 4 });
  expect((await server.result('us-mortality/deaths-by-weekday')).notes.join()).toMatch(
    /2010 \(a.csv, c.csv\).*overlap/,
  );
});

test('shootings of one year get that note only where a file has no ids', async () => {
  const notes = async () => (await server.result('police-shootings/victims-by-state')).notes.join();
  await server.put('a.csv', 'id,date,state,race\n1,2015-01-20,WY,W');
  await server.put('b.csv', 'id,date,state,race\n2,2015-01-21,WY,W');
  await server.put('c.csv', 'date,state,race\n2016-01-20,WY,W');
  expect(await notes()).not.toMatch(/overlap/);
  await server.put('d.csv', 'date,state,race\n2015-01-20,WY,W');
  expect(await notes()).toMatch(/year 2015 \(a.csv, b.csv, d.csv\).*overlap/);
});

test('while a file loads, it shows in live results alone, and a kill changes nothing', async () => {
  const total = 400_000;
  await server.put('a.csv', deathsOf(2010, 3));
  expect((await server.call('PUT', '/v1/files/b.csv', { body: deathsOf(2011, total) })).status).toBe(202);
  const live = await until('running totals', async () => {
    const result = await server.result('us-mortality/disposition-by-year?live=true');
    return result.rows.length === 2 && result;
  });
  expect(live.rows[1].deaths).toBeLessThan(total);
  expect(live.notes.join()).toMatch(/b.csv.*streamed in/);
  expect(await deathsByYear()).toEqual({ 2010: 3 });
  expect((await server.get('/v1/files/b.csv')).body).toMatchObject({
    status: 'loading',
    progress: { percent: expect.any(Number) },
  });
  await server.stop('SIGKILL');
  server.options.args = [];
  await server.start();
  expect((await server.settled('b.csv')).rows.accepted).toBe(total);
  expect(await deathsByYear('?live=true')).toEqual({ 2010: 3, 2011: total });
});

test('a file beside it states the date order that a file cannot show', async () => {
  writeFileSync(
    inBucket('s.csv'),
    'id,name,date,manner_of_death,armed,age,gender,race,city,state\n1,Aa Bb,02/03/2016,shot,gun,30,M,W,Cc,TX\n',
  );
  expect(await server.settled('s.csv')).toMatchObject({
    status: 'refused',
    error: expect.stringMatching(/date_order/),
  });
  writeFileSync(inBucket('s.csv.options'), 'date_order=dmy\n');
  await until('a second reading', async () => (await server.settled('s.csv')).status === 'loaded');
  expect((await server.get('/v1/tables/shootings/counts?by=date')).body.rows).toEqual([
    { date: '2016-03-02', count: 1 },
  ]);
  expect(await names()).toEqual(['s.csv']);
});

test('what was deleted leaves the store', async () => {
  await server.put('a.csv', `${deathsOf(2010, 5000)}broken\n`);
  await server.put('d.csv', 'patient_id,diagnosis_code,diagnosis_age\nP1,382.9,1.5\n');
  const database = new DatabaseSync(path.join(server.data, 'store.sqlite'), { readOnly: true });
  const ofLoads = () =>
    ['blobs', 'documents'].flatMap((table) =>
      database
        .prepare(`SELECT key FROM ${table} WHERE partition GLOB '*/*' AND partition NOT GLOB 'inventory/*'`)
        .all(),
    );
  expect(ofLoads().length).toBeGreaterThan(100);
  await server.delete('a.csv');
  await server.delete('d.csv');
  await until('the sweep', () => ofLoads().length === 0);
  database.close();
});

test('no merged segment, summary, result or manifest keeps a value of a deleted or replaced file', async () => {
  const deathFrom = (cause) => `${DEATHS_HEADER}\n2010,F,1,01,${cause}\n`;
  await server.put('withdrawn.csv', deathFrom('Q999'));
  await server.put('corrected.csv', deathFrom('Q998'));
  for (let at = 0; at < 7; at++) await server.put(`${at}.csv`, deathFrom(`I25${at}`));
  const database = new DatabaseSync(path.join(server.data, 'store.sqlite'), { readOnly: true });
  const placesOf = (...texts) =>
    ['registers', 'documents', 'results', 'blobs'].flatMap((table) =>
      database
        .prepare(`SELECT partition, value FROM ${table}`)
        .all()
        .filter(({ value }) => texts.some((text) => Buffer.from(value).includes(text)))
        .map(({ partition }) => `${table} ${partition}`),
    );
  for (const place of [/blobs merged-/, /blobs .*summaries-/, /blobs snapshot-/, /results snapshot-/])
    expect(placesOf('Q999')).toContainEqual(expect.stringMatching(place));

  await server.delete('withdrawn.csv');
  await server.put('corrected.csv', deathFrom('C349'));
  await until('the sweep', () => placesOf('Q999', 'Q998', 'withdrawn.csv').length === 0);
  database.close();
  expect(await deathsByYear()).toEqual({ 2010: 8 });
});
