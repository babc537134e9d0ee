import { Ledger } from '@vitalstream/ledger';
import { openStore, STORE_FORMAT } from '@vitalstream/store';
import { Client, types } from 'cassandra-driver';
import { until } from '../../libs/bus/src/testing/inbox';
import { storeContract } from '../../libs/store/src/store.contract';
import { errorLike, newNamespace, settingsFor, START_MS, succeeds, useServers } from './support/servers';

jest.setTimeout(START_MS);

const servers = useServers({ cassandraNodes: 3 });
const namespace = newNamespace();
const open = (overrides = {}, options = {}) => openStore(settingsFor(servers, { namespace, ...overrides }), options);

function newClient() {
  const [host, port] = servers.cassandra[0].address.split(':');
  return new Client({
    contactPoints: [host],
    protocolOptions: { port: +port },
    localDataCenter: 'datacenter1',
  });
}

async function cql(query) {
  const client = newClient();
  return (await client.execute(query).finally(() => client.shutdown())).rows;
}

/** Like a service, it tries again after a timeout, but after no other error. */
const openPatiently = (overrides, tries = 10) =>
  open(overrides).catch((error) => {
    if (error.name !== 'Unavailable' || tries === 1) throw error;
    return openPatiently(overrides, tries - 1);
  });

let store;
// As five services do when they start together, each given another node.
beforeAll(async () => {
  const stores = await Promise.all(
    [0, 1, 2, 0, 1].map((n) => openPatiently({ cassandraHosts: [servers.cassandra[n].address] })),
  );
  store = stores.pop();
  await Promise.all(stores.map((other) => other.close()));
});
afterAll(() => store?.close());

storeContract(open);

it('replicates to three nodes, which agree on the schema', async () => {
  const [keyspace] = await cql(`SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = '${namespace}'`);
  expect(keyspace.replication.datacenter1).toBe('3');
  const nodes = [...(await cql('SELECT * FROM system.peers')), ...(await cql('SELECT * FROM system.local'))];
  expect(new Set(nodes.map((node) => String(node.schema_version))).size).toBe(1);
});

it('keeps results as text that plain CQL reads', async () => {
  await store.results.put([{ partition: 'us-mortality', key: 'top-causes', value: '{"rows":[]}' }]);
  await until(async () => (await cql(`SELECT key FROM ${namespace}.results WHERE partition = 'us-mortality'`)).length);
  const rows = await cql(`SELECT value FROM ${namespace}.results WHERE partition = 'us-mortality'`);
  expect(rows.map(({ value }) => value)).toEqual(['{"rows":[]}']);
});

describe('results as rows', () => {
  const publication = (version: number, total: number) => ({
    version,
    snapshot: `snapshot-${version}`,
    cautions: { [`of-${version}`]: ['Take care.'], without: [] },
    rows: Array.from({ length: total }, (_, at) => {
      return { analysis: 'a', position: at + 1, total, texts: {}, numbers: { [`n${version}`]: at } };
    }),
  });

  it('are never of two publications, nor a part of one, while they are replaced', async () => {
    const client = newClient();
    const query = `SELECT * FROM ${namespace}.result_rows WHERE dataset = 'busy' AND analysis = 'a'`;
    const read = async () => (await client.execute(query, [], { consistency: types.consistencies.localQuorum })).rows;
    const totalOf = (version: number) => 20 + ((version * 37) % 100);
    const replace = (version: number) => store.resultRows.replace('busy', publication(version, totalOf(version)));
    await replace(1);
    const seen = [];
    for (let version = 2; version <= 20; version++)
      seen.push(...(await Promise.all([read(), replace(version), read()])));
    // A slower replica, which comes too late.
    await replace(7);
    seen.push(await read());
    await client.shutdown();

    for (const rows of seen.filter(Boolean)) {
      const { published } = rows[0];
      const shapes = rows.map((row) => [row.version, Object.keys(row.numbers), Object.keys(row.cautions)]);
      expect(shapes).toEqual(Array(totalOf(published)).fill([published, [`n${published}`], [`of-${published}`]]));
    }
    expect([seen.at(-1)[0].published, await store.resultRows.version('busy')]).toEqual([20, 20]);
  });
});

it('refuses a newer format, untouched', async () => {
  const [current, newer] = [`${STORE_FORMAT}`, `${STORE_FORMAT + 1}`];
  await store.registers.swap('$store', 'format', current, newer);
  await expect(open()).rejects.toMatchObject(errorLike('Invalid', namespace, 'newer Vitalstream'));
  expect(await store.registers.swap('$store', 'format', newer, current)).toBe(true);
});

it.each([
  [{ cassandraDataCenter: 'elsewhere' }, {}, ['--cassandra-data-center', 'datacenter1']],
  [{ cassandraReplication: 4, namespace: 'absent' }, {}, ['--cassandra-replication', '3 node']],
  [{ namespace: 'absent' }, { readOnly: true }, ['absent holds no', '--namespace']],
])('names the wrong setting in %j %j', async (overrides, options, parts) => {
  await expect(open(overrides, options)).rejects.toMatchObject(errorLike('Invalid', ...parts));
});

async function writeAndRead(partition, rounds) {
  for (let n = 0; n < rounds; n++) {
    await store.documents.put([{ partition, key: `${n}`, value: 'receipt' }]);
    expect(await store.registers.swap(partition, 'count', n ? `${n - 1}` : undefined, `${n}`)).toBe(true);
    expect(await store.registers.get(partition, 'count')).toBe(`${n}`);
    expect(await store.documents.list(partition)).toHaveLength(n + 1);
  }
}

it('fails no request while one node is frozen', async () => {
  const another = await open();
  const ledgers = [store, another].map((each) => new Ledger(each));
  const drop = (ledger, stamp) => ledger.receive('a.csv', async () => ({ stamp, size: 1, options: '' }));
  // Two writers of one entry, so that a swap which the frozen node swallows is overtaken.
  const contend = async (ledger) => {
    for (let n = 0; n < 15; n++) expect((await drop(ledger, `${n}`)).latest.stamp).toBe(`${n}`);
  };
  await servers.cassandra[1].freeze();
  await Promise.all([writeAndRead('frozen', 20), ...ledgers.map(contend)])
    .finally(() => servers.cassandra[1].thaw())
    .finally(() => another.close());
});

it('fails no request when one node is killed, is unavailable without two, and recovers', async () => {
  await Promise.all([writeAndRead('killed', 30), servers.cassandra[2].kill()]);

  await servers.cassandra[1].kill();
  const outage = errorLike('Unavailable', '127.0.0.', '--cassandra-hosts');
  await expect(store.check()).rejects.toMatchObject(outage);
  await expect(store.documents.list('killed')).rejects.toMatchObject(outage);
  await servers.cassandra[0].kill();
  await expect(store.registers.swap('killed', 'count', '29', 'lost')).rejects.toMatchObject(outage);
  await expect(open()).rejects.toMatchObject(outage);

  await Promise.all([servers.cassandra[0].start(), servers.cassandra[2].start()]);
  await until(() => succeeds(store.check()));
  expect(await store.registers.get('killed', 'count')).toBe('29');
  expect(await store.documents.list('killed')).toHaveLength(30);
});
