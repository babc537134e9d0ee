import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Rows } from './answers';
import { deathsFile, sampleName } from './data';
import { cached } from './folders';
import { peer, python } from './peers';

export type Engine = 'duckdb' | 'clickhouse';
export type Timed = { seconds: number; rows: Rows };
export type Ask = (sql: string) => Promise<Timed>;

/** A peer that has its own database of the made-up deaths open for as long as `use` takes. */
export async function withDatabase<T>(engine: Engine, rows: number, use: (ask: Ask) => Promise<T>): Promise<T> {
  const file = await deathsFile(rows);
  const name = `${await sampleName('us-mortality', rows)}.${engine}`;
  const path = await cached(name, (draft) => peer('databases', 'load', engine, draft, file));
  const child = spawn(await python(), ['bench/peers/databases.py', 'answer', engine, path], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  try {
    return await use(async (sql) => {
      child.stdin.write(`${sql}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error(`${engine} failed on: ${sql}`);
      return JSON.parse(value) as Timed;
    });
  } finally {
    child.stdin.end();
    await exited;
  }
}
