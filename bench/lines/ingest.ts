import { statSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { checkResults } from '../support/answers';
import { deathsFile, gzippedDeaths, sampleFolder, sampleName, storeOf } from '../support/data';
import { cached } from '../support/folders';
import { type Figure, inTurn, type Line, memoryOf, ratio, median, timeOf } from '../support/line';
import { peer } from '../support/peers';
import type { Usage } from '../support/processes';
import { ingestAfresh, serve, serveLoaded } from '../support/product';
import { type Variant, variantFile, VARIANTS } from '../support/variants';

/** For the lines whose rounds take long, or that are many. */
const fewer = (runs: number) => Math.min(runs, 3);

const check = (input: string, dataset: string, ...peers: Usage[]) =>
  serveLoaded(input, (url) => checkResults(url, dataset, ...peers));

/** Ours beside Polars and DuckDB, which run the scripts whose names end in `work`. */
async function race(runs: number, input: string, dataset: string, work: string) {
  const [ours, polars, duckdb] = await inTurn(
    runs,
    () => ingestAfresh(input),
    () => peer(`polars_${work}`, input),
    () => peer(`duckdb_${work}`, input),
  );
  await check(input, dataset, polars[0], duckdb[0]);
  const contenders = Object.entries({ Vitalstream: ours, Polars: polars, DuckDB: duckdb });
  const times = contenders.map((contender) => timeOf(...contender));
  const memories = contenders.map((contender) => memoryOf(...contender));
  return {
    figures: [...times, ...memories],
    toPolars: ratio(times[0], times[1]),
    toDuckDb: ratio(times[0], times[2]),
    megabytes: median(memories[0]),
  };
}

export const plain: Line = {
  name: 'ingest',
  title: 'A deaths file stored and published, beside peers that answer twelve questions from it',
  async run({ runs, deaths }) {
    const { figures, toPolars, toDuckDb, megabytes } = await race(
      runs,
      await deathsFile(deaths),
      'us-mortality',
      'deaths',
    );
    return {
      figures,
      goals: [
        { name: 'time over Polars', value: toPolars, atMost: 0.7 },
        { name: 'time over DuckDB', value: toDuckDb },
        { name: 'peak MB', value: megabytes, atMost: 400 },
      ],
    };
  },
};

export const gzip: Line = {
  name: 'gzip',
  title: 'The same file, gzipped',
  async run({ runs, deaths }) {
    const { figures, toPolars } = await race(fewer(runs), await gzippedDeaths(deaths), 'us-mortality', 'deaths');
    return { figures, goals: [{ name: 'time over Polars', value: toPolars, atMost: 1 }] };
  },
};

export const audiology: Line = {
  name: 'audiology',
  title: 'Audiology, from CSV to its nine results',
  async run({ runs, diagnoses }) {
    const folder = await sampleFolder('audiology', diagnoses);
    const { figures, toPolars, toDuckDb } = await race(fewer(runs), folder, 'audiology', 'audiology');
    return { figures, goals: [{ name: 'time over the faster peer', value: Math.max(toPolars, toDuckDb), atMost: 1 }] };
  },
};

export const tenfold: Line = {
  name: 'tenfold',
  title: 'Ten times the rows',
  async run({ runs, deaths }) {
    const [usualFile, largeFile] = [await deathsFile(deaths), await deathsFile(10 * deaths)];
    const [usual, large] = await inTurn(
      fewer(runs),
      () => ingestAfresh(usualFile),
      () => ingestAfresh(largeFile),
    );
    const answers = await cached(`${await sampleName('us-mortality', 10 * deaths)}.json`, async (draft) =>
      writeFile(draft, (await peer('polars_deaths', largeFile)).output),
    );
    const output = await readFile(answers, 'utf8');
    await serve(await storeOf(10 * deaths), (url) => checkResults(url, 'us-mortality', { output }));
    const times = [timeOf('Ten times', large), timeOf('Usual', usual)] as const;
    const memories = [memoryOf('Ten times', large), memoryOf('Usual', usual)] as const;
    return {
      figures: [...times, ...memories],
      goals: [
        { name: 'time over the usual', value: ratio(...times), atMost: 11 },
        { name: 'memory over the usual', value: ratio(...memories), atMost: 1.25 },
      ],
    };
  },
};

const speedOf = (name: string, file: string, runs: Usage[]): Figure => ({
  name,
  unit: 'MB/s',
  values: runs.map(({ seconds }) => statSync(file).size / 1e6 / seconds),
});

/** The made-up deaths go on to 2021, for which NCHS's layout has no bridged race. */
function withoutRace(usage: Usage): Usage {
  const answers = Object.entries(JSON.parse(usage.output) as Record<string, unknown>);
  return { ...usage, output: JSON.stringify(Object.fromEntries(answers.filter(([name]) => !name.includes('race')))) };
}

export const variants = (Object.keys(VARIANTS) as Variant[]).map((name): Line => ({
  name,
  title: `The deaths file in another form: ${name}`,
  async run({ runs, deaths }) {
    const [plainFile, file] = [await deathsFile(deaths), await variantFile(name, deaths)];
    const [plainRuns, variantRuns] = await inTurn(
      fewer(runs),
      () => ingestAfresh(plainFile),
      () => ingestAfresh(file),
    );
    const polars = await peer('polars_deaths', plainFile);
    await check(file, 'us-mortality', name === 'fixed-width' ? withoutRace(polars) : polars);
    const speeds = [speedOf(name, file, variantRuns), speedOf('plain', plainFile, plainRuns)] as const;
    return { figures: [...speeds], goals: [{ name: 'speed over plain', value: ratio(...speeds), atLeast: 0.75 }] };
  },
}));
