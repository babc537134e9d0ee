import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deathsOf } from '../support/files';
import { BIN, cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

/** With such small chunks, this file takes seconds. */
const SLOW = deathsOf(2011, 400_000);
const args = ['--chunk-bytes', '1024', '--train-seconds', '0'];
const statusesIn = (files) => files.map(({ name, status, rows }) => `${name} ${status} ${rows.accepted}`);

afterAll(cleanUp);

describe('a server', () => {
  let server: Server;
  const inBucket = (name) => path.join(server.bucket, name);
  const list = async (query = '') => (await server.get(`/v1/files${query}`)).body;
  const deaths = async () => (await server.result('us-mortality/deaths-by-weekday')).rows[0].deaths;
  const isBeingRead = (name) => until(name, async () => (await server.get(`/v1/files/${name}`)).body.rows?.read > 0);
  beforeAll(async () => (server = await Server.start({ args })));

  it('follows a rename in the bucket, so that the corrected file counts once', async () => {
    await server.put('draft.csv', deathsOf(2010, 3));
    renameSync(inBucket('draft.csv'), inBucket('final.csv'));
    await server.settled('final.csv');
    expect(statusesIn((await list()).files)).toEqual(['final.csv loaded 3']);
    appendFileSync(inBucket('final.csv'), '2010,M,1,01,I251\n');
    await until('the correction', async () => (await server.settled('final.csv')).rows.accepted === 4);
    expect(await deaths()).toBe(4);
  });

  it('answers 409 to the upload that another one replaced', async () => {
    const loser = server.put('shared.csv', SLOW);
    await isBeingRead('shared.csv');
    expect(await server.put('shared.csv', deathsOf(2011, 2))).toMatchObject({ status: 'loaded', rows: { read: 2 } });
    expect(await loser).toMatchObject({ status: 409, detail: expect.stringContaining('does not count') });
  });

  it('pages and filters the list of files', async () => {
    await server.put('notes/a.csv', 'item,price\nmilk,2\n');
    const page = (query) => list(query).then(({ files, total }) => [total, ...files.map(({ name }) => name)]);
    expect(await page('?limit=1&offset=1')).toEqual([3, 'notes/a.csv']);
    expect(await page('?status=refused,loading')).toEqual([1, 'notes/a.csv']);
    expect(await page('?table=deaths&prefix=sh')).toEqual([1, 'shared.csv']);
    expect(await list('?status=lost')).toMatchObject({ status: 400, detail: expect.stringContaining('status') });
  });

  it('refuses a file that it has died over three times, and keeps the others', async () => {
    writeFileSync(inBucket('fatal.csv'), SLOW);
    for (let start = 1; start <= 3; start++) {
      await until('a start', () => new RegExp(`"fatal.csv".*"start":${start}`).test(server.log));
      await server.stop('SIGKILL');
      await server.start();
    }
    expect(await server.settled('fatal.csv')).toMatchObject({
      code: 'crashed',
      error: expect.stringMatching(/3 times/),
    });
    expect(await deaths()).toBe(6);
  });

  it('takes a new file at once from a bucket that is too large to list often', async () => {
    await server.stop();
    mkdirSync(inBucket('many'));
    for (let at = 0; at < 5000; at++) writeFileSync(inBucket(`many/${at}.options`), '');
    writeFileSync(inBucket('first.csv'), deathsOf(2012, 1));
    await server.start();
    await server.settled('first.csv');
    writeFileSync(inBucket('many/second.csv'), deathsOf(2013, 1));
    // The next listing is 15 seconds away.
    await until('the file', async () => (await list('?prefix=many/')).total === 1, 8000);
  });
});

test('Ctrl-C abandons an ingest, says so, and leaves the earlier version', async () => {
  const [data, folder] = [scratchFolder(), scratchFolder()];
  const ingest = (name, content) => {
    writeFileSync(path.join(folder, name), content);
    return ['ingest', path.join(folder, name), '--data', data];
  };
  await vitalstream(ingest('a.csv', deathsOf(2010, 3)));
  const env = { VITALSTREAM_LOG_LEVEL: 'info', VITALSTREAM_CHUNK_BYTES: '1024' };
  const child = spawn(process.execPath, [BIN, ...ingest('a.csv', SLOW)], { env });
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (line) => (said += line));
  await until('the reading', () => said.includes('reading a file'));
  child.kill('SIGINT');
  expect([(await once(child, 'close'))[0], said]).toEqual([130, expect.stringContaining('the load is abandoned')]);

  await vitalstream(ingest('b.csv', deathsOf(2012, 1)));
  const { files } = JSON.parse((await vitalstream(['files', '--format', 'json', '--data', data])).stdout);
  expect(statusesIn(files)).toEqual(['a.csv loaded 3', 'b.csv loaded 1']);
});
