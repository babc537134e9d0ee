import kafkajs, { type KafkaConfig, type Kafka, type SASLOptions } from 'kafkajs';
import { Invalid, messageOf, Unavailable } from '@vitalstream/errors';
import { labelOf, pairOf, type Settings, tlsFault, tlsOf, withPort } from '@vitalstream/settings';
import { log } from '@vitalstream/telemetry';
import { BrokerWatch } from './broker-watch';
import { MAX_RECORD_BYTES } from './parts';
import { patchKafkajs } from './patches';
import { Sockets } from './sockets';

patchKafkajs();

/** Few and quick, as kafkajs nests its retries, and callers have a back-off of their own. */
export const RETRY = { retries: 3, initialRetryTime: 50, maxRetryTime: 500, factor: 0.2, multiplier: 2 };
/** A few seconds in all, to outlast the election of a leader or a coordinator. */
export const PATIENT_RETRY = { ...RETRY, retries: 7 };

interface KafkaError {
  name?: string;
  type?: string;
  cause?: KafkaError;
  errors?: KafkaError[];
}

function rootOf(error: KafkaError): KafkaError {
  const inner = error.cause ?? error.errors?.find(({ type }) => type !== 'TOPIC_ALREADY_EXISTS');
  return inner ? rootOf(inner) : error;
}

export const reasonOf = (error: unknown) => messageOf(rootOf(error as KafkaError)).replace(/\.$/, '');
export const typeOf = (error: unknown) => rootOf(error as KafkaError).type;

/** Whether the broker will never make a topic as it was asked for. */
export const refusesTopic = (error: unknown) =>
  /POLICY_VIOLATION|INVALID_(CONFIG|REPLICATION_FACTOR|PARTITIONS|REQUEST)/.test(typeOf(error) ?? '');

/** kafkajs with our settings, and errors that name them. */
export class KafkaClient {
  readonly kafka: Kafka;
  readonly sockets = new Sockets();
  readonly watch: BrokerWatch;
  private readonly brokers: string[];

  constructor(settings: Settings) {
    const [username, password] = pairOf(settings, 'kafkaUsername', 'kafkaPassword') ?? [];
    this.brokers = (settings.kafkaBrokers ?? []).map((address) => withPort(address, 9092));
    const config = {
      clientId: `${settings.namespace}.${settings.only ?? 'all'}`,
      brokers: this.brokers,
      ssl: tlsOf(settings, 'kafka'),
      sasl: username ? ({ mechanism: settings.kafkaSaslMechanism, username, password } as SASLOptions) : undefined,
      connectionTimeout: 5000,
      retry: RETRY,
      socketFactory: (options) => this.sockets.connect(options),
      // It calls routine retries errors. What it gives up on reaches us as an exception.
      logLevel: kafkajs.logLevel.WARN,
      logCreator: () => (entry) => log.debug({ reason: entry.log.error }, `Kafka: ${entry.log.message}`),
    } satisfies KafkaConfig;
    this.watch = new BrokerWatch(config, this.sockets);
    this.kafka = new kafkajs.Kafka({ ...config, brokers: () => this.watch.addresses });
  }

  /** Waits for a request, but no longer than `ms`, and explains its failure. */
  async within<T>(ms: number, request: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer within ${ms / 1000} s`)), ms);
    });
    try {
      return await Promise.race([request, late]);
    } catch (error) {
      throw this.explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  explain(error: unknown): Error {
    if (error instanceof Invalid || error instanceof Unavailable) return error;
    const root = rootOf(error as KafkaError);
    const reason = reasonOf(error);
    const server = `Kafka at ${this.brokers.join(',')}`;
    if (root.name === 'KafkaJSSASLAuthenticationError' || /SASL/.test(root.type ?? '')) {
      const names = (['kafkaUsername', 'kafkaPassword', 'kafkaSaslMechanism'] as const).map(labelOf).join(', ');
      return new Invalid(`${server} refused the login: ${reason}. Check ${names}.`);
    }
    if (/AUTHORIZATION_FAILED/.test(root.type ?? '')) {
      return new Invalid(`${server} denies ${labelOf('kafkaUsername')} the use of ${labelOf('namespace')}: ${reason}.`);
    }
    if (/TOO_LARGE/.test(root.type ?? '')) {
      return new Invalid(`${server} refused: ${reason}. Set the topics' max.message.bytes to ${MAX_RECORD_BYTES}.`);
    }
    if (refusesTopic(error)) return new Invalid(`${server} refused to create a topic: ${reason}.`);
    // A broker hangs up, without a word, on a client that lacks TLS or SASL.
    const hint = /Closed connection|before secure TLS/.test(reason)
      ? `, ${labelOf('kafkaTls')} and ${labelOf('kafkaUsername')}`
      : '';
    const outage = `${server} is not available: ${reason}. Check ${labelOf('kafkaBrokers')}${hint}.`;
    return tlsFault(reason, 'kafka') ?? new Unavailable(outage);
  }
}
