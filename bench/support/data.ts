import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, copyFile, cp, readdir, readFile, rename } from 'node:fs/promises';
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

/** The store of `storeOf`, with its rows so many times. A blank line at its end keeps a copy from being a duplicate. */
export async function storeOfCopies(rows: number, copies: number): Promise<string> {
  const single = await storeOf(rows);
  return cached(`${path.basename(single)}-times-${copies}`, async (draft) => {
    await cp(single, draft, { recursive: true });
    await withFolder(async (folder) => {
      const nameOf = (copy: number) => path.join(folder, `copy-${copy}.csv`);
      await copyFile(await deathsFile(rows), nameOf(0));
      for (let copy = 1; copy < copies; copy++) {
        await rename(nameOf(copy - 1), nameOf(copy));
        await appendFile(nameOf(copy), '\n');
        await ingest(nameOf(copy), draft);
      }
    });
    await serve(draft, whenIdle, ...SWEEP_AT_ONCE);
  });
}
