import { copyInto } from '../copy';
import { sharedMemory } from '../count/workspace';
import { free } from '../free';
import { buffersOf, type FlatColumn } from './flat-column';
import type { LentColumn, Loan } from './loan';
import { type Extent, PAGE_BYTES, Pages } from './pages';

/** Rows that never change, whose columns can be read when the cache lacks them. */
export interface ColumnSource {
  id: string;
  /** The cache takes the columns' buffers over, and frees them. */
  read(names: readonly string[]): Promise<FlatColumn[]>;
}

interface Entry {
  column: LentColumn;
  extent: Extent;
  /** How many loans have it. */
  borrowers: number;
}

/** Enough for the kernel's largest table of counts, and what goes with it. */
const WORKING_BYTES = 6 << 20;

const keyOf = (id: string, name: string) => `${id}\n${name}`;
const aligned = (bytes: number) => Math.ceil(bytes / 64) * 64;

/**
 * Decoded columns in one block of memory that threads share; those unused the longest give way. The block is managed
 * here, as a garbage collector would free a shared buffer only once every thread had happened to collect.
 */
export class ColumnCache {
  /** From the one used longest ago. */
  private readonly entries = new Map<string, Entry>();
  private readonly pages: Pages;
  private shared?: Loan['cache'];
  private serials = 0;

  constructor(bytes: number) {
    this.pages = new Pages(bytes);
  }

  get usedBytes(): number {
    return [...this.entries.values()].reduce((bytes, { extent }) => bytes + extent.bytes, 0);
  }

  holds(id: string, names: readonly string[]): boolean {
    return names.every((name) => this.entries.has(keyOf(id, name)));
  }

  /** Keeps these columns of each source in place until `work` is done. There must be at least one name. */
  async lend<T>(
    sources: readonly ColumnSource[],
    names: readonly string[],
    work: (loan: Loan) => Promise<T>,
  ): Promise<T> {
    // The last page is spare, as the kernel reads a little past an array's end.
    const cache = (this.shared ??= { id: String(Math.random()), memory: sharedMemory(this.pages.bytes + PAGE_BYTES) });
    const borrowed: Entry[] = [];
    const borrow = (key: string) => {
      const entry = this.entries.get(key);
      if (!entry) return undefined;
      this.entries.delete(key);
      this.entries.set(key, entry);
      entry.borrowers++;
      borrowed.push(entry);
      return entry.column;
    };
    const space = this.makeRoom(WORKING_BYTES);
    try {
      const held = sources.map(({ id }) => names.map((name) => borrow(keyOf(id, name))));
      const segments: LentColumn[][] = [];
      for (const [at, source] of sources.entries()) {
        const lacking = names.filter((_, place) => !held[at][place]);
        const read = lacking.length > 0 ? await source.read(lacking) : [];
        const added = (name: string) => {
          const [key, column] = [keyOf(source.id, name), read[lacking.indexOf(name)]];
          if (!this.entries.has(key)) this.add(key, column, cache.memory);
          return borrow(key) ?? column;
        };
        const columns = names.map((name, place) => held[at][place] ?? added(name));
        if (columns.every((column) => 'serial' in column)) free(buffersOf(read));
        segments.push(columns);
      }
      return await work({ cache, space, names, segments });
    } finally {
      for (const entry of borrowed) entry.borrowers--;
      if (space) this.pages.free(space);
    }
  }

  private add(key: string, column: FlatColumn, { buffer }: WebAssembly.Memory): void {
    const arrays = Object.entries(column.arrays);
    const extent = this.makeRoom(arrays.reduce((bytes, [, { length }]) => bytes + aligned(length), 1));
    if (!extent) return;
    let end = extent.start;
    const placed = arrays.map(([part, bytes]) => {
      const start = end;
      copyInto(new Uint8Array(buffer, start, bytes.length), 0, bytes);
      end += aligned(bytes.length);
      return [part, { start, bytes: bytes.length }];
    });
    const lent = { ...column, arrays: Object.fromEntries(placed), serial: this.serials++ };
    this.entries.set(key, { column: lent, extent, borrowers: 0 });
  }

  private makeRoom(bytes: number): Extent | undefined {
    if (bytes > this.pages.bytes / 2) return undefined;
    let extent = this.pages.take(bytes);
    for (const [key, entry] of extent ? [] : this.entries) {
      if (entry.borrowers > 0) continue;
      this.entries.delete(key);
      this.pages.free(entry.extent);
      if ((extent = this.pages.take(bytes))) break;
    }
    return extent;
  }
}
