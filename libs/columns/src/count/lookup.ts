import type { Codes } from '../frame';
import type { Workspace } from './workspace';

/** More passes over a block than this take longer than looking at each code alone. */
const MAX_PASSES = 6;

/** Looks up `count` codes from the `first` on, and sets the bits of each one's entry in its byte of `found`. */
export type Lookup = (found: number, first: number, count: number) => void;

/** Codes from `from` up to `beyond`, which have one entry. They wrap around, so `beyond` may lie past the last code. */
interface Run {
  from: number;
  beyond: number;
}

/** The runs whose entry is not 0, unless they are too many. A sorted dictionary makes them few. */
function runsIn(table: Uint8Array, possible: number): Run[] | undefined {
  const runs: Run[] = [];
  for (let from = 0, beyond = 1; from < table.length; from = beyond++) {
    // The kernel cannot tell a run of all possible codes from an empty one.
    while (beyond < table.length && beyond - from < possible - 1 && table[beyond] === table[from]) beyond++;
    if (table[from] !== 0 && runs.push({ from, beyond }) > MAX_PASSES) return undefined;
  }
  const [first, last] = [runs[0], runs[runs.length - 1]];
  const endsMeet = table[0] !== 0 && table[0] === table.at(-1) && first.beyond < last.from;
  return endsMeet ? [...runs.slice(1, -1), { from: last.from, beyond: possible + first.beyond }] : runs;
}

/** One pass over `count` codes at the address `codes`. */
type Pass = (found: number, count: number, codes: number) => void;

function passesFor(space: Workspace, table: Uint8Array, width: number): Pass[] {
  const { kernel } = space;
  const runs = width <= 2 ? runsIn(table, 2 ** (8 * width)) : undefined;
  const sixteens = width === 1 ? Math.ceil(table.length / 16) : Infinity;
  if (runs && runs.length <= sixteens) {
    const lookUpRun = width === 1 ? kernel.lookUpByteRun : kernel.lookUpWideRun;
    return runs.map(({ from, beyond }): Pass => {
      return (found, count, codes) => lookUpRun(found, count, codes, from, beyond, table[from]);
    });
  }
  const entries = space.place(table);
  if (sixteens > 2 * MAX_PASSES)
    return [(found, count, codes) => kernel.lookUpEach(found, count, codes, width, entries)];
  return Array.from({ length: sixteens }, (_, at): Pass => {
    return (found, count, codes) => kernel.lookUpSixteen(found, count, codes, entries, 16 * at);
  });
}

/** The fastest way to look these codes up in a table. */
export function lookupOf(space: Workspace, codes: Codes, table: Uint8Array): Lookup {
  const [start, width] = [space.place(codes), codes.BYTES_PER_ELEMENT];
  const possible = 2 ** (8 * width);
  const passes = passesFor(space, table.length > possible ? table.subarray(0, possible) : table, width);
  return (found, first, count) => {
    space.kernel.prefetch(start + first * width, count * width);
    for (const pass of passes) pass(found, count, start + first * width);
  };
}
