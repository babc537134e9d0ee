import { type CodedVector, isList, type ListVector } from '../frame';
import { lookupOf } from './lookup';
import type { RowTest } from './types';
import { Workspace } from './workspace';

/** A block's working arrays stay in the processor's nearest cache. */
export const BLOCK_ROWS = 4096;
/** A block with more items than this, or with fewer kept rows than this share, has its lists tested one by one. */
const MAX_ITEMS_AT_ONCE = 16 * BLOCK_ROWS;
const MIN_SHARE_AT_ONCE = 1 / 8;
const FIXED_BYTES = 3 * MAX_ITEMS_AT_ONCE + 16 * BLOCK_ROWS;

const SET_BITS = new Uint16Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, to = 8 * byte; bit < 8; bit++) if (byte & (1 << bit)) SET_BITS[to++] = bit;
}

export const codesOf = (vector: CodedVector | ListVector) => (isList(vector) ? vector.items : vector.codes);

/** A workspace with room for these vectors, a table for each, a block's arrays and `moreBytes`. */
export function workspaceFor(uses: readonly { vector: CodedVector | ListVector }[], moreBytes = 0): Workspace {
  const vectors = uses.map(({ vector }) => vector);
  return new Workspace(
    vectors.flatMap((vector) => (isList(vector) ? [vector.items, vector.offsets] : [vector.codes])),
    vectors.reduce((bytes, { values }) => bytes + 5 * values.length + 1024, FIXED_BYTES + moreBytes),
  );
}

/** Some rows in a row, and the addresses between which the kept ones' 16-bit positions among them lie. */
export interface Block {
  first: number;
  rows: number;
  kept: number;
  end: number;
}

export const keepsMany = ({ rows, kept, end }: Block, share: number) => (end - kept) / 2 >= share * rows;

/** 0xff for each value whose entry in `passes` is this. */
function tableOf(passes: Uint8Array, entry: number): Uint8Array {
  const table = new Uint8Array(passes.length);
  for (let code = 0; code < table.length; code++) table[code] = passes[code] === entry ? 0xff : 0;
  return table;
}

/** A test of lists, which marks the rows that it drops. The last argument has the addresses of its working arrays. */
function listTest(
  space: Workspace,
  vector: ListVector,
  { passes, negated = false }: RowTest,
  { setBits, dropped, found, listed }: Record<'setBits' | 'dropped' | 'found' | 'listed', number>,
): (block: Block) => void {
  const { kernel } = space;
  const failing = tableOf(passes, 0);
  const lookUp = lookupOf(space, vector.items, failing);
  const [table, items, offsets] = [failing, vector.items, vector.offsets].map((array) => space.place(array));
  const width = vector.items.BYTES_PER_ELEMENT;
  return (block) => {
    const { first, rows, kept, end } = block;
    const count = vector.offsets[first + rows] - vector.offsets[first];
    if (count > MAX_ITEMS_AT_ONCE || !keepsMany(block, MIN_SHARE_AT_ONCE))
      return kernel.dropByItems(dropped, kept, end, offsets + 4 * first, items, width, table, Number(negated));
    // The items are tested as if they were rows, and those that pass then mark their rows.
    kernel.clear(found, count);
    lookUp(found, vector.offsets[first], count);
    const listEnd = kernel.listKept(found, count, setBits, listed);
    const marks = found;
    kernel.clear(marks, rows);
    kernel.prefetch(offsets + 4 * first, 4 * rows);
    kernel.markRowsOf(marks, listed, listEnd, offsets + 4 * first);
    // It drops the rows without a mark or, if the test is negated, those with one.
    return kernel.lookUpByteRun(dropped, rows, marks, Number(negated), Number(negated) + 1, 0xff);
  };
}

/** Tests the rows a block at a time, their lists last, and visits each block that keeps any. */
export function forKeptRows(
  space: Workspace,
  length: number,
  tests: readonly RowTest[],
  visit: (block: Block) => void,
): void {
  const { kernel } = space;
  const setBits = space.place(SET_BITS);
  const [dropped, kept] = [space.reserve(BLOCK_ROWS), space.reserve(2 * BLOCK_ROWS)];
  const room = {
    setBits,
    dropped,
    found: space.reserve(MAX_ITEMS_AT_ONCE),
    listed: space.reserve(2 * MAX_ITEMS_AT_ONCE),
  };
  const dropping = tests.flatMap(({ vector, passes, negated }) =>
    isList(vector) ? [] : lookupOf(space, vector.codes, tableOf(passes, negated ? 1 : 0)),
  );
  const listTests = tests.flatMap((test) => (isList(test.vector) ? listTest(space, test.vector, test, room) : []));
  const block: Block = { first: 0, rows: 0, kept, end: kept };
  // Addresses come back as signed numbers.
  const keepsAny = () => (block.end = kernel.listKept(dropped, block.rows, setBits, kept) >>> 0) > kept;
  for (; block.first < length; block.first += BLOCK_ROWS) {
    const rows = (block.rows = Math.min(BLOCK_ROWS, length - block.first));
    kernel.clear(dropped, rows);
    for (const drop of dropping) drop(dropped, block.first, rows);
    for (const drop of listTests) if (keepsAny()) drop(block);
    if (keepsAny()) visit(block);
  }
}

/** The positions of the rows that pass every test, in order. */
export function listKeptRows(length: number, tests: readonly RowTest[]): Uint32Array {
  const space = workspaceFor(tests);
  const rows = new Uint32Array(length);
  let count = 0;
  forKeptRows(space, length, tests, ({ first, kept, end }) => {
    const positions = new Uint16Array(space.buffer, kept, (end - kept) / 2);
    for (let at = 0; at < positions.length; at++) rows[count++] = first + positions[at];
  });
  return rows.subarray(0, count);
}
