// What docker-compose.yml asks of its Cassandra nodes, on a real one.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { openStore } from '@vitalstream/store';
import { Client } from 'cassandra-driver';
import { ProcessRunner } from '../../tools/servers/process-runner';
import { cassandraRecipes } from '../../tools/servers/recipes';
import { freePort } from '../../tools/servers/free-port';
import { Server } from '../../tools/servers/server';
import { settingsFor, START_MS } from '../cluster/support/servers';
import { cleanUp, scratchFolder } from '../support/product';
import { readYaml, succeed } from './support/tools';

const folder = scratchFolder();
let node: Server;
let nodetool;

beforeAll(async () => {
  const [[recipe], port] = [await cassandraRecipes([folder]), await freePort()];
  const command = (home) => recipe.command(home).toSpliced(1, 0, `-Dcassandra.jmx.local.port=${port}`);
  node = new Server(recipe, new ProcessRunner({ ...recipe, command }));
  await node.start();
  const [java, ...flags] = recipe.command(await recipe.install()).slice(0, -1);
  const tool = [...flags, `-Duser.home=${folder}`, 'org.apache.cassandra.tools.NodeTool', '-p', `${port}`];
  nodetool = (args) => succeed(java, [...tool, ...args.split(' ')]);
}, START_MS);

afterAll(async () => {
  await node?.dispose();
  await cleanUp();
});

const inTables = () =>
  readdirSync(path.join(folder, 'data/vitalstream'), { recursive: true, withFileTypes: true })
    .filter(({ name }) => name.endsWith('-Data.db'))
    .map(({ parentPath, name }) => readFileSync(path.join(parentPath, name), 'latin1'))
    .join('');

it('syncs its commit log before it acknowledges a write', async () => {
  const client = new Client({ contactPoints: [node.address], localDataCenter: 'datacenter1' });
  const query = "SELECT value FROM system_views.settings WHERE name = 'commitlog_sync'";
  expect((await client.execute(query).finally(() => client.shutdown())).first().value).toBe('batch');
});

it('erases deleted rows with the daily commands', async () => {
  const variables = { VITALSTREAM_CASSANDRA_HOSTS: node.address };
  const store = await openStore(settingsFor({ variables }, { namespace: 'vitalstream' }));
  await store.blobs.put(
    ['Zygmunt', 'Wilhelmina'].map((name, n) => ({ partition: `${n}`, key: 'k', value: Buffer.from(name) })),
  );
  nodetool('flush');
  await store.blobs.remove('0');
  await store.close();
  expect(inTables()).toContain('Zygmunt');

  const { entrypoint } = readYaml('docker-compose.yml').services['cassandra-1'];
  for (const args of entrypoint.at(-1).match(/(?<=nodetool )[^;]+/g)) nodetool(args);
  expect([inTables().includes('Zygmunt'), inTables().includes('Wilhelmina')]).toEqual([false, true]);
}, 180_000);
