// Loops over texts that lie end to end, each followed by a joint. src/packed-texts.ts is their only caller.

const JOINT: u8 = 0x7c;
// eslint-disable-next-line no-loss-of-precision -- A 64-bit integer in AssemblyScript.
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

// @inline
function jointsAt(at: usize): u32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(JOINT)));
}

/** Writes where each text starts and where the last one ends, and returns how many there are. */
export function startsOf(texts: usize, bytes: u32, starts: usize): u32 {
  let count: u32 = 0;
  store<u32>(starts, 0);
  v128.store(texts + bytes, i8x16.splat(0));
  for (let at: u32 = 0; at < bytes; at += 16) {
    for (let joints = jointsAt(texts + at); joints; joints &= joints - 1) {
      store<u32>(starts + ++count * 4, at + ctz(joints) + 1);
    }
  }
  return count;
}

/** Copies the texts with these 32-bit codes to `picked`, and writes where each starts there and where the last ends. */
export function pickTexts(texts: usize, starts: usize, codes: usize, picked: usize, bounds: usize, count: u32): void {
  let end: usize = 0;
  store<u32>(bounds, 0);
  for (let index: u32 = 0; index < count; index++) {
    const place = starts + load<u32>(codes + index * 4) * 4;
    const size = load<usize>(place, 4) - load<usize>(place);
    copyText(picked + end, texts + load<usize>(place), size);
    store<u32>(bounds + index * 4, (end += size), 4);
  }
}

/** It may write up to 15 bytes too many. */
// @inline
function copyText(to: usize, text: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) v128.store(to + at, v128.load(text + at));
}

/** With its joint. */
// @inline
function sizeOf(text: usize): usize {
  let size: usize = 0;
  while (!jointsAt(text + size)) size += 16;
  return size + ctz(jointsAt(text + size)) + 1;
}

/** Up to 8 bytes from `at` on, of a text of `size` bytes. */
// @inline
function wordOf(text: usize, at: usize, size: usize): u64 {
  return load<u64>(text + at) << (64 - 8 * min(<u64>(size - at), 8));
}

// @inline
function hashOf(text: usize, size: usize, seed: u32): u32 {
  let hash: u64 = seed;
  for (let at: usize = 0; at < size; at += 8) {
    hash = (hash ^ wordOf(text, at, size)) * GOLDEN;
    hash ^= hash >> 32;
  }
  return <u32>((hash * GOLDEN) >> 32);
}

/** The joint is compared too, so a longer or shorter text differs. */
// @inline
function areEqual(text: usize, other: usize, size: usize): bool {
  for (let at: usize = 0; at < size; at += 8) if (wordOf(text, at, size) != wordOf(other, at, size)) return false;
  return true;
}

/**
 * Numbers `count` texts in the order they first appear, and copies each new one to `kept`. Returns the bytes kept.
 * `slots` is a table of 2 ** bits zeros, and `places` has room for an address for each text.
 */
export function numberTexts(
  texts: usize,
  slots: usize,
  places: usize,
  kept: usize,
  ids: usize,
  count: u32,
  bits: u32,
  seed: u32,
): usize {
  let distinct: u32 = 0;
  let end = kept;
  for (let index: u32 = 0; index < count; index++) {
    const size = sizeOf(texts);
    let slot = hashOf(texts, size, seed) >> (32 - bits);
    let held = load<u32>(slots + slot * 4);
    while (held && !areEqual(texts, load<usize>(places + (held - 1) * 4), size)) {
      slot = (slot + 1) & ((1 << bits) - 1);
      held = load<u32>(slots + slot * 4);
    }
    if (!held) {
      store<usize>(places + distinct * 4, end);
      store<u32>(slots + slot * 4, (held = ++distinct));
      copyText(end, texts, size);
      end += size;
    }
    store<u32>(ids + index * 4, held - 1);
    texts += size;
  }
  return end - kept;
}
