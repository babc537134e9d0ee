import { SERVICES } from '@vitalstream/settings';
import { startServers } from '../../tools/servers';
import { Cluster } from '../cluster/support/cluster';
import { START_MS } from '../cluster/support/servers';
import { deathsOf, samples } from '../support/files';
import { cleanUp, Server, until } from '../support/product';
import { INFINITY, queriesOf } from './support/dashboards';
import { Prometheus } from './support/prometheus';
import { readText, readYaml, succeed } from './support/tools';

const ENV = { VITALSTREAM_TOKEN: 'token-of-this-test', VITALSTREAM_TRAIN_SECONDS: '0' };
const OUTCOMES = ['accepted', 'rejected', 'skipped'];
const UNUSABLE_SEX = 'Zebulon';

const FLAWED_FILES = {
  'flawed.csv': `${deathsOf(2001, 500)}never,F,1,01,I251\n2001,${UNUSABLE_SEX},1,01,I251\n`,
  'refused.csv': 'colour,shape\nred,round\n',
};

/** Each starts the five services, the API last, and says how to end what else it started. */
const MODES = {
  async embedded() {
    return [await Server.start({ env: ENV })];
  },
  async cluster(atEnd) {
    const servers = await startServers({ kafka: true, cassandraNodes: 1, s3: true });
    atEnd(() => servers.stop());
    const cluster = await Cluster.on(servers);
    Object.assign(cluster.env, ENV, { VITALSTREAM_CHUNK_BYTES: `${256 << 10}` });
    return cluster.start(...SERVICES);
  },
};

function rowsOf(records) {
  const rows = {};
  for (const { table: main, extraTables = [], rows: counts } of records) {
    for (const table of [main, ...extraTables]) {
      for (const outcome of OUTCOMES)
        rows[`${table} ${outcome}`] = (rows[`${table} ${outcome}`] ?? 0) + counts[outcome];
    }
  }
  return rows;
}

const withoutZeros = (values) => Object.fromEntries(Object.entries(values).filter(([, value]) => value !== 0));

describe.each(Object.keys(MODES))('a real Prometheus that watches the %s mode load files', (mode) => {
  const endings = [];
  let processes: Server[], api: Server, prometheus: Prometheus, records, seriesAtStart;

  const counters = async () =>
    Object.keys(
      await prometheus.values(
        '{__name__=~"vitalstream_.+(_total|_seconds_count)", __name__!~"vitalstream_http.+"}',
        ...['__name__', 'instance', 'stage', 'table', 'column', 'outcome', 'dataset', 'model', 'topic', 'operation'],
      ),
    ).sort();

  beforeAll(async () => {
    processes = await MODES[mode]((ending) => endings.push(ending));
    api = processes.at(-1);
    prometheus = await Prometheus.start(`${mode}.yml`, processes);
    endings.push(() => prometheus.stop());
    await prometheus.scraped(processes.length);
    seriesAtStart = await counters();

    const files = { ...(await samples({ rows: 5000 })), ...FLAWED_FILES, 'again.csv': FLAWED_FILES['flawed.csv'] };
    for (const [name, content] of Object.entries(files)) await api.put(name, content);
    for (const model of ['disposition', 'race']) await api.call('POST', `/v1/models/${model}/train?wait=true`);
    records = (await api.get('/v1/files')).body.files;
    // A rate needs a scrape before the rise and one after it.
    for (const by of ['year', 'sex']) {
      await api.get(`/v1/tables/deaths/query?by=${by}`);
      await prometheus.scraped(processes.length);
    }
    await until('an alert', async () => (await prometheus.now('ALERTS{alertstate="firing"}')).length > 0);
  }, START_MS);

  afterAll(async () => {
    await Promise.all([cleanUp(), ...endings.map((ending) => ending())]);
  });

  const withStatus = (...statuses) => records.filter(({ status }) => statuses.includes(status));

  it.each(['cleaned', 'stored', 'admitted'])("counts the rows of the files' records as %s", async (stage) => {
    const query = `sum by (table, outcome) (vitalstream_rows_total{stage="${stage}"})`;
    const counted = withoutZeros(await prometheus.values(query, 'table', 'outcome'));
    expect(counted).toEqual(withoutZeros(rowsOf(withStatus('loaded', 'duplicate'))));
    expect(counted).toMatchObject({ 'deaths accepted': 5000 + 2 * 501, 'deaths rejected': 2 });
  });

  it('gives the files by status, and the rows of those that count', async () => {
    expect(await prometheus.values('vitalstream_files', 'status')).toEqual({
      loading: 0,
      loaded: records.length - 2,
      duplicate: 1,
      refused: 1,
    });
    expect(await prometheus.values('vitalstream_loaded_rows', 'table', 'outcome')).toEqual(
      rowsOf(withStatus('loaded')),
    );
    expect(await prometheus.values('sum(vitalstream_drop_to_published_seconds_count)')).toEqual({
      '': records.length - 1,
    });
  });

  it("gives the accuracy on each model's card", async () => {
    const accuracy = async (model) => (await api.get(`/v1/models/${model}`)).body.metrics.accuracy;
    expect(await prometheus.values('vitalstream_model_quality{metric="accuracy"}', 'model')).toEqual({
      disposition: await accuracy('disposition'),
      race: await accuracy('race'),
    });
  });

  it('saw every counter before it first rose', async () => {
    expect(await counters()).toEqual(seriesAtStart);
    expect(seriesAtStart.length).toBeGreaterThan(100);
  });

  it('alerts on the refusal, and on nothing else', async () => {
    expect(await prometheus.values('ALERTS', 'alertname')).toEqual({ VitalstreamFilesRefused: 1 });
  });

  it('has every series that a rule selects', async () => {
    const rules = readYaml('deploy/prometheus/alerts.yml').groups.flatMap((group) => group.rules);
    const selectors = rules.flatMap(({ expr }) => expr.match(/[\w:]*(vitalstream_|\bup\b)[\w:]*(\{.*?\})?/g));
    for (const selector of selectors) expect([selector, await prometheus.now(selector)]).not.toEqual([selector, []]);
  });

  it('scrapes metrics that promtool accepts, and that the docs list', async () => {
    const docs = readText('docs/monitoring.md');
    for (const server of processes) {
      const { body } = await server.get('/metrics');
      expect(succeed('promtool', ['check', 'metrics'], { input: body })).toBe('');
      const names = [...body.matchAll(/^# TYPE vitalstream_(\w+)/gm)].map(([, name]) => name);
      expect(names.filter((name) => !docs.includes(`\`${name}\``))).toEqual([]);
      expect(body).not.toMatch(new RegExp(`\\.csv|${UNUSABLE_SEX}`));
    }
  });

  it("can follow a file through the logs by its load's id, and finds no value or token there", () => {
    const logs = processes.map(({ log }) => log).join('');
    const lines = logs.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
    const storyOf = (name) => {
      const { load } = lines.find(({ file }) => file === name);
      return lines.filter((line) => line.load === load).map(({ msg }) => msg);
    };
    expect(storyOf('flawed.csv')).toEqual(['reading a file', 'admitted a file', 'published a file']);
    expect(storyOf('refused.csv')).toEqual(['reading a file', expect.stringMatching(/^refused/)]);
    expect(logs).not.toMatch(new RegExp(`${UNUSABLE_SEX}|${ENV.VITALSTREAM_TOKEN}`));
  });

  it.each(queriesOf('prometheus'))('has data for $name', async ({ expr, instant, legendFormat = '', panel }) => {
    const query = expr.replaceAll('$__rate_interval', '1m').replaceAll('$__range', '3h');
    const series = await (instant ? prometheus.now(query) : prometheus.history(query));
    const withNumbers = series.filter(({ value, values = [value] }) => values.some(([, v]) => Number.isFinite(+v)));
    expect(withNumbers).not.toEqual([]);
    const headings = panel.transformations?.[0].options.include.names.filter((name) => name !== 'Value');
    const labels = headings ?? legendFormat.match(/(?<=\{\{)\w+/g) ?? [];
    expect(Object.keys(withNumbers[0].metric)).toEqual(expect.arrayContaining(labels));
  });

  it.each(queriesOf(INFINITY))('has the URL and columns of $name', async ({ url, root_selector, columns }) => {
    const { status, body } = await api.get(url);
    expect([status, body.missing ?? []]).toEqual([200, []]);
    const rows = body[root_selector];
    expect(rows).toBeInstanceOf(Array);
    if (columns.length === 0) expect(rows.filter((note) => typeof note !== 'string')).toEqual([]);
    for (const { selector, type } of columns) {
      const values = rows.map((row) => selector.split('.').reduce((value, key) => value[key], row));
      const types = new Set(values.filter((value) => value !== null).map((value) => typeof value));
      // A year is asked for as text, so that Grafana takes it for a name.
      expect([selector, ...types]).toEqual([selector, selector === 'year' ? 'number' : type]);
    }
  });
});
