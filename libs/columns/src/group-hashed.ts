// One table for all rows would miss the processor's caches at every row. So the rows are first dealt into buckets by
// their hashes, and each bucket is searched in a small table of its own.
import { Scratch } from './scratch';

/** Rows with equal values share a group. Groups are numbered in the order they first appear. */
export interface Groups {
  /** Each row's group. */
  ids: Uint32Array;
  /** Each group's first row. */
  firsts: Uint32Array;
}

/** Each row has a key, and perhaps two more words, which hold a code or the bits of a number. */
interface Rows {
  keys: Uint32Array;
  words?: Uint32Array;
}

const BUCKET_BITS = 7;
const BUCKETS = 1 << BUCKET_BITS;

const [hashMemory, dealtMemory, slotMemory] = [new Scratch(), new Scratch(), new Scratch()];

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}

const bucketOf = (hash: number) => hash >>> (32 - BUCKET_BITS);

/** Each row's hash, and where each bucket will start. */
function hashRows({ keys, words }: Rows): { hashes: Uint32Array; starts: Uint32Array } {
  const hashes = hashMemory.take(keys.length);
  const starts = new Uint32Array(BUCKETS + 1);
  for (let row = 0; row < keys.length; row++) {
    const ofKey = mixed(0, keys[row]);
    const hash = words ? mixed(mixed(ofKey, words[2 * row + 1]), words[2 * row]) : ofKey;
    hashes[row] = hash;
    starts[bucketOf(hash) + 1]++;
  }
  for (let bucket = 0; bucket < BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
  return { hashes, starts };
}

/** Pairs of a hash and its row, bucket after bucket. */
function deal(hashes: Uint32Array, starts: Uint32Array): Uint32Array {
  const dealt = dealtMemory.take(2 * hashes.length);
  const next = starts.slice();
  for (let row = 0; row < hashes.length; row++) {
    const at = 2 * next[bucketOf(hashes[row])]++;
    dealt[at] = hashes[row];
    dealt[at + 1] = row;
  }
  return dealt;
}

const areEqual = ({ keys, words }: Rows, one: number, other: number) =>
  keys[one] === keys[other] &&
  (!words || (words[2 * one] === words[2 * other] && words[2 * one + 1] === words[2 * other + 1]));

/** For each row of a bucket that repeats an earlier one, writes that one's number plus 1 to `earlier`. */
function findRepeats(rows: Rows, bucket: Uint32Array, earlier: Uint32Array): void {
  const bits = Math.min(32 - BUCKET_BITS, 34 - Math.clz32(bucket.length));
  const slots = slotMemory.take(2 ** bits).fill(0);
  for (let pair = 0; pair < bucket.length; pair += 2) {
    const hash = bucket[pair];
    let slot = (hash << BUCKET_BITS) >>> (32 - bits);
    // A slot points to the row in a pair, and so is never 0.
    let held = slots[slot];
    while (held && !(bucket[held - 1] === hash && areEqual(rows, bucket[held], bucket[pair + 1]))) {
      slot = (slot + 1) & (slots.length - 1);
      held = slots[slot];
    }
    if (held) earlier[bucket[pair + 1]] = bucket[held] + 1;
    else slots[slot] = pair + 1;
  }
}

/** Turns what `findRepeats` wrote into the groups' numbers. */
function numberGroups(ids: Uint32Array): Groups {
  const firsts = hashMemory.take(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    if (ids[row]) ids[row] = ids[ids[row] - 1];
    else firsts[(ids[row] = count++)] = row;
  }
  return { ids, firsts: firsts.slice(0, count) };
}

export function groupHashed(keys: Uint32Array, words?: Uint32Array): Groups {
  const rows = { keys, words };
  const { hashes, starts } = hashRows(rows);
  const dealt = deal(hashes, starts);
  const earlier = new Uint32Array(keys.length);
  for (let bucket = 0; bucket < BUCKETS; bucket++)
    findRepeats(rows, dealt.subarray(2 * starts[bucket], 2 * starts[bucket + 1]), earlier);
  return numberGroups(earlier);
}
