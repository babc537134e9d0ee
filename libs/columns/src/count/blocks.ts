import { type CodedVector, isList, type ListVector } from '../frame';
import type { RowTest } from './types';
import { Workspace } from './workspace';

/** A block's working arrays stay in the processor's nearest cache. */
export const BLOCK_ROWS = 4096;
/** A block with more items than this, or with fewer kept rows than this share, has its lists tested one by one. */
const MAX_TOTALLED_ITEMS = 16 * BLOCK_ROWS;
const MIN_TOTALLED_SHARE = 1 / 4;
const FIXED_BYTES = 4 * MAX_TOTALLED_ITEMS + 16 * BLOCK_ROWS;

const SET_BITS = new Uint16Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, to = 8 * byte; bit < 8; bit++) if (byte & (1 << bit)) SET_BITS[to++] = bit;
}

export const codesOf = (vector: CodedVector | ListVector) => (isList(vector) ? vector.items : vector.codes);
export const hasByteCodes = (vector: CodedVector | ListVector) => !isList(vector) && vector.codes instanceof Uint8Array;

/** A workspace with room for these vectors, a table for each, a block's arrays and `moreBytes`. */
export function workspaceFor(uses: readonly { vector: CodedVector | ListVector }[], moreBytes = 0): Workspace {
  const vectors = uses.map(({ vector }) => vector);
  return new Workspace(
    vectors.flatMap((vector) => (isList(vector) ? [vector.items, vector.offsets] : [vector.codes])),
    vectors.reduce((bytes, { values }) => bytes + 4 * values.length + 1024, FIXED_BYTES + moreBytes),
  );
}

/** Some rows in a row, and the addresses between which the kept ones' 16-bit positions among them lie. */
export interface Block {
  first: number;
  rows: number;
  kept: number;
  end: number;
}

function tableOf({ vector, passes, negated = false }: RowTest): Uint8Array {
  const passing = negated && !isList(vector) ? 0 : 1;
  const table = new Uint8Array(passes.length);
  for (let code = 0; code < table.length; code++) table[code] = passes[code] === passing ? 0xff : 0;
  return table;
}

/** A test that narrows a block's list of kept rows, and returns its new end. */
function narrowing(space: Workspace, test: RowTest, totals: number): (block: Block) => number {
  const { kernel } = space;
  const { vector, negated } = test;
  const table = space.place(tableOf(test));
  const codes = space.place(codesOf(vector));
  const width = codesOf(vector).BYTES_PER_ELEMENT;
  if (!isList(vector))
    return ({ first, kept, end }) => kernel.keepByCodes(kept, end, codes + first * width, width, table);
  const offsets = space.place(vector.offsets);
  const flip = negated ? 0xff : 0;
  return ({ first, rows, kept, end }) =>
    (end - kept) / 2 >= MIN_TOTALLED_SHARE * rows &&
    vector.offsets[first + rows] - vector.offsets[first] <= MAX_TOTALLED_ITEMS
      ? kernel.keepByTotals(kept, end, offsets + 4 * first, codes, width, table, flip, rows, totals)
      : kernel.keepByLists(kept, end, offsets + 4 * first, codes, width, table, flip);
}

/** Tests the rows a block at a time, the cheapest tests first, and visits each block that keeps any. */
export function forKeptRows(
  space: Workspace,
  length: number,
  tests: readonly RowTest[],
  visit: (block: Block) => void,
): void {
  const { kernel } = space;
  const setBits = space.place(SET_BITS);
  const [mask, kept, totals] = [BLOCK_ROWS, 2 * BLOCK_ROWS, 4 * MAX_TOTALLED_ITEMS].map((bytes) =>
    space.reserve(bytes),
  );
  const masking = tests
    .filter(({ vector }) => hasByteCodes(vector))
    .map((test) => ({
      codes: space.place(codesOf(test.vector)),
      table: space.place(tableOf(test)),
      values: Math.min(test.passes.length, 256),
    }));
  const others = tests
    .filter(({ vector }) => !hasByteCodes(vector))
    .sort((a, b) => Number(isList(a.vector)) - Number(isList(b.vector)))
    .map((test) => narrowing(space, test, totals));
  const block: Block = { first: 0, rows: 0, kept, end: kept };
  for (; block.first < length; block.first += BLOCK_ROWS) {
    const rows = (block.rows = Math.min(BLOCK_ROWS, length - block.first));
    kernel.fill(mask, rows, 0xff);
    for (const { codes, table, values } of masking) kernel.maskByBytes(mask, rows, codes + block.first, table, values);
    // Addresses come back as signed numbers.
    block.end = kernel.listMasked(mask, rows, setBits, kept) >>> 0;
    for (const narrow of others) block.end = narrow(block) >>> 0;
    if (block.end > kept) visit(block);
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
