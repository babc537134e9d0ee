// What a load left in Kafka and Cassandra, read from the servers themselves. Both count one copy.
import { Client } from 'cassandra-driver';
import { Kafka, logLevel } from 'kafkajs';

export async function bytesOnBus(broker: string, namespace: string): Promise<number> {
  const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
  const admin = kafka.admin();
  const consumer = kafka.consumer({ groupId: `${namespace}-measure`, maxWaitTimeInMs: 100 });
  try {
    await admin.connect();
    const topics = (await admin.listTopics()).filter((topic) => topic.startsWith(`${namespace}.`));
    const partitions = (await Promise.all(topics.map((topic) => admin.fetchTopicOffsets(topic)))).flat();
    if (partitions.some(({ low }) => low !== '0')) throw new Error('Kafka has already dropped some messages.');
    let unread = partitions.reduce((sum, { high }) => sum + Number(high), 0);
    let bytes = 0;
    await consumer.connect();
    await consumer.subscribe({ topics, fromBeginning: true });
    await new Promise<void>((resolve, reject) => {
      consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));
      consumer
        .run({
          eachMessage: async ({ message }) => {
            const parts = [message.key, message.value, ...Object.values(message.headers ?? {}).flat()];
            for (const part of parts) bytes += part?.length ?? 0;
            if (--unread === 0) resolve();
          },
        })
        .catch(reject);
    });
    return bytes;
  } finally {
    await Promise.all([admin.disconnect(), consumer.disconnect()]);
  }
}

/** The values, before Cassandra's own compression. */
export async function bytesInStore(node: string, keyspace: string): Promise<number> {
  const client = new Client({ contactPoints: [node], localDataCenter: 'datacenter1' });
  try {
    const tables = await client.execute('SELECT table_name FROM system_schema.tables WHERE keyspace_name = ?', [
      keyspace,
    ]);
    let bytes = 0;
    for (const { table_name } of tables.rows) {
      const rows = await client.execute(`SELECT value FROM ${keyspace}.${table_name}`, [], { fetchSize: 100 });
      for await (const { value } of rows) bytes += typeof value === 'number' ? 8 : Buffer.byteLength(value ?? '');
    }
    return bytes;
  } finally {
    await client.shutdown();
  }
}
