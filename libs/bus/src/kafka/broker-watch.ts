import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Admin, type KafkaConfig } from 'kafkajs';
import { messageOf } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';
import type { Sockets } from './sockets';

const LOOK_EVERY_MS = 1000;
const IMPATIENT = { connectionTimeout: 2000, requestTimeout: 2000, retry: { retries: 0 } };

/** Asks the cluster which brokers it lists, and tells the sockets, until they are closed. */
export class BrokerWatch {
  /** Where a new client should look for the cluster, the likeliest to answer first. */
  addresses: string[];
  private admin?: Admin;

  constructor(
    private readonly config: KafkaConfig & { brokers: string[] },
    private readonly sockets: Sockets,
  ) {
    this.addresses = config.brokers;
  }

  /** Returns once the cluster has answered, or once every address has failed. The watch goes on in either case. */
  async start(): Promise<void> {
    for (let left = this.addresses.length; left > 0; left--) if (await this.look()) break;
    void this.keepLooking();
  }

  private async keepLooking(): Promise<void> {
    for (;;) {
      await sleep(LOOK_EVERY_MS, undefined, { ref: false });
      if (this.sockets.isClosed) return;
      await this.look();
    }
  }

  private async look(): Promise<boolean> {
    const [first, ...others] = this.addresses;
    const admin = (this.admin ??= new kafkajs.Kafka({ ...this.config, ...IMPATIENT, brokers: [first] }).admin());
    try {
      await admin.connect();
      const listed = (await admin.describeCluster()).brokers.map(({ host, port }) => `${host}:${port}`);
      this.sockets.keepOnly(listed);
      // kafkajs cuts the address that it starts from at the first colon, so an IPv6 address cannot be one.
      const usable = listed.filter((address) => address.split(':').length === 2);
      this.addresses = [...new Set([...usable, ...this.config.brokers])];
      return true;
    } catch (error) {
      log.debug({ reason: messageOf(error) }, 'Kafka did not list its brokers');
      // kafkajs keeps asking a broker that it is connected to, even a frozen one. So a new client asks the next.
      this.addresses = [...others, first];
      this.admin = undefined;
      admin.disconnect().catch(() => {});
      return false;
    }
  }
}
