import { stat } from 'node:fs/promises';
import path from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { type Bucket, openBucket } from '@vitalstream/bucket';
import { Invalid } from '@vitalstream/errors';
import type { Export, Part } from '@vitalstream/questions';
import type { Settings } from '@vitalstream/settings';
import { extract } from 'tar-stream';

const UNFINISHED = Buffer.from('This export is unfinished. Remove it, and run vitalstream export again.\n');

const isOnS3 = (place: string) => place.startsWith('s3://');

/** An S3 address, a folder that exists, or a name that ends in a slash. */
export async function isFolder(place: string): Promise<boolean> {
  if (isOnS3(place) || place.endsWith('/') || place.endsWith(path.sep)) return true;
  return (await stat(place).catch(() => undefined))?.isDirectory() ?? false;
}

async function* partsIn(archive: Export['body']): AsyncGenerator<Part> {
  const entries = extract();
  // A failure also ends the loop below, with the same error.
  const piped = pipeline(archive, entries);
  piped.catch(() => {});
  for await (const entry of entries) {
    yield { name: entry.header.name, bytes: await buffer(entry as AsyncIterable<Uint8Array>) };
  }
  await piped;
}

/**
 * No rename makes many files appear at once on S3. So the first part is written last, and a text stands under its name
 * until then: a reader of an export that was cut short gets an error, and not too few rows.
 */
async function writeParts(folder: Bucket, parts: AsyncIterable<Part>): Promise<void> {
  const put = (name: string, bytes: Uint8Array) => folder.put(name, Readable.from([bytes]));
  const names: string[] = [];
  let first: Part | undefined;
  try {
    for await (const part of parts) {
      first ??= part;
      names.push(part.name);
      await put(part.name, part === first ? UNFINISHED : part.bytes);
    }
    if (first) await put(first.name, first.bytes);
  } catch (error) {
    const removeAll = async () => {
      for (const name of names.toReversed()) await folder.remove(name);
    };
    await removeAll().catch(() => {});
    throw error;
  }
  console.error(`Wrote ${names.length} Parquet file${names.length === 1 ? '' : 's'} to ${folder.location}.`);
}

/** Unpacks an export's archive into an empty folder, on disk or on S3. */
export async function unpackInto(place: string, archive: Export['body'], settings: Settings): Promise<void> {
  const location = isOnS3(place) ? place : path.resolve(place);
  const asFolder = (name: string) => `${name.replaceAll(path.sep, '/').replace(/\/+$/, '')}/`;
  if (asFolder(location).startsWith(asFolder(settings.bucket))) {
    throw new Invalid(
      `${place} is in the bucket that is watched, so its rows would be loaded again. Export elsewhere.`,
    );
  }
  const folder = await openBucket({ ...settings, bucket: location });
  try {
    const [other] = await folder.list();
    if (other) {
      throw new Invalid(
        `${place} holds files already, such as ${other.name}, which a reader would count too. Give a new or empty folder.`,
      );
    }
    await writeParts(folder, partsIn(archive));
  } finally {
    await folder.close();
  }
}
