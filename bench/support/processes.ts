import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePort } from '../../tools/servers/free-port';

const START_MS = 120_000;
const POLL_MS = 10;

/** Without the caller's own settings, which could lead to a real cluster, or certificates, which Node reads as it starts. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(VITALSTREAM_|NODE_EXTRA_CA_CERTS$)/.test(name)),
);

export interface Usage {
  seconds: number;
  megabytes: number;
  output: string;
}

export async function run(command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { env: ENVIRONMENT, maxBuffer: 1 << 28 })).stdout;
}

/** A whole process, from its start to its exit. */
export async function measure(...command: string[]): Promise<Usage> {
  return JSON.parse(await run('python3', 'bench/support/usage.py', ...command)) as Usage;
}

export async function cpuSecondsOf(url: string): Promise<number> {
  const match = /^process_cpu_seconds_total\S* (\S+)$/m.exec(await get(`${url}/metrics`));
  if (!match) throw new Error(`${url}/metrics has no process_cpu_seconds_total.`);
  return Number(match[1]);
}

export async function secondsFor<T>(work: () => Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

export async function get(url: string): Promise<string> {
  const response = await fetch(url);
  const body = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${body}`);
  return body;
}

export const getJson = async <T>(url: string) => JSON.parse(await get(url)) as T;

/** The most that a running process has held in memory. Only Linux tells; elsewhere this is NaN. */
export async function peakMegabytes(pid: number): Promise<number> {
  const status = await readFile(`/proc/${pid}/status`, 'utf8').catch(() => '');
  return (Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1]) * 1024) / 1e6;
}

export type UseServer<T> = (url: string, server: { pid: number; startSeconds: number }) => Promise<T>;

/** Runs a Node server for as long as `use` takes. It has started when it answers `readyPath`. */
export async function withServer<T>(
  { args, readyPath, variables }: { args: string[]; readyPath: string; variables?: Record<string, string> },
  use: UseServer<T>,
): Promise<T> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const start = performance.now();
  const child = spawn(process.execPath, [...args, '--port', String(port)], {
    env: { ...ENVIRONMENT, ...variables },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(child, 'exit');
  try {
    while ((await get(url + readyPath).catch(() => undefined)) === undefined) {
      if (child.exitCode !== null || performance.now() - start > START_MS) {
        throw new Error(`node ${args.join(' ')} did not start.`);
      }
      await sleep(POLL_MS);
    }
    return await use(url, { pid: Number(child.pid), startSeconds: (performance.now() - start) / 1000 });
  } finally {
    child.kill();
    await exited;
  }
}
