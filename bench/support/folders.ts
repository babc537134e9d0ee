import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import path from 'node:path';

export const CACHE = path.resolve(process.env.BENCH_CACHE ?? '.cache/bench');

/** A new folder, on the same disk as the data, that is removed after `use`. */
export async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  await mkdir(CACHE, { recursive: true });
  const folder = await mkdtemp(path.join(CACHE, 'scratch-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The path of a file or folder that is made once. An interrupted making leaves nothing under that name. */
export async function cached(name: string, make: (draft: string) => Promise<unknown>): Promise<string> {
  const target = path.join(CACHE, name);
  if (existsSync(target)) return target;
  console.error(`Making ${name}`);
  await withFolder(async (folder) => {
    const draft = path.join(folder, name);
    await make(draft);
    await rename(draft, target);
  });
  return target;
}
