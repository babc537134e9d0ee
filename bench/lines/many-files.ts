import { cp, mkdir, mkdtemp, readdir, readFile, rm, stat, statfs, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { checkRows, type Rows } from '../support/answers';
import { deathsFile } from '../support/data';
import { withFolder } from '../support/folders';
import { type Figure, inTurn, type Line, median, ratio, timeOf } from '../support/line';
import { get, getJson, secondsFor } from '../support/processes';
import { ingest, serve, whenIdle } from '../support/product';

const ROWS_PER_FILE = 20;
const COLUMNS = ['month', 'race', 'manner', 'age_group', 'disposition', 'sex', 'weekday', 'education'];
const STORE = 'store.sqlite';
const MEMORY = '/dev/shm';
/** The watcher's rest between two listings, of which the idle time must hold one. */
const REST_SECONDS_PER_FILE = 0.006;
/** What an open explorer asks for, and how often. */
const POLLS = [
  ['/v1/files', 700],
  ['/v1/datasets', 3000],
] as const;

async function smallFiles(count: number): Promise<(at: number) => string> {
  const [header, ...rows] = (await readFile(await deathsFile(count * ROWS_PER_FILE), 'utf8')).split('\n');
  return (at) => `${[header, ...rows.slice(at * ROWS_PER_FILE, (at + 1) * ROWS_PER_FILE)].join('\n')}\n`;
}

/** Returns once the files are loaded and swept. Asking the API would have it describe every file each time. */
async function whenSwept(data: string, files: number): Promise<void> {
  const store = new DatabaseSync(path.join(data, STORE), { readOnly: true });
  const count = (condition: string) =>
    store.prepare(`SELECT count(*) AS rows FROM documents WHERE ${condition}`).get().rows as number;
  const isDone = () =>
    count(`partition GLOB 'content/*'`) === files &&
    count(`partition GLOB 'unpublished/*'`) === 0 &&
    count(`partition GLOB 'inventory/*' AND (value LIKE '%idleSince%' OR key LIKE '%chunks')`) === 0;
  // The second look follows a sweep of what the last publication replaced.
  for (let looks = 0; looks < 2; looks = isDone() ? looks + 1 : 0) await sleep(1000);
  store.close();
}

/** Has a server load the bucket of `data`. That is not timed, so its store is in memory where Linux has room. */
async function fill(data: string, files: number): Promise<void> {
  const room = await statfs(MEMORY).catch(() => undefined);
  const draft = await mkdtemp(path.join(room && room.bavail * room.bsize > 2 ** 30 ? MEMORY : data, 'vitalstream-'));
  try {
    await serve(draft, () => whenSwept(draft, files), '--bucket', path.join(data, 'bucket'), '--retain-seconds', '0');
    for (const name of await readdir(draft)) await cp(path.join(draft, name), path.join(data, name));
  } finally {
    await rm(draft, { recursive: true });
  }
}

async function bytesIn(folder: string): Promise<number> {
  const stats = await Promise.all((await readdir(folder)).map((name) => stat(path.join(folder, name))));
  return stats.reduce((bytes, file) => bytes + (file.isFile() ? file.size : 0), 0);
}

async function upload(url: string, name: string, body: string) {
  const [seconds, { status }] = await secondsFor(() =>
    fetch(`${url}/v1/files/${name}?wait=true`, { method: 'PUT', body }),
  );
  if (status !== 200) throw new Error(`The upload of ${name} answered ${status}.`);
  return { seconds };
}

async function crosstab(url: string, round: number) {
  const by = [0, 1, 2 + Math.floor(round / COLUMNS.length)].map((at) => COLUMNS[(round + at) % COLUMNS.length]);
  const address = `${url}/v1/tables/deaths/counts?by=${by.join()}&limit=100000`;
  const [seconds, answer] = await secondsFor(() => getJson<{ rows: Rows; sources: string[] }>(address));
  return { seconds, ...answer };
}

/** The server's CPU time as a share of a core, while it is polled as the explorer does. */
async function idlePercent(url: string, files: number): Promise<number> {
  const seconds = 5 + REST_SECONDS_PER_FILE * files;
  const cpu = async () => Number(/^\w*process_cpu_seconds_total\S* (\S+)/m.exec(await get(`${url}/metrics`))?.[1]);
  const tags = await Promise.all(POLLS.map(async ([route]) => (await fetch(url + route)).headers.get('etag') ?? ''));
  // A start checks the store's pages and reads the ledger, once. That is no idling.
  await whenIdle(url);
  const [before, end] = [await cpu(), Date.now() + 1000 * seconds];
  const poll = async ([route, every]: (typeof POLLS)[number], at: number) => {
    for (; Date.now() < end; await sleep(every)) await fetch(url + route, { headers: { 'if-none-match': tags[at] } });
  };
  await Promise.all(POLLS.map(poll));
  return (100 * ((await cpu()) - before)) / seconds;
}

export const manyFiles: Line = {
  name: 'many-files',
  title: `Small files of ${ROWS_PER_FILE} rows that stay in the bucket, beside an empty store and the same rows in one file`,
  run: ({ runs, files }) =>
    withFolder(async (folder) => {
      const [many, one, empty] = ['many', 'one', 'empty'].map((name) => path.join(folder, name));
      const contentOf = await smallFiles(files + runs + 1);
      await mkdir(path.join(many, 'bucket'), { recursive: true });
      const contents = Array.from({ length: files }, (_, at) => contentOf(at));
      for (const [at, content] of contents.entries())
        await writeFile(path.join(many, 'bucket', `deaths-${at}.csv`), content);
      const whole = path.join(folder, 'whole.csv');
      await writeFile(
        whole,
        contents.map((content, at) => (at > 0 ? content.slice(content.indexOf('\n') + 1) : content)).join(''),
      );
      await ingest(whole, one);
      await fill(many, files);
      const size = (await bytesIn(many)) / (await bytesIn(path.join(many, 'bucket')));

      const startOn = (data: string) => () => serve(data, async (_, { startSeconds }) => ({ seconds: startSeconds }));
      const [startMany, startEmpty] = await inTurn(runs, startOn(many), startOn(empty));
      return serve(many, async (url) => {
        const idle: Figure = {
          name: 'Idle, with an open explorer',
          unit: '% of a core',
          values: [await idlePercent(url, files)],
        };
        const [ofMany, ofOne] = await serve(one, (other) =>
          inTurn(
            runs,
            (round) => crosstab(url, round),
            (round) => crosstab(other, round),
          ),
        );
        ofMany.forEach(({ rows, sources }, at) => {
          checkRows('the cross-tabulation', rows, ofOne[at].rows);
          if (sources.length !== files) throw new Error(`The answer names ${sources.length} of ${files} files.`);
        });
        const add = (to: string) => (round: number) => upload(to, `more-${round}.csv`, contentOf(files + round));
        const [addMany, addEmpty] = await serve(empty, (other) => inTurn(runs, add(url), add(other)));
        const adding = [
          timeOf('One more file, many files', addMany),
          timeOf('One more file, empty store', addEmpty),
        ] as const;
        const starting = [
          timeOf('Starting, many files', startMany),
          timeOf('Starting, empty store', startEmpty),
        ] as const;
        const counting = [
          timeOf('Cross-tabulation, many files', ofMany),
          timeOf('Cross-tabulation, one file', ofOne),
        ] as const;
        return {
          figures: [...adding, ...starting, ...counting, idle],
          goals: [
            { name: 'one more file, over an empty store', value: ratio(...adding), atMost: 2 },
            { name: 'starting, over an empty store', value: ratio(...starting), atMost: 2 },
            {
              name: 'cross-tabulation less 20 ms, over one file',
              value: Math.max(0, median(counting[0]) - 0.02) / median(counting[1]),
              atMost: 2,
            },
            { name: 'the swept store, over the files', value: size, atMost: 5 },
            { name: 'idle, in % of a core', value: median(idle), atMost: 3 },
          ],
        };
      });
    }),
};
