import { isList } from '../frame';
import { type Block, BLOCK_ROWS, codesOf, forKeptRows, hasByteCodes, workspaceFor } from './blocks';
import type { GroupCounts, RowTest, SizedKey } from './types';
import type { Workspace } from './workspace';

const COUNT_BYTES = 4;
/** Below this share of kept rows, looking only those up beats looking all up 16 at a time. */
const MIN_VECTORISED_SHARE = 1 / 8;

function stepsOf({ groups }: SizedKey, stride: number): Uint32Array {
  const steps = new Uint32Array(groups.length);
  for (let code = 0; code < steps.length; code++) steps[code] = groups[code] * stride;
  return steps;
}

/** What a key does to a block's cells. One that spreads a row over its list's groups also counts them. */
function stepFor(space: Workspace, cells: number, key: SizedKey, stride: number): (block: Block) => void {
  const { kernel } = space;
  const { vector, groups, size } = key;
  const codes = space.place(codesOf(vector));
  const width = codesOf(vector).BYTES_PER_ELEMENT;
  const steps = space.place(stepsOf(key, stride));
  if (isList(vector)) {
    const offsets = space.place(vector.offsets);
    if (!key.spreads)
      return ({ first, kept, end }) => kernel.addHighest(cells, kept, end, offsets + 4 * first, codes, width, steps);
    const marks = space.zeros(COUNT_BYTES * size);
    return ({ first, kept, end }) =>
      kernel.countLists(cells, kept, end, offsets + 4 * first, codes, width, steps, marks);
  }
  const bytes = hasByteCodes(vector) && size <= 256 ? Uint8Array.from(groups.subarray(0, 256)) : undefined;
  const table = bytes ? space.place(bytes) : 0;
  return ({ first, rows, kept, end }) =>
    bytes && (end - kept) / 2 >= MIN_VECTORISED_SHARE * rows
      ? kernel.addByBytes(cells, rows, codes + first, table, bytes.length, stride)
      : kernel.addByCodes(cells, kept, end, codes + first * width, width, steps);
}

function filledCells(counts: Uint32Array): number[] {
  const filled: number[] = [];
  for (let cell = 0; cell < counts.length; cell++) if (counts[cell] !== 0) filled.push(cell);
  return filled;
}

/** Counts in a table that has a cell for every combination of groups. At most one key may spread. */
export function countDense(length: number, tests: readonly RowTest[], keys: readonly SizedKey[]): GroupCounts {
  const spreading = keys.find(({ spreads }) => spreads);
  const others = keys.filter((key) => key !== spreading);
  const strides = new Map<SizedKey, number>();
  let cellCount = 1;
  for (const key of spreading ? [spreading, ...others] : others) {
    strides.set(key, cellCount);
    cellCount *= key.size;
  }
  const strideOf = (key: SizedKey) => strides.get(key) ?? 0;

  const space = workspaceFor([...tests, ...keys], COUNT_BYTES * (cellCount + (spreading?.size ?? 0)));
  const { kernel } = space;
  const table = space.zeros(COUNT_BYTES * cellCount);
  const cells = space.reserve(4 * BLOCK_ROWS);
  const steps = others.map((key) => stepFor(space, cells, key, COUNT_BYTES * strideOf(key)));
  steps.push(
    spreading ? stepFor(space, cells, spreading, COUNT_BYTES) : ({ kept, end }) => kernel.count(cells, kept, end),
  );
  forKeptRows(space, length, tests, (block) => {
    kernel.startCells(cells, block.rows, table);
    for (const step of steps) step(block);
  });

  const all = new Uint32Array(space.buffer, table, cellCount);
  const filled = filledCells(all);
  const counts = new Float64Array(filled.length);
  for (let at = 0; at < filled.length; at++) counts[at] = all[filled[at]];
  const groups = keys.map((key) => {
    const [stride, ofKey] = [strideOf(key), new Uint32Array(filled.length)];
    for (let at = 0; at < filled.length; at++) ofKey[at] = ((filled[at] / stride) | 0) % key.size;
    return ofKey;
  });
  return { groups, counts };
}
