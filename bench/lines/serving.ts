import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { deathsFile } from '../support/data';
import { drop } from '../support/drop';
import { withFolder } from '../support/folders';
import { type Figure, inTurn, type Line, median, quantile, ratio } from '../support/line';
import { get, secondsFor, withServer } from '../support/processes';
import { A_RESULT, ingest, serve, serveLoaded } from '../support/product';

const BARE_FASTIFY = fileURLToPath(new URL('support/bare-fastify.mjs', import.meta.url));
const CONNECTIONS = 32;
const BURST_SECONDS = 3;
const PROBE_MS = 10;
/** One load already gives a thousand requests or more. */
const MOST_LOADS = 2;

async function requestsPerSecond(url: string): Promise<number> {
  const { errors, non2xx, requests, duration } = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: BURST_SECONDS,
  });
  if (errors + non2xx > 0) throw new Error(`${errors + non2xx} requests to ${url} failed.`);
  return requests.total / duration;
}

export const http: Line = {
  name: 'http',
  title: `A published result over ${CONNECTIONS} connections, beside bare Fastify sending the same bytes`,
  async run({ runs, deaths }) {
    const [ours, bare] = await serveLoaded(await deathsFile(deaths), (url) =>
      withFolder(async (folder) => {
        const body = path.join(folder, 'body.json');
        await writeFile(body, await get(url + A_RESULT));
        return withServer({ args: [BARE_FASTIFY, '--body', body], readyPath: '/' }, (bareUrl) =>
          inTurn(
            runs,
            () => requestsPerSecond(url + A_RESULT),
            () => requestsPerSecond(bareUrl),
          ),
        );
      }),
    );
    const rateOf = (name: string, values: number[]): Figure => ({ name, unit: 'requests/s', values });
    const rates = [rateOf('Vitalstream', ours), rateOf('Fastify', bare)] as const;
    return { figures: [...rates], goals: [{ name: 'rate over Fastify', value: ratio(...rates), atLeast: 0.5 }] };
  },
};

/** Asks at a steady rate without waiting for answers, so that a stall counts for every request that it delays. */
export async function latenciesDuring(loading: Promise<unknown>, url: string): Promise<number[]> {
  let done = false;
  const settled = Promise.allSettled([loading]).then(() => (done = true));
  const probes: Promise<number | Error>[] = [];
  while (!done) {
    probes.push(
      secondsFor(() => get(url)).then(
        ([seconds]) => seconds * 1000,
        (error: Error) => error,
      ),
    );
    await Promise.race([sleep(PROBE_MS), settled]);
  }
  await loading;
  return (await Promise.all(probes)).map((outcome) => {
    if (typeof outcome !== 'number') throw outcome;
    return outcome;
  });
}

export const loading: Line = {
  name: 'loading',
  title: 'Results while a file of ten times the rows loads',
  async run({ runs, deaths }) {
    const [usual, large] = [await deathsFile(deaths), await deathsFile(10 * deaths)];
    const [latencies] = await inTurn(Math.min(runs, MOST_LOADS), () =>
      withFolder(async (data) => {
        await ingest(usual, data);
        // No wait for the file to settle, as idle time would thin out the slow answers.
        const probe = (url: string) => latenciesDuring(drop(large, path.join(data, 'bucket'), url), url + A_RESULT);
        return serve(data, probe, '--settle-seconds', '0');
      }),
    );
    const [p50, p99, worst] = Object.entries({ p50: 0.5, p99: 0.99, worst: 1 }).map(([name, share]): Figure => ({
      name,
      unit: 'ms',
      values: latencies.map((run) => quantile(run, share)),
    }));
    return { figures: [p50, p99, worst], goals: [{ name: 'p99 in ms', value: median(p99), atMost: 100 }] };
  },
};
