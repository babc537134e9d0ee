import { type Frame, groupsOf, keep, valueAt, vectorIn } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';

/** A *cover* is one combination of the columns in a table's `replaces`, such as a country's year, written as text. */
function coversByGroup({ replaces = [] }: Table, frame: Frame) {
  const { ids, firsts } = groupsOf(frame, replaces);
  const vectors = replaces.map((name) => vectorIn(frame, name));
  return { ids, covers: Array.from(firsts, (row) => vectors.map((vector) => valueAt(vector, row)).join(' ')) };
}

export const coversIn = (table: Table, frame: Frame): string[] => coversByGroup(table, frame).covers;

/** For each of a table's loads, oldest first, those of its covers that a later load has too. */
export function replacedCovers(loads: readonly { covers?: readonly string[] }[]): string[][] {
  const lastWith = new Map(loads.flatMap(({ covers = [] }, at) => covers.map((cover) => [cover, at] as const)));
  return loads.map(({ covers = [] }, at) => covers.filter((cover) => lastWith.get(cover) !== at));
}

export function withoutCovers(table: Table, frame: Frame, replaced: readonly string[]): Frame {
  const { ids, covers } = coversByGroup(table, frame);
  const gone = new Set(replaced);
  const stays = covers.map((cover) => Number(!gone.has(cover)));
  return keep(
    frame,
    new Uint8Array(frame.length).map((_, row) => stays[ids[row]]),
  );
}
