import { isList } from '../frame';
import { type Block, BLOCK_ROWS, codesOf, forKeptRows, keepsMany, workspaceFor } from './blocks';
import { lookupOf } from './lookup';
import type { GroupCounts, RowTest, SizedKey } from './types';
import type { Workspace } from './workspace';

const COUNT_BYTES = 4;
/** A row's line is a 16-bit number. */
const MAX_LINES = 1 << 16;
/** A table of counts must be cleared and searched, so it pays only while it has few counts for each row. */
const MAX_COUNTS = 1 << 20;
const MAX_COUNTS_A_ROW = 16;
/** The groups of a key up to this size fit a byte. */
const MAX_SMALL_SIZE = 256;
/** Below this share of kept rows, looking only those up beats looking all up 16 at a time. */
const MIN_SHARE_AT_ONCE = 1 / 32;

/** A table of counts: a line for each combination of the `others`' groups, and in it a count for each of `last`'s. */
export interface DenseLayout {
  others: SizedKey[];
  last?: SizedKey;
}

const sizeOf = (keys: readonly SizedKey[]) => keys.reduce((product, { size }) => product * size, 1);

/** Undefined if no table suits these keys. */
export function denseLayoutOf(length: number, keys: readonly SizedKey[]): DenseLayout | undefined {
  const [largest] = keys.filter(({ vector }) => !isList(vector)).sort((a, b) => b.size - a.size);
  const isLarge = largest?.size > MAX_SMALL_SIZE || sizeOf(keys) > MAX_LINES;
  const last = keys.find(({ spreads }) => spreads) ?? (isLarge ? largest : undefined);
  const others = keys.filter((key) => key !== last);
  const fits = sizeOf(others) <= MAX_LINES && sizeOf(keys) <= Math.min(MAX_COUNTS, MAX_COUNTS_A_ROW * length);
  return fits && !others.some(({ spreads }) => spreads) ? { others, last } : undefined;
}

function placeKey(space: Workspace, { vector, groups }: SizedKey, stride: number) {
  const steps = new Uint32Array(groups.length);
  for (let code = 0; code < steps.length; code++) steps[code] = groups[code] * stride;
  return {
    steps: space.place(steps),
    codes: space.place(codesOf(vector)),
    width: codesOf(vector).BYTES_PER_ELEMENT,
    offsets: isList(vector) ? space.place(vector.offsets) : 0,
  };
}

/** Adds a key's groups to the cells of a block's rows. */
function adding(space: Workspace, cells: number, found: number, key: SizedKey, stride: number): (block: Block) => void {
  const { kernel } = space;
  const { vector, groups, size } = key;
  const { steps, codes, width, offsets } = placeKey(space, key, stride);
  if (isList(vector))
    return ({ first, kept, end }) => kernel.addHighest(cells, kept, end, offsets + 4 * first, codes, width, steps);
  const lookUp = size <= MAX_SMALL_SIZE ? lookupOf(space, vector.codes, new Uint8Array(groups)) : undefined;
  return (block) => {
    const { first, rows, kept, end } = block;
    if (!lookUp || !keepsMany(block, MIN_SHARE_AT_ONCE))
      return kernel.addByCodes(cells, kept, end, codes + first * width, width, steps);
    kernel.clear(found, rows);
    lookUp(found, first, rows);
    return kernel.addFound(cells, rows, found, stride);
  };
}

/** Counts a block's kept rows in the lines of their cells. */
function counting(space: Workspace, cells: number, table: number, last?: SizedKey): (block: Block) => void {
  const { kernel } = space;
  if (!last) return ({ kept, end }) => kernel.count(table, cells, kept, end);
  const { steps, codes, width, offsets } = placeKey(space, last, COUNT_BYTES);
  const line = COUNT_BYTES * last.size;
  if (!last.spreads)
    return ({ first, kept, end }) =>
      kernel.countByCodes(table, line, cells, kept, end, codes + first * width, width, steps);
  const marks = space.zeros(line);
  return ({ first, kept, end }) =>
    kernel.countByLists(table, line, cells, kept, end, offsets + 4 * first, codes, width, steps, marks);
}

function filledIn(counts: Uint32Array): number[] {
  const filled: number[] = [];
  for (let at = 0; at < counts.length; at++) if (counts[at] !== 0) filled.push(at);
  return filled;
}

/** Counts in a table that has a count for every combination of groups. */
export function countDense(
  length: number,
  tests: readonly RowTest[],
  keys: readonly SizedKey[],
  { others, last }: DenseLayout,
): GroupCounts {
  const strideOf = (key: SizedKey) => sizeOf(others.slice(0, others.indexOf(key)));
  const space = workspaceFor([...tests, ...keys], COUNT_BYTES * (sizeOf(keys) + (last?.size ?? 0)));
  const table = space.zeros(COUNT_BYTES * sizeOf(keys));
  const [cells, found] = [space.reserve(2 * BLOCK_ROWS), space.reserve(BLOCK_ROWS)];
  const steps = others.map((key) => adding(space, cells, found, key, strideOf(key)));
  steps.push(counting(space, cells, table, last));
  forKeptRows(space, length, tests, (block) => {
    space.kernel.clear(cells, 2 * block.rows);
    for (const step of steps) step(block);
  });

  const all = new Uint32Array(space.buffer, table, sizeOf(keys));
  const filled = filledIn(all);
  const counts = new Float64Array(filled.length);
  for (let at = 0; at < filled.length; at++) counts[at] = all[filled[at]];
  const groups = keys.map((key) => {
    const [stride, ofKey] = [key === last ? 1 : strideOf(key) * (last?.size ?? 1), new Uint32Array(filled.length)];
    for (let at = 0; at < filled.length; at++) ofKey[at] = ((filled[at] / stride) | 0) % key.size;
    return ofKey;
  });
  return { groups, counts };
}
