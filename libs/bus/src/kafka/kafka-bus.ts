import kafkajs, { type Admin, type Producer } from 'kafkajs';
import { Unavailable } from '@vitalstream/errors';
import type { Settings } from '@vitalstream/settings';
import { freeSpentArrays } from '@vitalstream/workers';
import type { Bus, Lag, Message, Subscription, Topic } from '../bus';
import { KafkaClient, PATIENT_RETRY, RETRY } from './client';
import { GroupMember } from './group-member';
import { inParts } from './parts';
import { ensureTopics, topicName } from './topics';
import { encode } from './wire';

const OPEN_MS = 45_000;
const PUBLISH_MS = 30_000;
const PROBE_MS = 3000;

const closed = () => new Unavailable('The bus is closed.');

export class KafkaBus implements Bus {
  private readonly client: KafkaClient;
  private readonly admin: Admin;
  private readonly producer: Producer;
  private readonly members: GroupMember[] = [];
  private closing?: Promise<void>;
  private isClosed = false;

  private constructor(private readonly settings: Settings) {
    this.client = new KafkaClient(settings);
    this.admin = this.client.kafka.admin({ retry: RETRY });
    this.producer = this.client.kafka.producer({
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      retry: PATIENT_RETRY,
      // kafkajs does not look for a new leader after a request has timed out.
      metadataMaxAge: PUBLISH_MS / 2,
    });
  }

  static async open(settings: Settings): Promise<KafkaBus> {
    const bus = new KafkaBus(settings);
    try {
      await bus.client.within(OPEN_MS, bus.connect());
      return bus;
    } catch (error) {
      await bus.close();
      throw error;
    }
  }

  async publish(topic: Topic, message: Message, released?: () => void): Promise<void> {
    if (this.isClosed) throw closed();
    for (const part of inParts(await encode(message))) {
      const sending = this.producer.send({ topic: topicName(this.settings, topic), messages: [part] });
      await this.client.within(PUBLISH_MS, sending);
    }
    // kafkajs copies a record several times on its way.
    freeSpentArrays();
    if (released) setImmediate(released);
  }

  /** Returns before the group is joined, which takes seconds after a member was killed. Messages wait meanwhile. */
  async subscribe(subscription: Subscription): Promise<void> {
    if (this.closing) throw closed();
    const topic = topicName(this.settings, subscription.topic);
    this.members.push(new GroupMember(this.client, subscription, topic, `${topic}.${subscription.group}`));
  }

  lag(): Promise<Lag[]> {
    const groups = new Map(this.members.map((member) => [member.groupId, member]));
    return this.client.within(PROBE_MS, Promise.all([...groups.values()].map((member) => this.lagOf(member))));
  }

  async check(): Promise<void> {
    if (this.closing) throw closed();
    const fault = await this.client.within(PROBE_MS, this.admin.describeCluster()).then(
      () => this.members.find((member) => member.fault)?.fault,
      (error: Error) => error,
    );
    if (fault) throw new Unavailable(fault.message);
  }

  close(): Promise<void> {
    return (this.closing ??= this.drain());
  }

  private async connect(): Promise<void> {
    await this.client.watch.start();
    await this.admin.connect();
    await Promise.all([ensureTopics(this.admin, this.settings), this.producer.connect()]);
  }

  private async lagOf({ subscription, topic, groupId }: GroupMember): Promise<Lag> {
    const [{ partitions }] = await this.admin.fetchOffsets({ groupId, topics: [topic] });
    const committed = new Map(partitions.map(({ partition, offset }) => [partition, Number(offset)]));
    let messages = 0;
    for (const { partition, low, high } of await this.admin.fetchTopicOffsets(topic)) {
      messages += Math.max(0, Number(high) - Math.max(Number(low), committed.get(partition) ?? 0));
    }
    return { topic: subscription.topic, group: subscription.group, messages };
  }

  private async drain(): Promise<void> {
    await Promise.all(this.members.map((member) => member.stop()));
    this.isClosed = true;
    const disconnected = Promise.all([this.producer.disconnect(), this.admin.disconnect()]);
    await Promise.allSettled([this.client.within(PROBE_MS, disconnected)]);
    this.client.sockets.close();
  }
}
