import { randomBytes } from 'node:crypto';
import { Kafka, logLevel } from 'kafkajs';
import { readSettings, type ServiceName } from '@vitalstream/settings';
import { type Server as Backend, type Servers, startServers } from '../../tools/servers';
import { scratchFolder, Server } from '../support/product';
import { Network } from './network';
import { startRelay } from './relay';

/** Many chunks to a file, and a sweeper that works during the run. */
const ARGS = ['--chunk-bytes', '32768', '--retain-seconds', '5', '--train-seconds', '20'];
/** Three nodes on a few cores answer slowly, so the chunks are fewer, and the bucket is looked at less often. */
const CLUSTER_ARGS = [
  '--chunk-bytes',
  '65536',
  '--retain-seconds',
  '8',
  '--train-seconds',
  '40',
  '--settle-seconds',
  '3',
];

/** Longer than an ingestor waits for a chunk before it reads the file again. */
export const PATIENCE_MS = 180_000;

const REPLICAS: Record<ServiceName, number> = {
  ingestor: 2,
  cleaner: 2,
  aggregator: 2,
  'ml-trainer': 1,
  'results-api': 2,
};

/** The product under test, in either mode. */
export interface Deployment {
  /** Each of its processes. */
  services: Server[];
  apis: Server[];
  bucket: string;
  /** Of a cluster. */
  servers?: Servers;
  relayed?(): number;
  /** The consumer groups that lack a replica of their service. */
  shortGroups?(): Promise<string[]>;
  /** Cuts a service off from some servers, as `Network.cut` does. */
  cut?(service: Server, from: Backend[]): () => number;
  /** The requests that got a 503 or no answer, each with its reason. */
  failures: string[];
  /** Aborted once it is stopped. */
  signal: AbortSignal;
  stop(): Promise<void>;
}

function stoppable(
  services: Server[],
  after = async () => {},
): Pick<Deployment, 'services' | 'failures' | 'signal' | 'stop'> {
  const stopping = new AbortController();
  const stop = async () => {
    stopping.abort();
    await Promise.all(services.map((service) => service.stop('SIGKILL')));
    await after();
  };
  return { services, failures: [], signal: stopping.signal, stop };
}

export async function deployEmbedded(): Promise<Deployment> {
  const server = await Server.start({ args: ARGS });
  return { ...stoppable([server]), apis: [server], bucket: server.bucket };
}

/** One replica can do all the work, so nothing else would show that the other has dropped out. */
async function shortGroups({ brokers }: Servers): Promise<string[]> {
  const admin = new Kafka({ brokers: brokers.map(({ address }) => address), logLevel: logLevel.NOTHING }).admin();
  try {
    await admin.connect();
    const { groups } = await admin.describeGroups((await admin.listGroups()).groups.map(({ groupId }) => groupId));
    return groups.flatMap(({ groupId, members }) =>
      members.length < REPLICAS[groupId.split('.').at(-1)] ? groupId : [],
    );
  } finally {
    await admin.disconnect();
  }
}

/** Three brokers, three Cassandra nodes, and the services as processes of their own, behind a relay that garbles the bus. */
export async function deployCluster(): Promise<Deployment> {
  const servers = await startServers({ kafka: true, kafkaBrokers: 3, cassandraNodes: 3 });
  const bucket = scratchFolder();
  const main = `faults_${randomBytes(4).toString('hex')}`;
  const aside = `${main}_aside`;
  const env = (namespace: string) => ({
    ...servers.variables,
    VITALSTREAM_NAMESPACE: namespace,
    // One for each broker, so that the loss of any is felt.
    VITALSTREAM_KAFKA_PARTITIONS: '3',
  });
  const network = Network.current();
  const groups = new Map<Server, number>();
  const replicasOf = (name: string) =>
    Array.from({ length: REPLICAS[name] }, () => {
      const args = ['--bucket', bucket, '--workers', '1', ...CLUSTER_ARGS];
      const { group, wrap } = network?.newMember() ?? {};
      const service = new Server({
        args,
        wrap,
        env: { ...env(name === 'cleaner' ? aside : main), VITALSTREAM_ONLY: name },
      });
      groups.set(service, group);
      return service;
    });
  const replicas = Object.fromEntries(Object.keys(REPLICAS).map((name) => [name, replicasOf(name)]));
  const services = Object.values(replicas).flat();
  let relay: Awaited<ReturnType<typeof startRelay>>;
  const running = stoppable(services, async () => {
    await relay?.stop();
    await servers.stop();
  });
  try {
    relay = await startRelay(readSettings({}, env(main)), readSettings({}, env(aside)));
    await Promise.all(services.map((service) => service.start(PATIENCE_MS)));
  } catch (error) {
    await running.stop();
    throw new Error(`The cluster did not start:\n${services.map(({ log }) => log.slice(-1000)).join('\n')}`, {
      cause: error,
    });
  }
  const cut = (service: Server, from: Backend[]) =>
    network.cut(
      groups.get(service),
      from.map(({ address }) => address),
    );
  return {
    ...running,
    apis: replicas['results-api'],
    bucket,
    servers,
    relayed: relay.count,
    cut,
    shortGroups: () => shortGroups(servers),
  };
}
