import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openBucket } from '@vitalstream/bucket';
import { openBus } from '@vitalstream/bus';
import { MAX_CHUNKS_IN_FLIGHT } from '@vitalstream/messages';
import { Client } from 'cassandra-driver';
import { parquetMetadata } from 'hyparquet';
import { bodyOf } from '../../libs/bucket/src/bucket.contract';
import { inbox } from '../../libs/bus/src/testing/inbox';
import { deathsOf, sampleDeaths, samples } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';
import {
  bringUp,
  CHUNK_BYTES,
  Cluster,
  logged,
  PATIENCE_MS,
  readerOf,
  recordOf,
  recordWhen,
  settled,
  upload,
} from './support/cluster';
import { settingsFor, START_MS, useServers } from './support/servers';

jest.setTimeout(START_MS);

const servers = useServers({ kafka: true, cassandraNodes: 1, s3: true });
const ROWS = 10_000;

let deaths: Buffer;
beforeAll(async () => void (deaths = await sampleDeaths(ROWS, 2)));

const outcomeOf = ({ name, status, table, rows, checksum, warnings }) => [
  name,
  status,
  table,
  rows,
  checksum,
  warnings,
];
const outcomesOn = async (api) => (await api.get('/v1/files')).body.files.map(outcomeOf);

async function deathsIn(api, query = '') {
  const { rows } = await api.result(`us-mortality/deaths-by-weekday${query}`);
  return rows.reduce((sum, row) => sum + row.deaths, 0);
}

describe('for readers outside the product', () => {
  let cluster: Cluster, api: Server;
  beforeAll(async () => {
    cluster = await Cluster.on(servers);
    api = await bringUp(new Server({ env: { ...cluster.env, VITALSTREAM_CHUNK_BYTES: `${1 << 20}` } }));
    await api.put('deaths.csv', deaths);
  });
  afterAll(cleanUp);

  it("publishes results as rows, which the manual's saved queries read from one publication to the next", async () => {
    const client = new Client({ contactPoints: [servers.cassandra[0].address], localDataCenter: 'datacenter1' });
    const manual = readFileSync(path.join(__dirname, '../../docs/cluster.md'), 'utf8');
    const [all, filtered, cautions] = manual.match(/^SELECT [^;]+result_rows[^;]+;/gm);
    const read = async (query: string) =>
      (await client.execute(query.replace('vitalstream.', `${cluster.namespace}.`))).rows.map((row) => ({ ...row }));
    const compare = async () => {
      const result = await api.result('us-mortality/leading-causes');
      const expected = result.rows.map(({ cause_label, deaths }, at) => ({
        position: at + 1,
        cause: cause_label,
        deaths,
      }));
      expect(await read(all)).toEqual(expected);
      expect((await read(cautions))[0].cautions).toEqual(result.cautions);
      const months = (await api.result('us-mortality/manner-by-month')).rows;
      const suicides = months.filter(({ manner_label, deaths }) => manner_label === 'Suicide' && deaths >= 10);
      expect(await read(filtered)).toEqual(suicides.map(({ month, deaths }) => ({ month, deaths })));
      return [expected, suicides];
    };
    try {
      const before = await compare();
      expect(before.map(({ length }) => length > 1)).toEqual([true, true]);
      await api.put('more.csv', await sampleDeaths(500, 3));
      expect(await compare()).not.toEqual(before);
      await api.delete('more.csv');
      expect(await compare()).toEqual(before);
    } finally {
      await client.shutdown();
    }
  });

  it('exports a table from Cassandra to S3, by year', async () => {
    const location = `${await servers.createBucket(`${cluster.namespace.replace('_', '-')}-lake`)}/deaths`;
    expect(await vitalstream(['export', 'deaths', '--output', location], cluster.env)).toMatchObject({ code: 0 });
    const lake = await openBucket(settingsFor(servers, { bucket: location }));
    const found = [];
    for (const object of await lake.list()) {
      const bytes = new Uint8Array(object.size);
      await (await lake.open(object)).read(bytes, 0);
      found.push([path.dirname(object.name), Number(parquetMetadata(bytes.buffer).num_rows)]);
    }
    await lake.close();
    const { rows } = (await api.get('/v1/tables/deaths/counts?by=year')).body;
    expect(found).toEqual(rows.map(({ year, count }) => [`year=${year}`, count]));
  });
});

describe('with two of each service but the trainer', () => {
  let cluster, trainer, ingestors, cleaners, aggregators, apis, api;
  beforeAll(async () => {
    cluster = await Cluster.on(servers);
    const pairs = ['ingestor', 'cleaner', 'aggregator', 'results-api'].map((name) => cluster.start(name, name));
    [[trainer], ingestors, cleaners, aggregators, apis] = await Promise.all([cluster.start('ml-trainer'), ...pairs]);
    api = apis[1];
  });
  afterAll(cleanUp);

  it('gives the results of the embedded mode, though one of each service is killed in the middle of a load', async () => {
    const broken = Buffer.from('2015,too few fields\n');
    const small = Object.entries(await samples({ rows: 500 })).filter(([, { length }]) => length < 30 * CHUNK_BYTES);
    const files = { ...Object.fromEntries(small), 'large.csv': Buffer.concat([deaths, broken]) };
    const embedded = await bringUp(new Server());
    for (const [name, content] of Object.entries(files)) await embedded.put(name, content);

    for (const [name, content] of Object.entries(files)) await upload(apis[0], name, content);
    const { rows } = await recordWhen(api, 'large.csv', ({ rows }) => rows.read > 0);
    const killed = [cleaners[0], aggregators[0], apis[0], trainer];
    await Promise.all(killed.map((service) => service.stop('SIGKILL')));
    const restarted = Promise.all(killed.map(bringUp));

    // Beyond the chunks that were under way, so the load has outlived those four.
    const rowsInFlight = (2 * MAX_CHUNKS_IN_FLIGHT * CHUNK_BYTES * ROWS) / deaths.length;
    await recordWhen(api, 'large.csv', (record) => record.rows.read > rows.read + rowsInFlight);
    const reader = readerOf(ingestors, 'large.csv');
    await reader.stop('SIGKILL');
    expect((await recordOf(api, 'large.csv')).rows.read).toBeLessThan(ROWS);
    await Promise.all([restarted, bringUp(reader)]);

    for (const name of Object.keys(files)) await settled(api, name);
    expect((await recordOf(api, 'large.csv')).rows).toEqual({
      read: ROWS + 1,
      accepted: ROWS,
      rejected: 1,
      skipped: 0,
    });
    const rejectsOn = async (server) => (await server.get('/v1/files/large.csv/rejects')).body;
    const expected = await embedded.allResults();
    for (const replica of apis) {
      expect(await outcomesOn(replica)).toEqual(await outcomesOn(embedded));
      expect(await rejectsOn(replica)).toEqual(await rejectsOn(embedded));
      expect(await replica.allResults()).toEqual(expected);
    }
  });

  it('loads each file of the bucket once, though two ingestors watch it', async () => {
    const bucket = await openBucket(settingsFor(servers, { bucket: cluster.env.VITALSTREAM_BUCKET }));
    const counts = [301, 302, 303, 304, 305, 306];
    await Promise.all(counts.map((count) => bucket.put(`${count}.csv`, bodyOf(deathsOf(1999, count)))));
    await bucket.close();

    for (const count of counts) {
      expect(await settled(api, `${count}.csv`)).toMatchObject({ status: 'loaded', rows: { accepted: count } });
      // One version, admitted once. A start may be repeated after a timeout, but never by two ingestors at once.
      const starts = logged(ingestors, 'reading a file', `${count}.csv`);
      const admissions = logged(aggregators, 'admitted a file', `${count}.csv`);
      expect(admissions.map(({ load }) => load)).toEqual([...new Set(starts.map(({ load }) => load))]);
      expect([admissions.length, new Set(starts.map(({ start }) => start)).size]).toEqual([1, starts.length]);
    }
    expect(await deathsIn(api, '?year=1999')).toBe(counts.reduce((sum, count) => sum + count));
  });

  it("keeps its results where the first release's CQL finds them", async () => {
    const client = new Client({ contactPoints: settingsFor(servers).cassandraHosts, localDataCenter: 'datacenter1' });
    const valueIn = async (table, partition, key) => {
      const query = `SELECT value FROM ${cluster.namespace}.${table} WHERE partition = '${partition}' AND key = '${key}'`;
      return JSON.parse((await client.execute(query)).first().value);
    };
    const stored = await valueIn('registers', 'publications', 'us-mortality')
      .then(({ snapshot }) => valueIn('results', snapshot, 'leading-causes'))
      .finally(() => client.shutdown());
    expect(stored.rows).not.toEqual([]);
    expect(stored).toEqual(await api.result('us-mortality/leading-causes'));
  });

  it('drains on SIGTERM, and the other replicas finish the load', async () => {
    await upload(api, 'drained.csv', deathsOf(1998, 60_000));
    await recordWhen(api, 'drained.csv', ({ rows }) => rows.read > 0);
    const reader = readerOf(ingestors, 'drained.csv');
    const stopped = [reader, cleaners[0], aggregators[0], apis[0], trainer];
    expect(await Promise.all(stopped.map((service) => service.stop('SIGTERM')))).toEqual([0, 0, 0, 0, 0]);

    expect(await settled(api, 'drained.csv')).toMatchObject({ status: 'loaded' });
    expect(await deathsIn(api, '?year=1998')).toBe(60_000);
  });
});

describe('with one of each service', () => {
  let cluster, ingestor, aggregator, cleaner, api, bus;
  beforeAll(async () => {
    cluster = await Cluster.on(servers);
    [ingestor, aggregator, api] = await cluster.start('ingestor', 'aggregator', 'results-api');
  });
  beforeEach(async () => void (bus = await openBus(settingsFor(servers, { namespace: cluster.namespace }))));
  afterEach(() => bus.close());
  afterAll(cleanUp);

  it('fails the load of a message that can never succeed, and blocks nothing', async () => {
    // The test stands in for the cleaner once, to swap a real chunk for a broken one.
    const taken = await inbox(bus, { group: 'cleaner' });
    await upload(api, 'poisoned.csv', deathsOf(2001, 5));
    const { key, head, body } = await until('a raw chunk', () => taken[0]);
    await bus.close();
    bus = await openBus(settingsFor(servers, { namespace: cluster.namespace }));
    const deadLetters = await inbox(bus, { topic: 'dead-letter' });
    await bus.publish('raw', { key, head: { ...head, reading: null }, body });
    [cleaner] = await cluster.start('cleaner');

    expect(await settled(api, 'poisoned.csv')).toMatchObject({
      status: 'refused',
      error: expect.stringMatching(/Chunk 1 could not be handled by the cleaner: ./),
    });
    expect(await until('a dead letter', () => deadLetters[0])).toMatchObject({ key, head: { topic: 'raw' }, body });

    // Its chunks go to every partition.
    await upload(api, 'next.csv', deathsOf(2001, 20_000));
    expect(await settled(api, 'next.csv')).toMatchObject({ status: 'loaded' });
    expect(await deathsIn(api, '?year=2001')).toBe(20_000);
  });

  it('sends Kafka only a few chunks of a file while nobody takes them', async () => {
    await cleaner.stop();
    const sent = await inbox(bus);
    const ofFile = () => new Set(sent.filter(({ head }) => head.file === 'held.csv').map(({ key }) => key)).size;
    await upload(api, 'held.csv', deathsOf(2002, 50_000));
    await until('the first chunks', () => ofFile() >= MAX_CHUNKS_IN_FLIGHT);
    await sleep(1000);
    expect(ofFile()).toBe(MAX_CHUNKS_IN_FLIGHT);

    await bringUp(cleaner);
    expect(await settled(api, 'held.csv')).toMatchObject({ status: 'loaded', rows: { accepted: 50_000 } });
    expect(ofFile()).toBeGreaterThan(5 * MAX_CHUNKS_IN_FLIGHT);
  });

  it.each([
    ['Kafka', () => servers.kafka, 2003, 200],
    ['Cassandra', () => servers.cassandra[0], 2004, 503],
  ])('is alive but not ready while %s is down, and then finishes its load', async (_, serverOf, year, ofApi) => {
    const services = [ingestor, cleaner, aggregator, api];
    const statuses = (route) => Promise.all(services.map(async (service) => (await service.get(route)).status));
    await upload(api, `${year}.csv`, deathsOf(year, 50_000));
    await recordWhen(api, `${year}.csv`, ({ rows }) => rows.read > 0);

    await serverOf().kill();
    expect([await statuses('/healthz'), await statuses('/readyz')]).toEqual([
      Array(4).fill(200),
      [503, 503, 503, ofApi],
    ]);
    await serverOf().start();
    await until('readiness', async () => (await statuses('/readyz')).every((status) => status === 200), PATIENCE_MS);

    expect(await settled(api, `${year}.csv`)).toMatchObject({ status: 'loaded' });
    expect(await deathsIn(api, `?year=${year}`)).toBe(50_000);
  });

  it('starts a results-api that answers while Kafka and S3 are down, and takes files once they are back', async () => {
    await Promise.all([servers.kafka.kill(), servers.s3.kill()]);
    const [late] = await cluster.start('results-api');
    expect(await deathsIn(late, '?year=2004')).toBe(50_000);
    expect((await late.call('PUT', '/v1/files/late.csv', { body: deathsOf(2005, 3) })).status).toBe(503);

    await Promise.all([servers.kafka.start(), servers.s3.start()]);
    await servers.createBucket(cluster.env.VITALSTREAM_BUCKET.slice('s3://'.length));
    await upload(late, 'late.csv', deathsOf(2005, 3));
    expect(await settled(late, 'late.csv')).toMatchObject({ status: 'loaded' });
    await late.stop();
  });

  it.each([
    ['VITALSTREAM_KAFKA_BROKERS', 'localhost:99999'],
    ['VITALSTREAM_KAFKA_PASSWORD', 'without-a-user'],
    ['VITALSTREAM_CASSANDRA_DATA_CENTER', 'elsewhere'],
    ['VITALSTREAM_CASSANDRA_CONSISTENCY', 'one'],
    ['VITALSTREAM_BUCKET', 's3://absent'],
  ])('exits, naming %s, when it is %s', async (variable, value) => {
    const args = ['serve', '--only', 'ingestor', '--port', '0', '--data', scratchFolder()];
    const { code, stderr } = await vitalstream(args, { ...cluster.env, [variable]: value });
    expect([code, stderr]).toEqual([1, expect.stringContaining(variable)]);
  });
});
