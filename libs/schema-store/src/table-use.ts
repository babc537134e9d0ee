import { datasetIdOf } from '@vitalstream/declarations';
import { isSettled, type Ledger, loadsOf } from '@vitalstream/ledger';
import type { Publications } from '@vitalstream/snapshots';
import type { TableEntry } from './schema-store';

/** Tells which files are in a user's table. */
export class TableUse {
  constructor(
    private readonly ledger: Ledger,
    private readonly publications: Publications,
  ) {}

  /** Those that count in it or are on their way. They are looked for in the order in which a file passes through. */
  async filesIn({ name, founder }: TableEntry): Promise<string[]> {
    const pending = (await this.ledger.pending()).filter((entry) => entry.latest && !isSettled(entry));
    // The first file makes the table a moment before it has a load there.
    const coming = pending.filter(
      (entry) => entry.name === founder || loadsOf(entry).some(({ table }) => table === name),
    );
    const { id } = await this.publications.pointer(datasetIdOf(name));
    const { sources } = await this.publications.manifest(id);
    return [...new Set([...coming.map((entry) => entry.name), ...sources.map(({ file }) => file)])];
  }
}
