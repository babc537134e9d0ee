import { setTimeout as sleep } from 'node:timers/promises';
import type { Consumer, EachBatchPayload, KafkaMessage } from 'kafkajs';
import { messageOf } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';
import { BufferPool, freeSpentArrays } from '@vitalstream/workers';
import type { Subscription } from '../bus';
import { type KafkaClient, PATIENT_RETRY } from './client';
import { Progress } from './progress';
import { decode } from './wire';

const HEARTBEAT_MS = 500;
const PAUSE_MS = 500;
const LEAVE_MS = 3000;
/** Longer than a rebalance may take. */
const SILENCE_MS = 20_000;

const TUNING = {
  // The least that brokers allow by default: a killed member's partitions wait this long.
  sessionTimeout: 6000,
  rebalanceTimeout: 15_000,
  heartbeatInterval: HEARTBEAT_MS,
  // A fetch returns as soon as there is a message. An idle member sends its heartbeats between fetches.
  maxWaitTimeInMs: HEARTBEAT_MS,
  // For each broker. A larger message still comes, alone.
  maxBytes: 4 << 20,
  maxBytesPerPartition: 1 << 20,
  allowAutoTopicCreation: false,
  retry: { ...PATIENT_RETRY, restartOnFailure: async () => false },
};

/**
 * Runs one subscription. kafkajs's loop only starts handlers and never waits for one to end, so that a slow
 * handler holds up neither heartbeats, nor a rebalance, nor the messages behind it.
 */
export class GroupMember {
  /** Why the member is out of its group, until it is back. */
  fault?: Error;

  private consumer?: Consumer;
  private readonly pool = new BufferPool();
  private readonly progress = new Map<number, Progress>();
  private readonly running = new Set<Promise<void>>();
  private onHandlerEnd?: () => void;
  private commits = Promise.resolve();
  private stopping = false;

  constructor(
    private readonly client: KafkaClient,
    readonly subscription: Subscription,
    readonly topic: string,
    readonly groupId: string,
  ) {
    void this.stayInGroup();
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.running);
    const leave = this.commit().then(() => this.consumer?.disconnect());
    await this.client.within(LEAVE_MS, leave).catch((error) => this.note(error, 'Left a group without notice'));
  }

  private async stayInGroup(): Promise<void> {
    while (!this.stopping) {
      const consumer = (this.consumer = this.client.kafka.consumer({ groupId: this.groupId, ...TUNING }));
      const error = await this.consumeUntilCrash(consumer);
      if (this.stopping) return;
      const fault = this.client.explain(error);
      if (!this.fault) log.warn({ group: this.groupId, reason: fault.message }, 'Out of a Kafka group; rejoining');
      this.fault = fault;
      this.consumer = undefined;
      // A commit may be stuck with it.
      this.commits = Promise.resolve();
      await this.dismiss(consumer);
      await sleep(PAUSE_MS);
    }
  }

  /** When a broker goes away, kafkajs may wait for ever and say nothing. So a long silence counts as a crash. */
  private consumeUntilCrash(consumer: Consumer): Promise<unknown> {
    let silence: NodeJS.Timeout;
    return new Promise((resolve) => {
      silence = setTimeout(() => resolve(new Error(`no heartbeat for ${SILENCE_MS / 1000} s`)), SILENCE_MS).unref();
      consumer.on(consumer.events.CRASH, ({ payload }) => resolve(payload.error));
      consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
        if (consumer !== this.consumer) return;
        silence.refresh();
        this.keepOnly(payload.memberAssignment[this.topic] ?? []);
      });
      consumer.on(consumer.events.HEARTBEAT, () => {
        // One that was given up and comes back to life must not keep partitions.
        if (consumer !== this.consumer) return void this.dismiss(consumer);
        silence.refresh();
        // A commit that failed is made up for here.
        void this.commit();
      });
      this.consume(consumer).catch(resolve);
    }).finally(() => clearTimeout(silence));
  }

  private async consume(consumer: Consumer): Promise<void> {
    const eachBatch = async (batch: EachBatchPayload) =>
      consumer === this.consumer ? this.dispatch(batch) : undefined;
    await consumer.connect();
    await consumer.subscribe({ topics: [this.topic], fromBeginning: true });
    await consumer.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch });
  }

  private dismiss(consumer: Consumer): Promise<void> {
    return this.client
      .within(LEAVE_MS, consumer.disconnect())
      .catch((error) => this.note(error, 'Could not disconnect'));
  }

  private keepOnly(assigned: number[]): void {
    this.fault = undefined;
    for (const partition of this.progress.keys()) if (!assigned.includes(partition)) this.progress.delete(partition);
  }

  private async dispatch({ batch: { partition, messages }, heartbeat, resolveOffset }: EachBatchPayload) {
    for (const message of messages) {
      while (this.running.size >= (this.stopping ? 1 : this.subscription.concurrency)) {
        await this.handlerEndOrHeartbeatDue();
        await heartbeat();
      }
      if (this.stopping) return;
      this.start(partition, message);
      resolveOffset(message.offset);
    }
  }

  private handlerEndOrHeartbeatDue(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, HEARTBEAT_MS);
      this.onHandlerEnd = () => resolve(clearTimeout(timer));
    });
  }

  private start(partition: number, message: KafkaMessage): void {
    const offset = Number(message.offset);
    const known = this.progress.get(partition);
    // An offset before the committed one means that the group or the topic was set back.
    const progress = known && offset >= known.committed ? known : new Progress(offset);
    this.progress.set(partition, progress);
    const parts = progress.begin(offset) && progress.parts.add(message);
    if (!parts) return;

    const isOurs = () => !this.stopping && this.progress.get(partition) === progress;
    const run = this.handle(parts, isOurs).then((done) => {
      if (done) for (const part of parts) progress.finish(Number(part.offset));
      this.running.delete(run);
      this.onHandlerEnd?.();
      void this.commit();
    });
    this.running.add(run);
  }

  private async handle(parts: KafkaMessage[], isOurs: () => boolean): Promise<boolean> {
    do {
      try {
        // Decoded for each attempt, as a handler may give the body away.
        const delivery = await decode(parts, this.pool);
        freeSpentArrays();
        await this.subscription.handle(delivery);
        if (delivery.body) this.pool.release(delivery.body);
        return true;
      } catch (error) {
        this.note(error, 'A handler failed, and gets its message again');
        await sleep(PAUSE_MS);
      }
    } while (isOurs());
    return false;
  }

  /** One commit at a time, each of everything that has finished by then. */
  private commit(): Promise<void> {
    const commitFinished = async () => {
      const due = [...this.progress]
        .map(([partition, progress]) => ({ partition, progress, offset: progress.finished }))
        .filter(({ progress, offset }) => offset > progress.committed);
      if (due.length === 0 || this.fault) return;
      const { topic } = this;
      await this.consumer?.commitOffsets(
        due.map(({ partition, offset }) => ({ topic, partition, offset: `${offset}` })),
      );
      for (const { progress, offset } of due) progress.committed = offset;
    };
    return (this.commits = this.commits.then(commitFinished).catch((error) => this.note(error, 'Could not commit')));
  }

  private note(error: unknown, what: string): void {
    log.debug({ group: this.groupId, reason: messageOf(error) }, what);
  }
}
