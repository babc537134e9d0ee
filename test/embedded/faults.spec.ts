import { linkSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DATASETS } from '@vitalstream/datasets';
import { findDataset } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { LoadStore, seriesName, wholeName } from '@vitalstream/loads';
import { SqliteStore } from '@vitalstream/store';
import { fingerprintOf } from '@vitalstream/summaries';
import { capFileSize } from '../faults/faults';
import { hangUp } from '../faults/writer';
import { deathsOf } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

const WEEKDAYS = 'us-mortality/deaths-by-weekday';
const deathsIn = async (server) => (await server.result(WEEKDAYS)).rows.reduce((sum, { deaths }) => sum + deaths, 0);
// Only Linux can cap the files of a process that is running.
const onLinux = process.platform === 'linux';

afterAll(cleanUp);

describe('a server with one file', () => {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start({ args: ['--settle-seconds', '2', '--chunk-bytes', '1024'] });
  });
  beforeEach(() => server.put('a.csv', deathsOf(2010, 300)));

  it('keeps it, and nothing else, when a client hangs up in the middle of its replacement', async () => {
    await hangUp(server, 'a.csv', Buffer.from(deathsOf(2010, 50_000)));
    await until('the upload to be removed', () => readdirSync(server.bucket).length === 1);
    expect((await server.get('/v1/files')).body.files).toMatchObject([{ status: 'loaded', rows: { read: 300 } }]);
    expect(await deathsIn(server)).toBe(300);
  });

  (onLinux ? it : it.skip)(
    'serves it on a full disk, says that it is not ready, and loads what was dropped once there is room',
    async () => {
      capFileSize(server, 0);
      try {
        writeFileSync(path.join(server.bucket, 'a.csv'), deathsOf(2010, 500));
        await until('/readyz to tell', async () => (await server.get('/readyz')).status === 503);
        expect(await deathsIn(server)).toBe(300);
      } finally {
        capFileSize(server, 'unlimited');
      }
      await until('the replacement', async () => (await deathsIn(server)) === 500);
      expect((await server.get('/readyz')).status).toBe(200);
    },
  );

  it('loads it again when it is deleted and at once put back with the same size, time and inode', async () => {
    const [inBucket, kept] = [path.join(server.bucket, 'a.csv'), path.join(scratchFolder(), 'a.csv')];
    linkSync(inBucket, kept);
    // Once a later file is taken, the watcher has ticked this one off.
    writeFileSync(path.join(server.bucket, 'later.txt'), 'no table');
    await server.settled('later.txt');
    await server.delete('later.txt');
    await server.call('DELETE', '/v1/files/a.csv');
    linkSync(kept, inBucket);
    expect(await server.settled('a.csv')).toMatchObject({ status: 'loaded' });
    expect(await deathsIn(server)).toBe(300);
  });

  it('turns a second writer away, and lets others read beside it', async () => {
    for (const command of [
      ['serve', '--port', '0'],
      ['ingest', path.join(server.bucket, 'a.csv')],
    ]) {
      expect(await vitalstream([...command, '--data', server.data])).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/Another Vitalstream is writing to the data folder .*--url/),
      });
    }
    const { stdout } = await vitalstream(['result', WEEKDAYS, '--format', 'json', '--data', server.data]);
    expect(JSON.parse(stdout)).toEqual(await server.result(WEEKDAYS));
    expect((await vitalstream(['files', '--data', server.data])).stdout).toMatch(/a\.csv.*loaded/);
  });

  it.each([
    ['receipts', (loads, { id }) => loads.removeReceipts(id)],
    ['columns', (loads, { id, chunks }) => loads.removeSeries({ load: id, chunks }, [seriesName.column('sex')])],
  ])('reads it again when the store lost %s before it was admitted', async (_, lose) => {
    await server.stop();
    const store = new SqliteStore(server.data);
    const loads = new LoadStore(store);
    const { latest } = await new Ledger(store).update('a.csv', (entry) => ({
      ...entry,
      latest: { ...entry.latest, phase: 'sealed' },
    }));
    const [load] = latest.loads;
    await loads.removeWholes(load.id, [wholeName.summaries(fingerprintOf(findDataset(DATASETS, load.dataset)))]);
    await lose(loads, load);
    await store.close();

    server.log = '';
    await server.start();
    expect(await server.settled('a.csv')).toMatchObject({ status: 'loaded', rows: { accepted: 300 } });
    expect(server.log).toMatch(/will be read again/);
    expect((await server.get('/v1/tables/deaths/counts?by=sex')).body.rows).toMatchObject([{ sex: 'F', count: 300 }]);
    // The damaged load was published, and could not be subtracted.
    expect(await deathsIn(server)).toBe(300);
  });
});

describe('a store that has lost the rows of a published file', () => {
  const scans = (patient) => `patient_id,imaging_age,modality\n${patient},1.5,CT\n`;
  const cause = /publishing audiology keeps failing.*lacks the rows of "lost\.csv"/;
  let server: Server;
  beforeEach(async () => {
    server = await Server.start();
    await server.put('lost.csv', scans(1));
    await server.stop();
    const store = new SqliteStore(server.data);
    const [load] = (await new Ledger(store).get('lost.csv')).latest.loads;
    await new LoadStore(store).removeWholes(load.id, [wholeName.segment(0)]);
    await store.close();
  });
  afterEach(() => server.stop());

  it.each([
    ['deleted', async () => expect((await server.delete('lost.csv')).status).toBe(204), 1],
    [
      'dropped again',
      async () => expect(await server.put('lost.csv', scans(1))).toMatchObject({ status: 'loaded' }),
      2,
    ],
  ])('says why the next file waits, and publishes it once the first is %s', async (_, mend, total) => {
    await server.start();
    expect(await server.put('next.csv', scans(2))).toMatchObject({ status: 503, detail: expect.stringMatching(cause) });
    expect((await server.get('/v1/files/next.csv')).body).toMatchObject({
      status: 'loading',
      warnings: [expect.stringMatching(cause)],
    });
    await until('the message to be given up', () => server.log.includes('dead-letter'));

    await mend();
    expect(await server.settled('next.csv')).toMatchObject({ status: 'loaded', warnings: [] });
    expect((await server.result('audiology/ct-by-age')).rows).toMatchObject([{ age: 1, scans: total }]);
  });

  it('ends ingest with the cause', async () => {
    const file = path.join(scratchFolder(), 'next.csv');
    writeFileSync(file, scans(2));
    expect(await vitalstream(['ingest', file, '--data', server.data])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(cause),
    });
  });
});
