import { createHash } from 'node:crypto';
import type { Bus } from '@vitalstream/bus';
import { absentColumns, emptyTally, MAX_RESHAPED_BYTES, type Notice, planOf } from '@vitalstream/cleaning';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { type Member, parseOptions, type RandomAccess, readMembers } from '@vitalstream/formats';
import { checkNotEmpty, type FileVersion, type Load, type Readers } from '@vitalstream/ledger';
import { chunkKey, send } from '@vitalstream/messages';
import { cutChunks } from '@vitalstream/scanner';
import { conventionsOf, decodeSpec } from '@vitalstream/schemas';
import { MAX_CHUNK_BYTES } from '@vitalstream/settings';
import { fingerprintOf } from '@vitalstream/summaries';
import { metrics } from '@vitalstream/telemetry';
import type { BufferPool } from '@vitalstream/workers';
import type { ChunkWindow } from './chunk-window';
import type { Lease } from './lease';
import type { OwnTables } from './own-tables';

const OPENING_BYTES = 1 << 16;
/** The file's entry holds its warnings, and must stay small. */
const MAX_WARNINGS = 50;
/** A sharded table's keys are many, and each chunk pays for each that it holds. Larger chunks pay less often. */
const SHARDED_FACTOR = 2;

interface Outlet {
  catalogue: Catalogue;
  bus: Bus;
  pool: BufferPool;
  chunkBytes: number;
  readers: Readers;
}

/** Cuts each table of a file into chunks of whole records, and sends them to the cleaners. */
export class FileCutter {
  private readonly loads: Load[] = [];
  private readonly warnings: Notice[] = [];
  private bytesRead = 0;

  constructor(
    private readonly lease: Lease,
    private readonly window: ChunkWindow,
    private readonly outlet: Outlet,
  ) {}

  progress(): Pick<FileVersion, 'loads' | 'warnings' | 'bytesRead' | 'progressedAt' | 'readers'> {
    return {
      readers: this.outlet.readers,
      loads: this.loads,
      warnings: this.warnings,
      bytesRead: this.bytesRead,
      progressedAt: this.window.progressedAt,
    };
  }

  /** Returns once every chunk is stored. */
  async cut(object: RandomAccess, own: OwnTables): Promise<void> {
    const watched: RandomAccess = {
      size: object.size,
      read: async (into, position) => {
        const read = await object.read(into, position);
        // The last position rather than the furthest, since a zip is read from its end first.
        this.bytesRead = position + read;
        return read;
      },
    };
    const members = readMembers(watched, this.lease.file, {
      tables: own.candidates,
      describe: (table) => own.describe(table),
      conventions: parseOptions(this.lease.version.options),
      warn: (text) => void (this.warnings.length < MAX_WARNINGS && this.warnings.push({ text })),
    });
    for await (const member of members) await this.cutMember(member);
    await this.window.drain();
    checkNotEmpty({ loads: this.loads });
    this.bytesRead = object.size;
  }

  private async cutMember(member: Member): Promise<void> {
    const { bus, pool } = this.outlet;
    const { reading } = member;
    const isReshaped = planOf(this.outlet.catalogue, reading).layout.reshape !== undefined;
    let load: Load | undefined;
    let chunk = 0;
    const chunkBytes = isReshaped ? MAX_RESHAPED_BYTES : this.chunkBytesFor(reading.spec ?? reading.table);
    for await (const bytes of cutChunks(member.body, reading.dialect, chunkBytes, pool.allocate)) {
      if (isReshaped && load)
        throw new Refusal(
          `The file is over the limit of ${MAX_RESHAPED_BYTES >> 20} MB for a ${reading.table} file of its layout.`,
          'over-limit',
        );
      load ??= await this.openLoad(member, bytes);
      const ref = { file: this.lease.file, load: load.id, chunk: chunk++ };
      metrics.bytes.inc({ stage: 'read' }, bytes.length);
      await send(bus, 'raw', chunkKey(ref), { ...ref, reading }, bytes, () => pool.release(bytes));
      await this.window.sent(load);
    }
    if (load) load.checksum = member.checksum();
  }

  private chunkBytesFor(table: Ref): number {
    const { chunkBytes } = this.outlet;
    return this.outlet.catalogue.table(table).dataset.shardBy
      ? Math.min(MAX_CHUNK_BYTES, SHARDED_FACTOR * chunkBytes)
      : chunkBytes;
  }

  /** The load is in the ledger before its first chunk is sent, since the aggregator drops chunks of unknown loads. */
  private async openLoad(
    { name, reading, notices = [], firstLine, extra, sample }: Member,
    firstChunk: Uint8Array,
  ): Promise<Load> {
    const { version } = this.lease;
    const { dataset, table } = this.outlet.catalogue.table(reading.spec ?? reading.table);
    const absent = absentColumns(planOf(this.outlet.catalogue, reading));
    const own = reading.spec && decodeSpec(reading.spec);
    const load: Load = {
      id: `${version.id}-${version.starts}-${this.loads.length}`,
      member: name,
      extra,
      sample,
      dataset: dataset.id,
      table: table.name,
      revision: table.revision,
      spec: table.spec?.hash,
      edition: own?.edition,
      fingerprint: fingerprintOf(dataset),
      firstLine: reading.dialect.kind === 'delimited' && reading.dialect.numbered ? null : firstLine,
      opening: `${version.size}-${createHash('sha256').update(firstChunk.subarray(0, OPENING_BYTES)).digest('hex').slice(0, 16)}`,
      chunks: 0,
      tally: emptyTally(),
      columns: [],
      conventions: own
        ? conventionsOf(own)
        : [reading.conventions.dateOrder, reading.conventions.decimalMark].join(' '),
      warnings:
        absent.length > 0
          ? [{ text: `The file lacks these columns, which are missing in its rows: ${absent.join(', ')}.` }]
          : [...notices],
    };
    this.loads.push(load);
    await this.lease.report(() => this.progress());
    return load;
  }
}
