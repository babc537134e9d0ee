import { stampOf } from '@vitalstream/bucket';
import type { FileRecord } from '@vitalstream/contract';
import { describeFiles, isSettled, Ledger, progressOf, Rereading, Staleness } from '@vitalstream/ledger';
import { send } from '@vitalstream/messages';
import { tableOfSchemaFile } from '@vitalstream/schemas';
import type { Resources } from '@vitalstream/service';
import type { LocalFile } from './find-files';

/** Hears how many bytes of a file are done. */
export type OnProgress = (file: LocalFile, bytes: number) => void;

/** Has this process's services read files where they lie. */
export class InPlaceLoader {
  private readonly ledger: Ledger;
  private readonly stamps = new Map<string, string>();
  private noting: Promise<unknown> = Promise.resolve();
  private isAbandoned = false;

  constructor(private readonly resources: Resources) {
    this.ledger = new Ledger(resources.store);
  }

  /** Returns the files' records once they are published. */
  async load(files: readonly LocalFile[], onProgress: OnProgress = () => {}): Promise<FileRecord[]> {
    await (this.noting = this.note(files));
    const entries = [];
    for (const file of files) {
      const settled = await this.ledger.waitFor(file.name, (entry) => {
        if (entry?.latest) onProgress(file, progressOf(entry.latest).bytes);
        return !entry?.latest || isSettled(entry);
      });
      if (settled) entries.push(settled);
    }
    const records = describeFiles(entries, { among: await this.ledger.withDuplicates(entries) });
    const byName = new Map(records.map((record) => [record.name, record]));
    return files.flatMap(({ name }) => byName.get(name) ?? []);
  }

  /** Takes back the files that do not count yet, and returns the names of those that do. */
  async abandon(): Promise<string[]> {
    this.isAbandoned = true;
    await this.noting.catch(() => {});
    const kept: string[] = [];
    for (const [name, stamp] of this.stamps) {
      if (await this.ledger.abandon(name, stamp)) continue;
      if ((await this.ledger.get(name))?.latest?.phase !== 'admitted') continue;
      await this.ledger.waitFor(name, (entry) => !entry || isSettled(entry));
      kept.push(name);
    }
    return kept;
  }

  /** Reads the stored files again that this release or a schema reads more of, unless an earlier command did. */
  async rereadStale(): Promise<void> {
    const { store, catalogue, bus } = this.resources;
    const readers = JSON.stringify((await Staleness.of(catalogue)).readers);
    const last = await store.registers.get('folder', 'readers');
    if (last === readers) return;
    await new Rereading(this.ledger, catalogue, bus, null).catchUp();
    await store.registers.swap('folder', 'readers', last, readers);
  }

  private async note(files: readonly LocalFile[]): Promise<void> {
    for (const { name, path, size, options } of files) {
      const stamp = await stampOf(path);
      if (this.isAbandoned) return;
      await this.ledger.receive(name, async () => ({ stamp, path, size, options }));
      this.stamps.set(name, stamp);
      await send(this.resources.bus, 'dropped', name, { file: name });
      // The files that follow a schema are read by it.
      if (tableOfSchemaFile(name)) await this.ledger.waitFor(name, (entry) => !entry?.latest || isSettled(entry));
    }
  }
}
