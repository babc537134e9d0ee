import { SERVICES, type ServiceName } from '@vitalstream/settings';
import { type Servers, startServers } from '../../tools/servers';
import { checkResults } from '../support/answers';
import { bytesInStore, bytesOnBus } from '../support/cluster-bytes';
import { deathsFile } from '../support/data';
import { drop } from '../support/drop';
import { withFolder } from '../support/folders';
import { type Figure, inTurn, type Line, ratio, timeOf } from '../support/line';
import { peer } from '../support/peers';
import { cpuSecondsOf, secondsFor, type Usage, withServer } from '../support/processes';
import { SERVE } from '../support/product';

type Urls = Partial<Record<ServiceName, string>>;

/** A round takes a minute. */
const MOST_ROUNDS = 2;

/** One process for each service. */
function withServices<T>(
  variables: Record<string, string>,
  use: (urls: Required<Urls>) => Promise<T>,
  urls: Urls = {},
): Promise<T> {
  const next = SERVICES.find((service) => !urls[service]);
  if (!next) return use(urls as Required<Urls>);
  return withServer({ args: [...SERVE, '--only', next], readyPath: '/readyz', variables }, (url) =>
    withServices(variables, use, { ...urls, [next]: url }),
  );
}

/** One load into a new namespace, checked against Spark's answers. */
function load(servers: Servers, namespace: string, file: string, spark: Usage) {
  return withFolder((bucket) => {
    const variables = { ...servers.variables, VITALSTREAM_NAMESPACE: namespace, VITALSTREAM_BUCKET: bucket };
    return withServices(variables, async (urls) => {
      const cpuNow = () => Promise.all(SERVICES.map((service) => cpuSecondsOf(urls[service])));
      const before = await cpuNow();
      const [seconds] = await secondsFor(() => drop(file, bucket, urls['results-api']));
      const cpuSeconds = (await cpuNow()).map((after, at) => after - before[at]);
      await checkResults(urls['results-api'], 'us-mortality', spark);
      return { seconds, cpuSeconds };
    });
  });
}

export const cluster: Line = {
  name: 'cluster',
  title: 'Five services on Kafka and one Cassandra node, from the drop to published, beside Spark',
  async run({ runs: asked, deaths }) {
    const runs = Math.min(asked, MOST_ROUNDS);
    const file = await deathsFile(deaths);
    const servers = await startServers({ kafka: true, cassandraNodes: 1 });
    try {
      const [rounds] = await inTurn(runs, async (round) => {
        const spark = await peer('spark_deaths', file);
        return { spark, ours: await load(servers, `bench_${round}`, file, spark) };
      });
      const perMillion = (name: string, unit: string, totals: number[]): Figure => ({
        name,
        unit: `${unit} for a million rows`,
        values: totals.map((total) => (total * 1e6) / deaths),
      });
      const { VITALSTREAM_KAFKA_BROKERS: broker, VITALSTREAM_CASSANDRA_HOSTS: node } = servers.variables;
      const loads = rounds.map(({ ours }) => ours);
      const times = [
        timeOf('Vitalstream', loads),
        timeOf(
          'Spark',
          rounds.map(({ spark }) => spark),
        ),
      ] as const;
      const cpu = SERVICES.map((service, at) =>
        perMillion(
          service,
          'CPU s',
          loads.map(({ cpuSeconds }) => cpuSeconds[at]),
        ),
      );
      const bus = perMillion('On the bus', 'MB', [(await bytesOnBus(broker, `bench_${runs}`)) / 1e6]);
      const store = perMillion('In the store', 'MB', [(await bytesInStore(node, `bench_${runs}`)) / 1e6]);
      return {
        figures: [...times, ...cpu, bus, store],
        goals: [{ name: 'time over Spark', value: ratio(...times), atMost: 0.333 }],
      };
    } finally {
      await servers.stop();
    }
  },
};
