import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigResourceTypes, Kafka, logLevel, Partitioners } from 'kafkajs';
import { MESSAGE_FORMAT, openBus, TOPICS } from '@vitalstream/bus';
import { busContract } from '../../libs/bus/src/bus.contract';
import { gate, inbox, isDrained, until } from '../../libs/bus/src/testing/inbox';
import { errorLike, newNamespace, settingsFor, START_MS, succeeds, useServers } from './support/servers';

const servers = useServers({ kafka: true });
const fewPartitions = { kafkaPartitions: 2 };

busContract(() => openBus(settingsFor(servers, fewPartitions)));

let namespace;
let toClose;
beforeEach(() => {
  namespace = newNamespace();
  toClose = [];
});
afterEach(() => Promise.all(toClose.map((close) => close())));

async function open(overrides = {}) {
  const bus = await openBus(settingsFor(servers, { namespace, ...fewPartitions, ...overrides }));
  toClose.push(() => bus.close());
  return bus;
}

async function connect(make) {
  const client = make(new Kafka({ brokers: [servers.kafka.address], logLevel: logLevel.NOTHING }));
  await client.connect();
  toClose.push(() => client.disconnect());
  return client;
}

const headsOf = (deliveries) => deliveries.map(({ head }) => head);

it('creates bounded topics when five services start at once, and adds partitions later', async () => {
  await Promise.all(Array.from({ length: 5 }, () => open()));
  await Promise.all([open({ kafkaPartitions: 3 }), open({ kafkaPartitions: 3 })]);

  const admin = await connect((kafka) => kafka.admin());
  const name = `${namespace}.raw`;
  expect(await admin.listTopics()).toEqual(expect.arrayContaining(TOPICS.map((topic) => `${namespace}.${topic}`)));
  await until(async () => (await admin.fetchTopicMetadata({ topics: [name] })).topics[0].partitions.length === 3);
  const bounds = {
    'max.message.bytes': 8 << 20,
    'retention.bytes': 2 ** 30,
    'retention.ms': 86_400_000,
    'segment.ms': 3_600_000,
  };
  const { resources } = await admin.describeConfigs({
    resources: [{ type: ConfigResourceTypes.TOPIC, name, configNames: Object.keys(bounds) }],
  });
  expect(
    Object.fromEntries(resources[0].configEntries.map((entry) => [entry.configName, Number(entry.configValue)])),
  ).toEqual(bounds);
});

it('keeps large messages apart that are sent at once, and hands one out again whole', async () => {
  const first = await open();
  const bodies = [randomBytes(16 << 20), randomBytes(16 << 20)];
  await Promise.all(bodies.map((body, head) => first.publish('raw', { key: 'k', head, body })));
  const handle = async ({ head }) => (head === 1 ? Promise.reject(new Error('not yet')) : undefined);
  const before = await inbox(first, { concurrency: 2, handle });
  await until(() => new Set(headsOf(before)).size === 2);
  await first.close();

  const second = await open();
  const after = await inbox(second);
  await until(() => isDrained(second));
  expect(headsOf(after)).toContain(1);
  expect([...before, ...after].every(({ head, body }) => bodies[head].equals(body))).toBe(true);
});

it('starts a new group at the oldest message, and a known one where it left off', async () => {
  const first = await open();
  await first.publish('raw', { key: 'k', head: 1, body: new Uint8Array(3) });
  const before = await inbox(first);
  await until(() => before.length === 1);
  await first.close();
  expect([before[0].body.byteOffset, before[0].body.buffer.byteLength]).toEqual([0, 3]);

  const second = await open();
  await second.publish('raw', { key: 'k', head: 2 });
  const after = await inbox(second);
  await until(() => isDrained(second));
  expect(headsOf(after)).toEqual([2]);
});

it('never commits past a message that has not succeeded', async () => {
  const first = await open();
  const handle = async ({ head }) => (head === 1 ? Promise.reject(new Error('not yet')) : undefined);
  const before = await inbox(first, { concurrency: 2, handle });
  for (const head of [0, 1, 2]) await first.publish('raw', { key: 'k', head });
  await until(() => headsOf(before).includes(2));
  await first.close();

  const second = await open();
  const after = await inbox(second);
  await until(() => isDrained(second));
  expect(headsOf(after)).toEqual([1, 2]);
});

it('stays in its group while a handler outlasts the session', async () => {
  const bus = await open();
  const { open: finish, opened } = gate();
  const received = await inbox(bus, { handle: () => opened });
  for (const head of [1, 2]) await bus.publish('raw', { key: 'k', head });
  await until(() => received.length === 1);

  const admin = await connect((kafka) => kafka.admin());
  const members = async () => (await admin.describeGroups([`${namespace}.raw.readers`])).groups[0].members;
  const before = await members();
  await sleep(8000);
  expect([before.length, await members()]).toEqual([1, before]);
  finish();
  await until(() => isDrained(bus));
  expect(headsOf(received)).toEqual([1, 2]);
});

it('lets a new member in while another is busy', async () => {
  const [busy, idle] = [await open(), await open()];
  const { open: finish, opened } = gate();
  const stuck = await inbox(busy, { handle: () => opened });
  for (let n = 0; n < 10; n++) await busy.publish('raw', { key: `${n}`, head: n });
  await until(() => stuck.length === 1);

  const taken = await inbox(idle);
  await until(() => taken.length > 0);
  finish();
  await until(() => isDrained(busy));
  expect(new Set(headsOf([...stuck, ...taken])).size).toBe(10);
});

it('hands over what it cannot decode, and goes on', async () => {
  const bus = await open();
  const received = await inbox(bus);
  const producer = await connect((kafka) => kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner }));
  const format = `${MESSAGE_FORMAT}`;
  const messages = [
    { value: 'text' },
    { value: null, headers: { format: `${MESSAGE_FORMAT + 1}`, head: '1' } },
    { value: null, headers: { format, head: '{' } },
    { value: Buffer.from([255, 255, 255, 255, 0]), headers: { format, head: '1' } },
    { value: Buffer.from([9, 0, 0, 0, 255]), headers: { format, head: '1' } },
  ];
  await producer.send({ topic: `${namespace}.raw`, messages: messages.map((message) => ({ key: 'k', ...message })) });
  await bus.publish('raw', { key: 'k', head: 'fine' });
  await until(() => received.length === 6);

  const reasons = [/no format/, /its format is/, /not JSON/, /not LZ4/, /not LZ4/].map((r) => expect.stringMatching(r));
  expect(received.map(({ unreadable }) => unreadable)).toEqual([...reasons, undefined]);
  expect(headsOf(received)).toEqual([null, null, null, null, null, 'fine']);
  expect(Buffer.from(received[0].body).toString()).toBe('text');
});

it('names a replication that the brokers cannot give', async () => {
  await expect(open({ kafkaReplication: 3 })).rejects.toMatchObject(errorLike('Invalid', '--kafka-replication'));
});

it(
  'is unavailable while its broker is frozen or down, and then carries on',
  async () => {
    const bus = await open();
    const received = await inbox(bus);
    const outage = errorLike('Unavailable', servers.kafka.address, '--kafka-brokers');
    await bus.publish('raw', { key: 'k', head: 'before' });
    await until(() => received.length === 1);

    await servers.kafka.freeze();
    // A signal takes a moment to stop every thread of the broker.
    await until(async () => !(await succeeds(bus.check())));
    await expect(bus.check()).rejects.toMatchObject(outage);
    await servers.kafka.kill();
    await expect(bus.check()).rejects.toMatchObject(outage);
    await expect(bus.publish('raw', { key: 'k', head: 'during' })).rejects.toMatchObject(outage);
    await expect(open()).rejects.toMatchObject(outage);

    await servers.kafka.start();
    await until(() => succeeds(bus.publish('raw', { key: 'k', head: 'after' })));
    await until(() => headsOf(received).includes('after'));
    await bus.check();
  },
  START_MS,
);
