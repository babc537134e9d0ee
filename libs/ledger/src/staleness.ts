import type { Catalogue } from '@vitalstream/declarations';
import type { RefusalCode } from '@vitalstream/errors';
import type { FileVersion, Load, Readers } from './file-entry';
import { shortHash } from './ids';

/** Raise it when a release reads files of any table differently. Every stored file is then read again. */
const READERS_RELEASE = 2;
const FORMAT_1_READERS: Readers = { release: 1, tables: 0, schemas: '' };

/** Only a release can mend these, and no table or schema. */
const ABOUT_THE_BYTES: readonly RefusalCode[] = ['damaged', 'changed', 'crashed', 'failed'];

/** Tells the versions that today's tables and schemas would read differently. */
export class Staleness {
  readonly readers: Readers;
  private readonly revisions: Map<string, number>;

  private constructor(
    { tables }: Catalogue,
    private readonly editions: Map<string, string>,
  ) {
    this.revisions = new Map(tables.map(({ name, revision }) => [name, revision]));
    this.readers = {
      release: READERS_RELEASE,
      tables: tables.reduce((sum, { revision }) => sum + revision, 0),
      schemas: shortHash([...editions].sort().join()),
    };
  }

  static async of(catalogue: Catalogue): Promise<Staleness> {
    return new Staleness(catalogue, await catalogue.editions());
  }

  /** A later release's readers count as current, so that replicas of two releases do not undo each other's work. */
  areCurrent({ release, tables, schemas } = FORMAT_1_READERS): boolean {
    return release >= this.readers.release && tables >= this.readers.tables && schemas === this.readers.schemas;
  }

  /** Whether its table has changed since, so that its rows are known to be out of date. */
  hasOldTable({ loads }: FileVersion): boolean {
    return loads.some(({ table, spec, edition, revision }: Load) =>
      spec ? edition !== this.editions.get(table) : revision < (this.revisions.get(table) ?? 0),
    );
  }

  /** Whether an admitted or refused version is worth reading again. */
  isStale(version: FileVersion): boolean {
    const { readers = FORMAT_1_READERS, error, rereads } = version;
    if (this.areCurrent(readers) && (error || rereads)) return false;
    if (readers.release < this.readers.release) return true;
    return error ? !ABOUT_THE_BYTES.includes(error.code ?? 'unreadable') : this.hasOldTable(version);
  }
}
