import { stampOf } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import type { FileRecord } from '@vitalstream/contract';
import { describeFiles, isSettled, type Ledger, progressOf } from '@vitalstream/ledger';
import { send } from '@vitalstream/messages';
import type { LocalFile } from './find-files';

/** Hears how many bytes of a file are done. */
export type OnProgress = (file: LocalFile, bytes: number) => void;

/** Has this process's services read files where they lie, and returns their records once they are published. */
export async function loadInPlace(
  ledger: Ledger,
  bus: Bus,
  files: readonly LocalFile[],
  onProgress: OnProgress,
): Promise<FileRecord[]> {
  for (const { name, path, size, options } of files) {
    await ledger.receive(name, async () => ({ stamp: await stampOf(path), path, size, options }));
    await send(bus, 'dropped', name, { file: name });
  }
  for (const file of files) {
    await ledger.waitFor(file.name, (entry) => {
      if (entry?.latest) onProgress(file, progressOf(entry.latest).bytes);
      return !entry?.latest || isSettled(entry);
    });
  }
  const records = new Map(describeFiles(await ledger.list()).map((record) => [record.name, record]));
  return files.flatMap(({ name }) => records.get(name) ?? []);
}
