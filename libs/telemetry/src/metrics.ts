import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

/** One for the process. Labels take only values from the code, never a file's name or contents. */
export const registry = new Registry();
const registers = [registry];

const QUICK_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const SLOW_SECONDS = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900, 3600];

const counter = <Label extends string>(name: string, help: string, ...labelNames: Label[]) =>
  new Counter({ name: `vitalstream_${name}`, help, labelNames, registers });
const histogram = <Label extends string>(name: string, help: string, buckets: number[], ...labelNames: Label[]) =>
  new Histogram({ name: `vitalstream_${name}`, help, buckets, labelNames, registers });

export const metrics = {
  bytes: counter('bytes_total', 'Bytes that each stage handed on.', 'stage'),
  rows: counter(
    'rows_total',
    'Rows by stage and outcome. The stage "admitted" counts each row of a file that was not refused once.',
    'stage',
    'table',
    'outcome',
  ),
  unusableValues: counter(
    'unusable_values_total',
    'Values of admitted files that were counted as missing.',
    'table',
    'column',
  ),
  filesSettled: counter('files_settled_total', 'Files that were admitted or refused.', 'outcome'),
  dropToPublished: histogram(
    'drop_to_published_seconds',
    'Time from noticing a file to publishing its results.',
    SLOW_SECONDS,
  ),
  publication: histogram('publication_seconds', 'Time to make one publication.', SLOW_SECONDS, 'dataset'),
  training: histogram('training_seconds', 'Time to train one version of a model.', SLOW_SECONDS, 'model'),
  trainings: counter('trainings_total', 'Trainings that ended, by outcome.', 'model', 'outcome'),
  messages: counter('messages_total', 'Messages that were handled.', 'topic', 'group'),
  retries: counter('retries_total', 'Attempts to handle a message that failed and were repeated.', 'topic', 'group'),
  deadLetters: counter('dead_letters_total', 'Messages that could never succeed.', 'topic', 'group'),
  store: histogram('store_request_seconds', 'Time that calls to the store took.', QUICK_SECONDS, 'operation'),
  http: histogram('http_request_seconds', 'Time that HTTP requests took.', QUICK_SECONDS, 'method', 'route', 'status'),
};

// Prometheus cannot see a series' first rise unless it saw the series at 0, and a load may take less than one scrape.
for (const stage of ['read', 'cleaned', 'stored']) metrics.bytes.inc({ stage }, 0);
for (const outcome of ['admitted', 'refused']) metrics.filesSettled.inc({ outcome }, 0);

export type Sample<Label extends string> = [labels: Record<Label, string>, value: number];

const SCRAPE_PATIENCE_MS = 2000;

/** A gauge that is read at each scrape. When reading fails or stalls it has no samples, and the scrape goes on. */
export function observe<Label extends string>(
  name: string,
  help: string,
  labelNames: Label[],
  read: () => Promise<Sample<Label>[]>,
): void {
  registry.removeSingleMetric(`vitalstream_${name}`);
  new Gauge({
    name: `vitalstream_${name}`,
    help,
    labelNames,
    registers,
    async collect() {
      const stalled = new Promise<[]>((resolve) => setTimeout(resolve, SCRAPE_PATIENCE_MS, []).unref());
      const samples = await Promise.race([read().catch(() => []), stalled]);
      this.reset();
      if (samples.length === 0 && labelNames.length === 0) this.remove();
      for (const [labels, value] of samples) this.set(labels, value);
    },
  });
}

export function observeProcess(): void {
  // Waking every 10 ms, as it would, is half of what an idle server spends. The delays it reports include this period.
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 30 });
  // These are gauges with a counter's suffix, which promtool refuses; each has a twin without it.
  for (const kind of ['handles', 'requests', 'resources']) registry.removeSingleMetric(`nodejs_active_${kind}_total`);
}

export const OUTCOMES = ['accepted', 'rejected', 'skipped'] as const;

type RowStage = 'cleaned' | 'stored' | 'admitted';

export function meterRows(stage: RowStage, table: string, rows: Record<(typeof OUTCOMES)[number], number>): void {
  for (const outcome of OUTCOMES) metrics.rows.inc({ stage, table, outcome }, rows[outcome]);
}

interface DatasetShape {
  id: string;
  tables: readonly { name: string; columns: object }[];
}

/** Says which services this process runs, and starts their series for each data set at 0. */
export function announce(services: readonly string[], version: string, datasets: readonly DatasetShape[]): void {
  observe('service_info', '1 for each service that this process runs.', ['service', 'version'], async () =>
    services.map((service) => [{ service, version }, 1]),
  );
  const tables = datasets.flatMap((dataset) => dataset.tables);
  const startRows = (stage: RowStage) =>
    tables.forEach(({ name }) => meterRows(stage, name, { accepted: 0, rejected: 0, skipped: 0 }));
  if (services.includes('cleaner')) startRows('cleaned');
  if (!services.includes('aggregator')) return;
  startRows('stored');
  startRows('admitted');
  for (const { id } of datasets) metrics.publication.zero({ dataset: id });
  for (const { name, columns } of tables) {
    for (const column of Object.keys(columns)) metrics.unusableValues.inc({ table: name, column }, 0);
  }
}
