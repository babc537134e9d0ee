import { concat, countBy, type Frame, trim } from '@vitalstream/columns';
import { Invalid } from '@vitalstream/errors';
import { grouped } from '@vitalstream/values';
import type { Plan } from './plan';

export const MAX_GROUPS = 250_000;

export class TooManyGroups extends Invalid {
  constructor(limit: number) {
    super(`Parameter by makes more than ${grouped(limit)} groups. Use fewer columns, or add a filter.`);
  }
}

/** Adds up the results of `scanFrame`. Groups that weigh nothing stay, as a stored count may be 0. */
export function mergeScans(scans: readonly Frame[], { keys, maxGroups = MAX_GROUPS }: Plan): Frame {
  const names = Object.keys(keys);
  const none = { values: [], codes: new Uint8Array() };
  const merged =
    scans.length > 1
      ? trim(countBy(concat(scans), names))
      : (scans[0] ?? { length: 0, columns: Object.fromEntries(names.map((name) => [name, none])) });
  if (merged.length > maxGroups) throw new TooManyGroups(maxGroups);
  return merged;
}
