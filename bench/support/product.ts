import { setTimeout as sleep } from 'node:timers/promises';
import { withFolder } from './folders';
import { cpuSecondsOf, measure, run, type Usage, type UseServer, withServer } from './processes';

export const BIN = 'dist/vitalstream.js';
const QUIET_SECONDS = 3;
const IDLE_SHARE = 0.1;
export const A_RESULT = '/v1/results/us-mortality/leading-causes';
/** Training is left out, so that it cannot land in one run and miss the next. */
export const SERVE = [BIN, 'serve', '--train-seconds', '0', '--log-level', 'error'];

export const vitalstream = (...args: string[]) => run(process.execPath, BIN, ...args);

export const ingest = (input: string, data: string): Promise<Usage> =>
  measure(process.execPath, BIN, 'ingest', input, '--data', data);

export const ingestAfresh = (input: string): Promise<Usage> => withFolder((data) => ingest(input, data));

export const serve = <T>(data: string, use: UseServer<T>, ...flags: string[]): Promise<T> =>
  withServer({ args: [...SERVE, '--data', data, ...flags], readyPath: A_RESULT }, use);

/** With these, a server tidies its store at once, and not after a minute. */
export const SWEEP_AT_ONCE = ['--retain-seconds', '0'];

/** Waits until a server has joined the chunks of its loads, which it does in the background. */
export async function whenIdle(url: string): Promise<void> {
  for (let before = 0, quiet = 0; quiet < QUIET_SECONDS; await sleep(1000)) {
    const now = await cpuSecondsOf(url);
    quiet = now - before < IDLE_SHARE ? quiet + 1 : 0;
    before = now;
  }
}

/** A server whose store holds `input` and nothing else. */
export function serveLoaded<T>(input: string, use: (url: string) => Promise<T>): Promise<T> {
  return withFolder(async (data) => {
    await ingest(input, data);
    return serve(data, use);
  });
}
