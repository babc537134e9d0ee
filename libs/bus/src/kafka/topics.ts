import { setTimeout as sleep } from 'node:timers/promises';
import type { Admin, ITopicMetadata } from 'kafkajs';
import { Invalid } from '@vitalstream/errors';
import { labelOf, type Settings } from '@vitalstream/settings';
import { log } from '@vitalstream/telemetry';
import { type Topic, TOPICS } from '../bus';
import { reasonOf, refusesTopic, typeOf } from './client';
import { MAX_RECORD_BYTES } from './parts';

const HOUR_MS = 60 * 60 * 1000;
const DEAD_LETTER_HOURS = 14 * 24;
const PARTITION_BYTES = 1 << 30;
const SEGMENT_BYTES = 128 << 20;
const LEADER_POLLS = 200;
/** Some managed services, such as MSK Serverless, let a client set no others. */
const ESSENTIAL_SETTINGS = ['max.message.bytes', 'retention.ms', 'retention.bytes'];

export const topicName = ({ namespace }: Settings, topic: Topic) => `${namespace}.${topic}`;

function describeTopic(settings: Settings, topic: Topic, replicationFactor: number) {
  const isDeadLetter = topic === 'dead-letter';
  const config = {
    'max.message.bytes': MAX_RECORD_BYTES,
    'min.insync.replicas': Math.max(1, replicationFactor - 1),
    'retention.ms': Math.max(settings.kafkaRetentionHours, isDeadLetter ? DEAD_LETTER_HOURS : 0) * HOUR_MS,
    'retention.bytes': PARTITION_BYTES,
    // Kafka removes only whole segments, and would fill one for a week.
    'segment.bytes': SEGMENT_BYTES,
    'segment.ms': HOUR_MS,
  };
  return {
    topic: topicName(settings, topic),
    numPartitions: isDeadLetter ? 1 : settings.kafkaPartitions,
    replicationFactor,
    configEntries: Object.entries(config).map(([name, value]) => ({ name, value: String(value) })),
  };
}

async function createTopics(admin: Admin, wanted: ReturnType<typeof describeTopic>[]): Promise<void> {
  const create = (topics: typeof wanted) => admin.createTopics({ topics, waitForLeaders: false, timeout: 20_000 });
  try {
    await create(wanted);
  } catch (error) {
    if (!refusesTopic(error)) throw error;
    const isEssential = ({ name }: { name: string }) => ESSENTIAL_SETTINGS.includes(name);
    await create(wanted.map((topic) => ({ ...topic, configEntries: topic.configEntries.filter(isEssential) })));
    log.warn({ reason: reasonOf(error) }, 'Kafka keeps its own segments and in-sync replicas for the new topics');
  }
}

/** A new topic is unknown to the brokers for a moment, which kafkajs's own `waitForLeaders` takes for a failure. */
async function waitForLeaders(admin: Admin, names: string[]): Promise<ITopicMetadata[]> {
  for (let poll = 0; poll < LEADER_POLLS; poll++, await sleep(50)) {
    try {
      const { topics } = await admin.fetchTopicMetadata({ topics: names });
      if (topics.every(({ partitions }) => partitions.every(({ leader }) => leader >= 0))) return topics;
    } catch (error) {
      if (!/UNKNOWN_TOPIC_OR_PARTITION|LEADER_NOT_AVAILABLE/.test(typeOf(error) ?? '')) throw error;
    }
  }
  throw new Error('some partitions have no leader');
}

/** Creates the topics that are missing, and adds partitions to those with too few. Any number may do so at once. */
export async function ensureTopics(admin: Admin, settings: Settings): Promise<void> {
  const [{ brokers }, existing] = await Promise.all([admin.describeCluster(), admin.listTopics()]);
  const replication = settings.kafkaReplication ?? Math.min(3, brokers.length);
  const wanted = TOPICS.map((topic) => describeTopic(settings, topic, replication));
  const missing = wanted.filter(({ topic }) => !existing.includes(topic));
  if (missing.length > 0) {
    if (replication > brokers.length) {
      throw new Invalid(`${labelOf('kafkaReplication')} is ${replication}, but Kafka has ${brokers.length} broker(s).`);
    }
    await createTopics(admin, missing);
  }

  const counts = new Map(wanted.map(({ topic, numPartitions }) => [topic, numPartitions]));
  const topicPartitions = (await waitForLeaders(admin, [...counts.keys()]))
    .filter(({ name, partitions }) => partitions.length < counts.get(name)!)
    .map(({ name }) => ({ topic: name, count: counts.get(name)! }));
  if (topicPartitions.length === 0) return;
  await admin.createPartitions({ topicPartitions }).catch((error) => {
    const addedByAnother = typeOf(error) === 'INVALID_PARTITIONS';
    if (!addedByAnother) throw error;
  });
}
