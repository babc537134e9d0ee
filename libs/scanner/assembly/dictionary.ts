import { LF } from './bytes';
import { fieldEnd, fieldStart, MAX_BATCH_ROWS } from './splitter';

const FIRST_BITS: u32 = 10;
/** More values than this no longer fit the processor's nearest caches. */
const CACHED_VALUES: u32 = 4096;
// eslint-disable-next-line no-loss-of-precision -- A 64-bit integer in AssemblyScript.
const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const LENGTH_BITS = memory.data<u64>([1, 1 << 8, 1 << 16, 1 << 24, 1 << 32, 1 << 40, 1 << 48, 1 << 56]);
/** The key of each row of a batch. */
const KEYS = memory.data(MAX_BATCH_ROWS * 8, 16);

// Random, so that no file can be made to collide. Codes do not depend on it.
declare const seed: u64;

/** A value's key, and where it first stands. */
@unmanaged
class Entry {
  key: u64 = 0;
  start: usize = 0;
  length: usize = 0;
  /** Its first and last 8 bytes, which spare most long values a look at where they stand. */
  head: u64 = 0;
  tail: u64 = 0;
}

// @inline
function entryAt(entries: usize, code: u32): Entry {
  return changetype<Entry>(entries + code * offsetof<Entry>());
}

/** Up to 7 bytes, exactly: a set bit above them tells their length. */
// @inline
function shortKey(start: usize, length: usize): u64 {
  const top = load<u64>(length * 8, LENGTH_BITS);
  return (load<u64>(start) & (top - 1)) | top;
}

/** A hash of 8 bytes or more. Its top bit sets it apart from short keys. */
// @inline
function longKey(start: usize, length: usize): u64 {
  const last = start + length - 8;
  let hash = seed + length;
  for (let at = start; at < last; at += 8) {
    hash = (hash ^ load<u64>(at)) * GOLDEN;
    hash ^= hash >> 32;
  }
  return ((hash ^ load<u64>(last)) * GOLDEN) | ((<u64>1) << 63);
}

// @inline
function keyOf(start: usize, length: usize): u64 {
  return length < 8 ? shortKey(start, length) : longKey(start, length);
}

// @inline
function holdsLong(entry: Entry, start: usize, length: usize): bool {
  if (entry.length != length || entry.head != load<u64>(start) || entry.tail != load<u64>(start + length - 8))
    return false;
  for (let at: usize = 8; at < length - 8; at += 8) {
    if (load<u64>(entry.start + at) != load<u64>(start + at)) return false;
  }
  return true;
}

// @inline
function slotOf(seededKey: u64, bits: u32): usize {
  return <usize>((seededKey * GOLDEN) >> (64 - bits));
}

/** For up to one byte, its place in a table of codes. No value is a bare LF, so that stands for the empty one. */
// @inline
function tinySlot(table: usize, start: usize, length: usize): usize {
  return table + select<usize>(load<u8>(start), LF, length) * 4;
}

/** Numbers runs of bytes in the order they first appear. */
@unmanaged
export class Dictionary {
  size: u32 = 0;
  private capacity: u32 = 0;
  /** A table of 2 ** bits codes, with -1 in its free slots. */
  private slots: usize = 0;
  private bits: u32 = 0;
  private entries: usize = 0;
  /** The codes of values of up to one byte, which most fields hold, and -1 for those not seen yet. */
  private tiny: usize = heap.alloc(256 * 4);
  /** Keeps the compilers from dropping the loads of `prefetch`. */
  private fetched: u32 = 0;

  constructor() {
    memory.fill(this.tiny, 0xff, 256 * 4);
    this.resize(FIRST_BITS);
  }

  codeOf(start: usize, length: usize): u32 {
    return this.codeOfKey(keyOf(start, length), start, length);
  }

  // @inline
  private codeOfKey(key: u64, start: usize, length: usize): u32 {
    let slot = slotOf(key + seed, this.bits);
    for (; this.codeIn(slot) >= 0; slot = this.after(slot)) {
      const held = entryAt(this.entries, this.codeIn(slot));
      if (held.key == key && (length < 8 || holdsLong(held, start, length))) return this.codeIn(slot);
    }
    return this.add(slot, key, start, length);
  }

  private add(slot: usize, key: u64, start: usize, length: usize): u32 {
    const code = this.size++;
    const entry = entryAt(this.entries, code);
    entry.key = key;
    entry.start = start;
    entry.length = length;
    entry.head = load<u64>(start);
    entry.tail = load<u64>(start + length - 8);
    store<u32>(this.slots + slot * 4, code);
    if (length <= 1) store<u32>(tinySlot(this.tiny, start, length), code);
    if (this.size == this.capacity) this.resize(this.bits + 2);
    return code;
  }

  /** As `codeOf`, without a call for a short value that one look finds. */
  // @inline
  codeOfUsual(start: usize, length: usize): u32 {
    if (length < 8) {
      const key = shortKey(start, length);
      const code = this.codeIn(slotOf(key + seed, this.bits));
      if (code >= 0 && entryAt(this.entries, code).key == key) return code;
    }
    return this.codeOf(start, length);
  }

  /**
   * Writes the codes of a field of the listed rows, from `row` up to a value that one look does not find, and returns
   * that row. Most of the time goes here, and a loop without calls keeps its variables in registers.
   */
  codeKnown(base: usize, field: usize, codes: usize, row: u32, rows: u32): u32 {
    for (const tiny = this.tiny; row < rows; row++) {
      const start = fieldStart(row, field);
      const length = fieldEnd(row, field) - start;
      const code = load<i32>(tinySlot(tiny, base + start, length));
      if (length > 1 || code < 0) break;
      store<u32>(codes + row * 4, code);
    }
    const slots = this.slots;
    const bits = this.bits;
    const entries = this.entries;
    const salt = seed;
    for (; row < rows; row++) {
      const start = fieldStart(row, field);
      const length = fieldEnd(row, field) - start;
      if (length >= 8) break;
      const key = shortKey(base + start, length);
      const code = load<i32>(slots + slotOf(key + salt, bits) * 4);
      if (code < 0 || entryAt(entries, code).key != key) break;
      store<u32>(codes + row * 4, code);
    }
    return row;
  }

  get isLarge(): bool {
    return this.size >= CACHED_VALUES;
  }

  /** Writes the codes of a field of the listed rows, for a large dictionary. */
  codeAll(base: usize, field: usize, codes: usize, rows: u32): void {
    for (let row: u32 = 0; row < rows; row++) {
      const start = fieldStart(row, field);
      const key = keyOf(base + start, fieldEnd(row, field) - start);
      store<u64>(row * 8, key, KEYS);
      store<usize>(codes + row * 4, this.slots + slotOf(key + seed, this.bits) * 4);
    }
    this.prefetch(codes, codes + rows * 4);
    for (let row: u32 = 0; row < rows; row++) {
      const start = fieldStart(row, field);
      store<u32>(codes + row * 4, this.codeOfKey(load<u64>(row * 8, KEYS), base + start, fieldEnd(row, field) - start));
    }
  }

  /**
   * Loads the slots whose addresses are listed, and then their entries. The shorter a loop, the more of its cache misses
   * overlap. It overwrites the list.
   */
  private prefetch(list: usize, end: usize): void {
    const entries = this.entries;
    let fetched: usize = 0;
    for (let at = list; at < end; at += 4) store<i32>(at, load<i32>(load<usize>(at)));
    for (let at = list; at < end; at += 4) fetched += entryAt(entries, max(load<i32>(at), 0)).length;
    this.fetched = <u32>fetched;
  }

  /** Returns the address of each value's end, as 32-bit offsets into the values' bytes, which follow them. */
  pack(): usize {
    let total: usize = 0;
    for (let code: u32 = 0; code < this.size; code++) total += entryAt(this.entries, code).length;
    const ends = heap.alloc(this.size * 4 + total + 16);
    const bytes = ends + this.size * 4;
    let end: usize = 0;
    for (let code: u32 = 0; code < this.size; code++) {
      const entry = entryAt(this.entries, code);
      for (let at: usize = 0; at < entry.length; at += 16) v128.store(bytes + end + at, v128.load(entry.start + at));
      store<u32>(ends + code * 4, (end += entry.length));
    }
    return ends;
  }

  // @inline
  private codeIn(slot: usize): i32 {
    return load<i32>(this.slots + slot * 4);
  }

  // @inline
  private after(slot: usize): usize {
    return (slot + 1) & ((1 << this.bits) - 1);
  }

  private resize(bits: u32): void {
    // Small tables stay sparse, as a collision costs a mispredicted branch. Large ones save memory instead.
    this.capacity = 1 << (bits - (bits < 16 ? 4 : bits < 20 ? 2 : 1));
    this.bits = bits;
    this.slots = heap.alloc(4 << bits);
    memory.fill(this.slots, 0xff, 4 << bits);
    // Aligned, so that no entry lies across two cache lines.
    const entries = (heap.alloc(this.capacity * offsetof<Entry>() + 32) + 31) & ~31;
    memory.copy(entries, this.entries, this.size * offsetof<Entry>());
    this.entries = entries;
    for (let code: u32 = 0; code < this.size; code++) {
      let slot = slotOf(entryAt(entries, code).key + seed, bits);
      while (this.codeIn(slot) >= 0) slot = this.after(slot);
      store<u32>(this.slots + slot * 4, code);
    }
  }
}
