import type { Codes } from '../frame';
import type { Workspace } from './workspace';

/** More passes over a block than this take longer than looking at each code alone. */
const MAX_PASSES = 6;

/** Looks up `count` codes from the `first` on, and sets the bits of each one's entry in its byte of `found`. */
export type Lookup = (found: number, first: number, count: number) => void;

/** The runs of codes that have one entry other than 0, unless they are too many. A sorted dictionary makes them few. */
function runsIn(table: Uint8Array, longest: number): { from: number; beyond: number }[] | undefined {
  const runs = [];
  for (let from = 0, beyond = 1; from < table.length; from = beyond++) {
    while (beyond < table.length && beyond - from < longest && table[beyond] === table[from]) beyond++;
    if (table[from] !== 0 && runs.push({ from, beyond }) > MAX_PASSES) return undefined;
  }
  return runs;
}

/** The fastest way to look these codes up in a table. */
export function lookupOf(space: Workspace, codes: Codes, entriesByCode: Uint8Array): Lookup {
  const { kernel } = space;
  const [start, width] = [space.place(codes), codes.BYTES_PER_ELEMENT];
  const possible = 2 ** (8 * width);
  const table = entriesByCode.length > possible ? entriesByCode.subarray(0, possible) : entriesByCode;
  // The kernel cannot tell a run of all possible codes from an empty one.
  const runs = width <= 2 ? runsIn(table, possible - 1) : undefined;
  // Codes wrap around, so a run at the table's end may go on into one at its start.
  if (
    runs &&
    runs.length > 1 &&
    runs[0].beyond < runs[runs.length - 1].from &&
    table[0] !== 0 &&
    table[0] === table[table.length - 1]
  )
    runs.push({ from: runs.pop()!.from, beyond: possible + runs.shift()!.beyond });
  const sixteens = width === 1 ? Math.ceil(table.length / 16) : Infinity;
  const passes: ((found: number, count: number, at: number) => void)[] = [];
  if (runs && runs.length <= sixteens) {
    const lookUpRun = width === 1 ? kernel.lookUpByteRun : kernel.lookUpWideRun;
    for (const { from, beyond } of runs)
      passes.push((found, count, at) => lookUpRun(found, count, at, from, beyond, table[from]));
  } else {
    const entries = space.place(table);
    if (sixteens > 2 * MAX_PASSES)
      passes.push((found, count, at) => kernel.lookUpEach(found, count, at, width, entries));
    else
      for (let from = 0; from < table.length; from += 16)
        passes.push((found, count, at) => kernel.lookUpSixteen(found, count, at, entries, from));
  }
  return (found, first, count) => {
    kernel.prefetch(start + first * width, count * width);
    for (const pass of passes) pass(found, count, start + first * width);
  };
}
