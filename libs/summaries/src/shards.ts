import {
  coded,
  type CodedVector,
  type Frame,
  gather,
  PackedVector,
  slice,
  take,
  trim,
  type Value,
  vectorIn,
} from '@vitalstream/columns';
import type { Dataset } from '@vitalstream/declarations';

// Stored data depends on the number of shards and on the hash: changing either needs a migration.
const SHARDS = 32;

export const shardCount = (dataset: Dataset) => (dataset.shardBy ? SHARDS : 1);

// The hash is FNV-1a over a text's code units. Its high bits are the well-mixed ones.
const EMPTY_HASH = 0x811c9dc5;
const hashed = (hash: number, unit: number) => Math.imul(hash ^ unit, 0x01000193);
const shardOfHash = (hash: number) => (Math.imul(hash, 0x9e3779b1) >>> 16) % SHARDS;

function shardOf(value: Value): number {
  const text = String(value);
  let hash = EMPTY_HASH;
  for (let at = 0; at < text.length; at++) hash = hashed(hash, text.charCodeAt(at));
  return shardOfHash(hash);
}

/** The shard of each value in a vector's dictionary. */
function shardsOf(vector: CodedVector): Uint8Array {
  if (!(vector instanceof PackedVector)) return Uint8Array.from(vector.values, shardOf);
  const { bytes, starts, length } = vector.texts;
  const shards = new Uint8Array(length);
  for (let code = 0; code < length; code++) {
    const end = starts[code + 1] - 1;
    let hash = EMPTY_HASH;
    for (let at = starts[code]; at < end; at++) hash = hashed(hash, bytes[at]);
    shards[code] = end > starts[code] ? shardOfHash(hash) : shardOf(null);
  }
  return shards;
}

/** The rows in the order of their shards, and where each shard's rows start. */
function sortByShard(shards: Uint8Array): { rows: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(SHARDS + 1);
  for (let row = 0; row < shards.length; row++) starts[shards[row] + 1]++;
  for (let shard = 0; shard < SHARDS; shard++) starts[shard + 1] += starts[shard];
  const next = starts.slice();
  const rows = new Uint32Array(shards.length);
  for (let row = 0; row < shards.length; row++) rows[next[shards[row]]++] = row;
  return { rows, starts };
}

/** One frame for each shard, with its rows in their order. */
export function splitIntoShards(dataset: Dataset, frame: Frame): Frame[] {
  if (!dataset.shardBy) return [frame];
  const vector = coded(vectorIn(frame, dataset.shardBy));
  const { rows, starts } = sortByShard(gather(shardsOf(vector), vector.codes, new Uint8Array(frame.length)));
  const ordered = take(frame, rows);
  return Array.from({ length: SHARDS }, (_, shard) => trim(slice(ordered, starts[shard], starts[shard + 1])));
}
