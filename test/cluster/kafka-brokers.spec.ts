import { Kafka, logLevel } from 'kafkajs';
import { openBus } from '@vitalstream/bus';
import { inbox } from '../../libs/bus/src/testing/inbox';
import { until } from '../support/product';
import { settingsFor, START_MS, succeeds, useServers } from './support/servers';

const servers = useServers({ kafka: true, kafkaBrokers: 3 });

async function coordinatorOf(groupId) {
  const kafka = new Kafka({ brokers: servers.brokers.map(({ address }) => address), logLevel: logLevel.NOTHING });
  const admin = kafka.admin();
  await admin.connect();
  // The test servers keep every group in one partition, whose leader coordinates them.
  await admin.describeGroups([groupId]);
  const { topics } = await admin.fetchTopicMetadata({ topics: ['__consumer_offsets'] });
  await admin.disconnect();
  return servers.brokers[topics[0].partitions[0].leader - 1];
}

/** Sends to every partition as a service does, which tries again after an outage, and waits for the messages. */
async function exchange(sender, received, round, patienceMs) {
  const keys = Array.from({ length: 30 }, (_, n) => `${n}`);
  const send = (key) => succeeds(sender.publish('raw', { key, head: round }));
  const arrived = () => new Set(received.filter(({ head }) => head === round).map(({ key }) => key)).size;
  await Promise.all([
    ...keys.map((key) => until(`sending ${round}`, () => send(key), patienceMs)),
    until(`the messages ${round}`, () => arrived() === keys.length, patienceMs),
  ]);
}

it(
  'goes on in every partition within 30 s when a broker of three freezes, and when it thaws',
  async () => {
    const settings = settingsFor(servers);
    const [sender, receiver] = [await openBus(settings), await openBus(settings)];
    const received = await inbox(receiver);
    try {
      await exchange(sender, received, 'before', 60_000);
      const broker = await coordinatorOf(`${settings.namespace}.raw.readers`);
      await broker.freeze();
      await exchange(sender, received, 'while frozen', 30_000);
      await until('readiness', () => succeeds(receiver.check()));
      await broker.thaw();
      await exchange(sender, received, 'after', 30_000);
    } finally {
      await Promise.all([sender.close(), receiver.close()]);
    }
  },
  START_MS,
);

it(
  'opens and works while the first broker that it is given is frozen',
  async () => {
    const settings = settingsFor(servers);
    const sender = await openBus(settings);
    const [first] = servers.brokers;
    await first.freeze();
    let receiver;
    try {
      receiver = await openBus(settings);
      await exchange(sender, await inbox(receiver), 'while frozen', 30_000);
    } finally {
      await first.thaw();
      await Promise.all([sender.close(), receiver?.close()]);
    }
  },
  START_MS,
);
