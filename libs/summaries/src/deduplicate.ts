import {
  concat,
  EMPTY_FRAME,
  type Frame,
  type Groups,
  groupVectors,
  isPlain,
  select,
  take,
  takeVector,
  valueAt,
  type Vector,
  vectorIn,
} from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';

const hasMissing = (vector: Vector) => (isPlain(vector) ? vector.numbers.includes(NaN) : vector.values.includes(null));

export function groupByKey(table: Table, frame: Frame): Groups {
  const parts = (table.key ?? []).map((name) => vectorIn(frame, name));
  const gappy = parts.filter(hasMissing);
  if (gappy.length === 0) return groupVectors(parts, frame.length);
  // A key with a missing part equals no other, so such a row gets its own number as one more part.
  const numbers = new Float64Array(frame.length).map((_, row) =>
    gappy.some((part) => valueAt(part, row) === null) ? row + 1 : 0,
  );
  return groupVectors([...parts, { numbers }], frame.length);
}

/** Within one file, the first row of each key wins. */
export function firstOfEachKey(table: Table, frame: Frame, { firsts } = groupByKey(table, frame)): Frame {
  return firsts.length === frame.length ? frame : take(frame, firsts);
}

/** Across files, oldest first and each without repeats, a later file wins in the columns that it has. */
export function latestOfEachKey(table: Table, files: readonly Frame[]): Frame {
  const names = Object.keys(table.columns);
  const filled = files.filter((file) => file.length > 0);
  if (filled.length <= 1) return select(filled[0] ?? EMPTY_FRAME, names);
  const all = concat(filled);
  const { ids, firsts } = groupByKey(table, all);
  const winnersOf = (name: string) => {
    const winners = firsts.slice();
    let start = 0;
    for (const file of filled) {
      if (name in file.columns) for (let row = start; row < start + file.length; row++) winners[ids[row]] = row;
      start += file.length;
    }
    return winners;
  };
  const columns = names.map((name) => [name, takeVector(vectorIn(all, name), winnersOf(name))] as const);
  return { length: firsts.length, columns: Object.fromEntries(columns) };
}
