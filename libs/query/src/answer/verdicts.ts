import { type Frame, keep, valueAt } from '@vitalstream/columns';
import { keeps, UNKNOWN } from '../judge';
import type { Filter } from '../query';
import type { Key } from '../scan/plan';

/** By column, how many rows its filters could not judge. */
export interface Unjudged {
  /** Those that no other filter rules out. */
  leftOut: Record<string, number>;
  /** Those that an exclusion kept, among the selected. */
  keptUnjudged: Record<string, number>;
}

/** No column of a table has a space in its name. */
export const verdictName = ({ column, parameter = column, exclude }: Filter) =>
  `verdict ${parameter}${exclude ? '!' : ''}`;

export const verdictKeys = (filters: readonly Filter[]): Record<string, Key> =>
  Object.fromEntries(filters.map((verdict) => [verdictName(verdict), { verdict }]));

/**
 * Keeps the rows that every filter keeps, of a frame with a column for each one's verdict, and counts those that they
 * could not judge. `isCounted` leaves rows out of those counts.
 */
export function applyVerdicts(
  frame: Frame,
  filters: readonly Filter[],
  isCounted: (row: number) => boolean = () => true,
): Unjudged & { kept: Frame } {
  const vectors = filters.map((filter) => frame.columns[verdictName(filter)]);
  const [leftOut, keptUnjudged] = [new Map<string, number>(), new Map<string, number>()];
  const flags = new Uint8Array(frame.length);
  for (let row = 0; row < frame.length; row++) {
    let unjudged: Filter[] | undefined;
    let isRuledOut = false;
    for (let at = 0; at < filters.length && !isRuledOut; at++) {
      const verdict = valueAt(vectors[at], row);
      if (verdict === UNKNOWN) (unjudged ??= []).push(filters[at]);
      else isRuledOut = !keeps(filters[at], verdict);
    }
    if (isRuledOut) continue;
    flags[row] = Number(unjudged?.every(({ exclude }) => exclude) ?? true);
    if (!unjudged || !isCounted(row)) continue;
    const counts = flags[row] ? keptUnjudged : leftOut;
    const reported = unjudged.filter(({ exclude, implied }) => !implied && (flags[row] || !exclude));
    for (const column of new Set(reported.map(({ column }) => column))) {
      counts.set(column, (counts.get(column) ?? 0) + (frame.weights?.[row] ?? 1));
    }
  }
  const nonZero = (counts: Map<string, number>) => Object.fromEntries([...counts].filter(([, count]) => count > 0));
  return { kept: keep(frame, flags), leftOut: nonZero(leftOut), keptUnjudged: nonZero(keptUnjudged) };
}
