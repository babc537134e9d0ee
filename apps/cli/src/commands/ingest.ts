import { createReadStream } from 'node:fs';
import type { FileRecord } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import { isCluster, type Settings } from '@vitalstream/settings';
import { someOf } from '@vitalstream/values';
import type { LocalFile } from '../find-files';
import type { OnProgress } from '../in-place';
import type { Place } from '../program';
import { startThreads } from '../threads';
import { tuneForShortRun } from '../v8-flags';

interface Flags extends Place {
  dateOrder?: string;
  decimalMark?: string;
  table?: string;
  year?: string;
}

type Loader = (files: LocalFile[], onProgress: OnProgress) => Promise<FileRecord[]>;

const POLL_MS = 250;

function sayInterrupted(outcome: string): [] {
  console.error(`Interrupted: ${outcome}`);
  process.exitCode = 130;
  return [];
}

/** Resolves at the first Ctrl-C. A second one ends the process at once. */
const interrupted = () =>
  new Promise<undefined>((resolve) =>
    ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, () => resolve(undefined))),
  );

async function intoFolder(settings: Settings): Promise<Loader> {
  if (isCluster(settings)) {
    throw new Invalid('A cluster takes files through its API or its bucket. Give --url, or --data for a data folder.');
  }
  const interruption = interrupted();
  // Its loader asks for a report of the process, which would wait for every thread that is starting.
  await import('@napi-rs/blake-hash');
  // The threads start while the rest of the code loads.
  const workers = startThreads(settings);
  // A thread that cannot start fails the load's first task too, which reports it.
  workers.started().then(tuneForShortRun, () => {});
  return async (files, onProgress) => {
    const [{ Host }, { InPlaceLoader }] = await Promise.all([import('../host'), import('../in-place')]);
    const quiet = { ...settings, logLevel: process.env.VITALSTREAM_LOG_LEVEL ? settings.logLevel : ('error' as const) };
    const host = await Host.open(quiet, ['ingestor', 'cleaner', 'aggregator'], workers);
    await host.start();
    const loader = new InPlaceLoader(host.resources);
    const loading = loader.load(files, onProgress).then((records) => loader.rereadStale().then(() => records));
    // A server would wait for a full disk to be cleared, but a command must say so and end.
    const records = await Promise.race([loading, interruption, host.storeFailure]);
    const kept = records ? [] : await loader.abandon();
    await host.stop();
    if (records) return records;
    return sayInterrupted(
      kept.length === 0
        ? 'the load is abandoned, and nothing was loaded.'
        : `${kept.length} of ${files.length} files had loaded (${someOf(kept)}). The others are abandoned.`,
    );
  };
}

function intoServer(url: string, token?: string): Loader {
  return async (files, onProgress) => {
    const remote = new (await import('../remote')).Remote(url, token);
    const { listOptions } = await import('@vitalstream/formats');
    const records: FileRecord[] = [];
    const interruption = interrupted();
    for (const file of files) {
      const route = ['files', file.name];
      const options = new Map(listOptions(file.options).map((option) => option.split('=') as [string, string]));
      const body = createReadStream(file.path, { highWaterMark: 1 << 20 });
      // Uploading is the first half of the bar, and loading the second.
      const poller = setInterval(async () => {
        const record = body.readableEnded ? await remote.call<FileRecord>(route).catch(() => undefined) : undefined;
        onProgress(file, (body.bytesRead + (record?.progress?.bytes ?? 0)) / 2);
      }, POLL_MS);
      const uploading = remote.call<FileRecord>(route, { method: 'PUT', query: [['wait', 'true'], ...options], body });
      const record = await Promise.race([uploading, interruption]).finally(() => clearInterval(poller));
      if (!record) {
        const fate = body.readableEnded ? 'has reached the server, which goes on loading it' : 'is abandoned';
        return [...records, ...sayInterrupted(`${file.name} ${fate}. No later file is sent.`)];
      }
      records.push(record);
    }
    return records;
  };
}

async function withProgressBar(files: LocalFile[], load: Loader): Promise<FileRecord[]> {
  if (!process.stderr.isTTY) return load(files, () => {});
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({
    format: 'Loading {bar} {percentage}%',
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
  });
  const sizeOf = (some: LocalFile[]) => some.reduce((bytes, { size }) => bytes + size, 0);
  bar.start(sizeOf(files), 0);
  return load(files, (file, bytes) => bar.update(sizeOf(files.slice(0, files.indexOf(file))) + bytes)).finally(() =>
    bar.stop(),
  );
}

export async function ingest(
  paths: string[],
  settings: Settings,
  { url, dateOrder, decimalMark, table, year }: Flags,
): Promise<void> {
  const load = url ? intoServer(url, settings.token) : await intoFolder(settings);
  const [{ findFiles }, { summaryOf }] = await Promise.all([import('../find-files'), import('../print')]);
  const stated = Object.entries({ date_order: dateOrder, decimal_mark: decimalMark, table, year })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`))
    .join('\n');
  for (const record of await withProgressBar(await findFiles(paths, stated), load)) {
    const isRefused = record.status === 'refused';
    (isRefused ? console.error : console.log)(summaryOf(record));
    if (isRefused) process.exitCode = 1;
  }
}
