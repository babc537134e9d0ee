import { createWriteStream } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { loadSamples } from '@vitalstream/datasets';
import { Invalid } from '@vitalstream/errors';
import { BUILT_IN } from '../catalogue';

/** Returns the files' paths. */
export async function writeSamples(
  folder: string,
  options: { rows: number; seed: number; only?: string },
): Promise<string[]> {
  await mkdir(folder, { recursive: true });
  const written: string[] = [];
  for (const { name, content } of (await loadSamples()).sampleFiles(options)) {
    const file = path.join(folder, name);
    // The folder may be a bucket, which must not see half a file.
    await pipeline(content, createWriteStream(`${file}.part`));
    await rename(`${file}.part`, file);
    written.push(file);
  }
  return written;
}

function wholeNumber(flag: string, text: string, least: number): number {
  const number = Number(text.replace(/[_,]/g, ''));
  if (!Number.isSafeInteger(number) || number < least)
    throw new Invalid(`${flag} must be a whole number of at least ${least}, not "${text}".`);
  return number;
}

export async function sample(
  folder: string,
  { rows, seed, only }: { rows: string; seed: string; only?: string },
): Promise<void> {
  if (only !== undefined) BUILT_IN.dataset(only);
  const files = await writeSamples(folder, {
    rows: wholeNumber('--rows', rows, 1),
    seed: wholeNumber('--seed', seed, 0),
    only,
  });
  console.log(files.join('\n'));
}
