import { link } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const NAME = 'dropped.csv';
const POLL_MS = 100;
const PATIENCE_MS = 900_000;

/** Puts a file into a bucket at once, as a hard link, and waits until the server at `url` has published it. */
export async function drop(file: string, bucket: string, url: string): Promise<void> {
  await link(file, path.join(bucket, NAME));
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const response = await fetch(`${url}/v1/files/${NAME}`);
    const record = (await response.json()) as { status: string; error?: unknown };
    // The file is unknown until it has settled.
    if (response.status === 404) continue;
    if (record.status === 'loaded') return;
    if (record.status !== 'loading') throw new Error(`The file is ${record.status}: ${record.error}`);
  }
  throw new Error(`The file was not published within ${PATIENCE_MS / 1000} s.`);
}
