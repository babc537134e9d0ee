import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { cached, withFolder } from './folders';
import { BIN, ingest, serve, SWEEP_AT_ONCE, vitalstream, whenIdle } from './product';

export const USUAL_DEATHS = 2_700_000;
export const USUAL_DIAGNOSES = 12_800_000;

const sample = (folder: string, dataset: string, rows: number, seed: number) =>
  vitalstream('sample', folder, '--only', dataset, '--rows', String(rows), '--seed', String(seed));

const digests = new Map<string, Promise<string>>();

/** The digest of a small sample, which changes when `vitalstream sample` does. */
const digestOf = (dataset: string) =>
  withFolder(async (folder) => {
    await sample(folder, dataset, 5000, 1);
    const hash = createHash('sha256');
    for (const name of (await readdir(folder)).sort()) hash.update(await readFile(path.join(folder, name)));
    return hash.digest('hex').slice(0, 8);
  });

/** What is made from a sample is cached under its name. */
export async function sampleName(dataset: string, rows: number, seed = 1): Promise<string> {
  if (!digests.has(dataset)) digests.set(dataset, digestOf(dataset));
  return `${dataset}-${await digests.get(dataset)}-${rows}-${seed}`;
}

export const sampleFolder = async (dataset: string, rows: number, seed = 1) =>
  cached(await sampleName(dataset, rows, seed), (draft) => sample(draft, dataset, rows, seed));

export const deathsFile = async (rows: number, seed?: number) =>
  path.join(await sampleFolder('us-mortality', rows, seed), 'deaths.csv');

export async function gzippedDeaths(rows: number): Promise<string> {
  const plain = await deathsFile(rows);
  return cached(`${await sampleName('us-mortality', rows)}.csv.gz`, (draft) =>
    pipeline(createReadStream(plain), createGzip(), createWriteStream(draft)),
  );
}

/** A data folder with these made-up deaths, as a server leaves it. It is made once for each build. */
export async function storeOf(rows: number): Promise<string> {
  const file = await deathsFile(rows);
  const build =
    process.env.BENCH_BUILD ??
    createHash('sha256')
      .update(await readFile(BIN))
      .digest('hex')
      .slice(0, 8);
  return cached(`${await sampleName('us-mortality', rows)}.store-${build}`, async (draft) => {
    await ingest(file, draft);
    await serve(draft, whenIdle, ...SWEEP_AT_ONCE);
  });
}
