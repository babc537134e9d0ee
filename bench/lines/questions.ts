import { startServers } from '../../tools/servers';
import { checkRows } from '../support/answers';
import { deathsFile, storeOf, storeOfCopies } from '../support/data';
import { type Engine, type Timed, withDatabase } from '../support/databases';
import { drop } from '../support/drop';
import { withFolder } from '../support/folders';
import { type Figure, inTurn, type Line, median, ratio } from '../support/line';
import { peakMegabytes, withServer } from '../support/processes';
import { SERVE, serve, SWEEP_AT_ONCE, whenIdle } from '../support/product';
import { askServer, MOST_RUNS, type Question, QUESTIONS, sqlOf } from '../support/questions';

type Contender = (question: Question) => Promise<Timed>;

const NAMES = Object.keys(QUESTIONS);
const COPIES = 3;

const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const msOf = (name: string, runs: { seconds: number }[]): Figure => ({
  name,
  unit: 'ms',
  values: runs.map(({ seconds }) => 1000 * seconds),
});

const server = (url: string) => (question: Question) => askServer(url, question);
const withPeer = <T>(engine: Engine, rows: number, use: (contender: Contender) => Promise<T>) =>
  withDatabase(engine, rows, (ask) => use((question) => ask(sqlOf(question, engine))));
const withPeers = <T>(rows: number, use: (peers: Record<string, Contender>) => Promise<T>) =>
  withPeer('duckdb', rows, (DuckDB) => withPeer('clickhouse', rows, (ClickHouse) => use({ DuckDB, ClickHouse })));

/** For each question, each contender's times. Every answer is held against the last contender's. */
async function race(
  runs: number,
  contenders: Record<string, Contender>,
  warming = Object.values(contenders),
): Promise<Figure[][]> {
  for (const round of [MOST_RUNS + 1, MOST_RUNS + 2]) {
    for (const ask of Object.values(QUESTIONS)) for (const contender of warming) await contender(ask(round));
  }
  const figures: Figure[][] = [];
  for (const [name, ask] of Object.entries(QUESTIONS)) {
    const answers = await inTurn(runs, ...Object.values(contenders).map((each) => (round: number) => each(ask(round))));
    for (const rounds of answers.slice(0, -1)) {
      rounds.forEach(({ rows }, at) => checkRows(name, rows, answers[answers.length - 1][at].rows));
    }
    figures.push(Object.keys(contenders).map((contender, at) => msOf(`${name}: ${contender}`, answers[at])));
  }
  return figures;
}

const overFastest = ([ours, ...peers]: Figure[]) => median(ours) / Math.min(...peers.map(median));
const meanRatio = (figures: Figure[][]) => geometricMean(figures.map(([over, under]) => ratio(over, under)));

export const questions: Line = {
  name: 'questions',
  title: 'With ten times the rows stored: six new questions over HTTP, beside warm databases in their own processes',
  async run({ runs, deaths }) {
    const data = await storeOf(10 * deaths);
    return withPeers(10 * deaths, (peers) =>
      serve(data, async (url, { pid }) => {
        const figures = await race(runs, { Vitalstream: server(url), ...peers });
        const ratios = figures.map(overFastest);
        return {
          figures: figures.flat(),
          goals: [
            { name: 'time over the faster peer, geometric mean', value: geometricMean(ratios), atMost: 0.5 },
            ...ratios.map((value, at) => ({ name: NAMES[at], value, atMost: 1 })),
            { name: 'peak MB', value: await peakMegabytes(pid), atMost: 1000 },
          ],
        };
      }),
    );
  },
};

export const first: Line = {
  name: 'first',
  title: 'The same questions, each as the first after a start, beside the warm databases',
  async run({ runs, deaths }) {
    const data = await storeOf(10 * deaths);
    const Vitalstream: Contender = (question) => serve(data, (url) => askServer(url, question));
    const figures = await withPeers(10 * deaths, (peers) =>
      race(Math.min(runs, 3), { Vitalstream, ...peers }, Object.values(peers)),
    );
    const goals = figures.map((times, at) => ({ name: NAMES[at], value: overFastest(times), atMost: 10 }));
    return { figures: figures.flat(), goals };
  },
};

const perCopy = (url: string) => async (question: Question) => {
  const { seconds, rows } = await askServer(url, question);
  return { seconds, rows: rows.map((row) => ({ ...row, count: Number(row.count) / COPIES })) };
};

export const thirtyfold: Line = {
  name: 'thirtyfold',
  title: 'The same questions on three times those rows: with a cache to match, and with the default one',
  async run({ runs, deaths }) {
    const [usual, large] = [await storeOf(10 * deaths), await storeOfCopies(10 * deaths, COPIES)];
    const beside = (label: string, ...flags: string[]) =>
      serve(usual, (usualUrl) =>
        serve(
          large,
          async (url, { pid }) => ({
            figures: await race(runs, { [label]: perCopy(url), 'a third of the rows': server(usualUrl) }),
            megabytes: await peakMegabytes(pid),
          }),
          ...flags,
        ),
      );
    const matching = await beside('a cache to match', '--cache-megabytes', '1800');
    const small = await beside('the default cache');
    return {
      figures: [...matching.figures.flat(), ...small.figures.map(([ours]) => ours)],
      goals: [
        { name: 'time over a third of the rows', value: meanRatio(matching.figures), atMost: COPIES },
        { name: 'the same, with the default cache', value: meanRatio(small.figures) },
        { name: 'peak MB with the default cache', value: small.megabytes, atMost: 1000 },
      ],
    };
  },
};

export const cassandra: Line = {
  name: 'cassandra',
  title: 'The same questions, once warm, of a server whose store is Cassandra',
  async run({ runs, deaths }) {
    const [file, data] = [await deathsFile(10 * deaths), await storeOf(10 * deaths)];
    const servers = await startServers({ kafka: true, cassandraNodes: 1 });
    try {
      return await withFolder(async (bucket) => {
        const variables = {
          ...servers.variables,
          VITALSTREAM_NAMESPACE: 'bench_questions',
          VITALSTREAM_BUCKET: bucket,
        };
        const figures = await withServer(
          { args: [...SERVE, ...SWEEP_AT_ONCE], readyPath: '/readyz', variables },
          async (url) => {
            await drop(file, bucket, url);
            await whenIdle(url);
            return serve(data, (embedded) => race(runs, { Cassandra: server(url), embedded: server(embedded) }));
          },
        );
        return {
          figures: figures.flat(),
          goals: [{ name: 'time over embedded', value: meanRatio(figures), atMost: 1.5 }],
        };
      });
    } finally {
      await servers.stop();
    }
  },
};
