import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { Kafka, logLevel } from 'kafkajs';
import { contentsOf } from '../support/contents';
import { deathsOf } from '../support/files';
import { cleanUp, scratchFolder, Server, until } from '../support/product';
import { bringUp, logged, PATIENCE_MS, settled } from './support/cluster';
import { buildRelease } from './support/release';
import { newNamespace, START_MS, useServers } from './support/servers';

const FORMAT_1_RELEASE = '5649564';
/** Their originals are taken away, so they must open from what is stored. The others are read again. */
const WITHOUT_ORIGINAL = ['deaths.csv', 'diagnoses.csv', 'shootings.csv'];

let oldBin: string;
let building: Promise<string>;
// The build and the servers' start overlap.
beforeAll(() => void (building = buildRelease(FORMAT_1_RELEASE)).catch(() => {}));
const servers = useServers({ kafka: true, cassandraNodes: 1 });
beforeAll(async () => void (oldBin = await building), START_MS);
afterEach(cleanUp);

/** Makes servers of either release that share one bucket and one store. */
function installation(mode: string) {
  const [data, namespace] = [scratchFolder(), newNamespace()];
  const cluster = {
    ...servers.variables,
    VITALSTREAM_NAMESPACE: namespace,
    VITALSTREAM_KAFKA_PARTITIONS: '2',
    VITALSTREAM_SETTLE_SECONDS: '2',
  };
  const env = { VITALSTREAM_TRAIN_SECONDS: '0', VITALSTREAM_WORKERS: '1', ...(mode === 'cluster' && cluster) };
  return {
    namespace,
    bucket: path.join(data, 'bucket'),
    older: (...args: string[]) => new Server({ data, env, args, bin: oldBin }),
    newer: (...args: string[]) => new Server({ data, env, args }),
  };
}

const deathsIn = async (server: Server) =>
  (await server.result('us-mortality/deaths-by-weekday')).rows.reduce((sum, { deaths }) => sum + deaths, 0);
const errorsOf = ({ log }: Server) => log.match(/^\{"level":"error".*/gm) ?? [];

/** Waits until these files have been read again, and every data set is up to date. */
async function upgraded(server: Server, files: string[]) {
  const isDone = async () =>
    files.every((file) => logged([server], 'published a file', file).length > 0) &&
    (await server.get('/v1/datasets')).body.datasets.every(({ updating }) => !updating);
  await until('the upgrade', isDone, PATIENCE_MS).catch((error) => {
    throw new Error(`${error.message}\n${server.log}`);
  });
}

async function loadSamples(older: Server): Promise<string[]> {
  const folder = scratchFolder();
  execFileSync(process.execPath, [oldBin, 'sample', folder, '--rows', '600']);
  const names = readdirSync(folder);
  for (const name of names) await older.put(name, readFileSync(path.join(folder, name)));
  const ragged = `${deathsOf(2001, 5)}2001,F\n`;
  await older.put('ragged.csv', ragged);
  await older.put('copy.csv.gz', gzipSync(ragged));
  await older.call('POST', '/v1/models/disposition/train?wait=true');
  return [...names, 'ragged.csv', 'copy.csv.gz'];
}

test.each(['embedded', 'cluster'])(
  '%s: what the older release stored gives equal answers, takes changes, and is closed to that release',
  async (mode) => {
    const { older, newer, bucket } = installation(mode);
    const before = await bringUp(older());
    const names = await loadSamples(before);
    const contents = await contentsOf(before);
    expect(new Set(contents.files.map(({ status }) => status))).toEqual(new Set(['loaded', 'duplicate']));
    await before.stop();
    for (const name of WITHOUT_ORIGINAL) rmSync(path.join(bucket, name));

    const after = await bringUp(newer());
    await upgraded(
      after,
      names.filter((name) => !WITHOUT_ORIGINAL.includes(name)),
    );
    expect(await contentsOf(after)).toMatchObject(contents);
    await after.put('more.csv', deathsOf(2002, 3));
    for (const name of ['deaths.csv', 'ragged.csv']) await after.delete(name);
    expect(await deathsIn(after)).toBe(8);
    expect(errorsOf(after)).toEqual([]);
    await after.stop();
    await expect(older().start()).rejects.toThrow(/was written by a newer Vitalstream/);
  },
  START_MS,
);

test('embedded: the newer release leaves a folder alone while the older one serves it', async () => {
  const { older, newer } = installation('embedded');
  const before = await bringUp(older());
  await before.put('a.csv', deathsOf(2010, 7));
  await expect(newer().start()).rejects.toThrow(/Another Vitalstream is writing/);
  await before.put('b.csv', deathsOf(2011, 2));
  expect(await deathsIn(before)).toBe(9);
});

test(
  'older services that wake up beside a migrated store change nothing in it',
  async () => {
    const { older, newer } = installation('cluster');
    // Its sweeper would remove at once whatever it took for unused.
    const straggler = await bringUp(older('--retain-seconds', '0'));
    await straggler.put('a.csv', deathsOf(2010, 700));
    await straggler.put('b.csv', deathsOf(2011, 20));
    straggler.child.kill('SIGSTOP');

    const after = await bringUp(newer());
    await upgraded(after, ['a.csv', 'b.csv']);
    await after.put('b.csv', deathsOf(2011, 30));
    await after.put('c.csv', deathsOf(2012, 4));
    // Alone in its groups, the straggler gets every message.
    await after.stop();

    straggler.log = '';
    straggler.child.kill('SIGCONT');
    expect((await straggler.call('DELETE', '/v1/files/a.csv')).status).toBe(500);
    expect((await straggler.call('PUT', '/v1/files/b.csv', { body: deathsOf(2011, 50) })).status).toBe(500);
    await straggler.call('PUT', '/v1/files/d.csv', { body: deathsOf(2013, 1) });
    const hasTried = (work: string) => errorsOf(straggler).filter((line) => line.includes(work)).length >= 3;
    await until('its routines', () => ['removing unused data', 'looking for unfinished files'].every(hasTried));
    expect((await straggler.get('/v1/tables/deaths/counts?by=year')).status).toBeGreaterThanOrEqual(500);
    await straggler.stop();

    // What it put into the bucket is loaded like any dropped file.
    await bringUp(after);
    await until('the dropped files', async () => (await deathsIn(after)) === 755, PATIENCE_MS);
    const { rows } = (await after.get('/v1/tables/deaths/counts?by=year')).body;
    expect(rows.map(({ count }) => count)).toEqual([700, 50, 4, 1]);
    expect(errorsOf(after)).toEqual([]);
  },
  START_MS,
);

test(
  'messages that the older release left on the topics do no harm, and its unfinished files count once',
  async () => {
    const { older, newer, bucket, namespace } = installation('cluster');
    const admin = new Kafka({ brokers: [servers.kafka.address], logLevel: logLevel.NOTHING }).admin();
    const sentTo = async (topic: string) =>
      (await admin.fetchTopicOffsets(`${namespace}.${topic}`)).reduce((sum, { high }) => sum + Number(high), 0);
    const withBadRow = (year: number, count: number) => `${deathsOf(year, count)}too,few\n`;
    const [ingestor, cleaner] = await Promise.all(
      ['ingestor', 'cleaner'].map((name) => bringUp(older('--only', name))),
    );
    await admin.connect();
    try {
      // No aggregator runs, so the first file's cleaned chunk stays on the bus. So does the second's raw one.
      writeFileSync(path.join(bucket, 'cleaned.csv'), withBadRow(2010, 300));
      await until('a cleaned chunk', async () => (await sentTo('clean')) > 0 && (await sentTo('rejected')) > 0);
      await cleaner.stop();
      const raw = await sentTo('raw');
      writeFileSync(path.join(bucket, 'raw.csv'), withBadRow(2011, 200));
      await until('a raw chunk', async () => (await sentTo('raw')) > raw);
      await ingestor.stop('SIGKILL');

      const after = await bringUp(newer());
      expect(await settled(after, 'cleaned.csv')).toMatchObject({ rows: { accepted: 300, rejected: 1 } });
      expect(await settled(after, 'raw.csv')).toMatchObject({ rows: { accepted: 200, rejected: 1 } });
      expect(await deathsIn(after)).toBe(500);
      expect(errorsOf(after)).toEqual([]);
      expect(await sentTo('dead-letter')).toBe(0);
    } finally {
      await admin.disconnect();
    }
  },
  START_MS,
);
