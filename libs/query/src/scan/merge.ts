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

export function checkGroups({ maxGroups = MAX_GROUPS }: Plan, groups: number): void {
  if (groups > maxGroups) throw new TooManyGroups(maxGroups);
}

/** An error loses its class on the way from a worker thread. This gives `TooManyGroups` its class back. */
export function scanError({ maxGroups = MAX_GROUPS }: Plan, error: unknown): unknown {
  const tooMany = new TooManyGroups(maxGroups);
  return error instanceof Invalid && error.message === tooMany.message ? tooMany : error;
}

/** Adds up the results of `scanFrame`. Groups that weigh nothing stay, as a stored count may be 0. */
export function mergeScans(scans: readonly Frame[], plan: Plan): Frame {
  const names = Object.keys(plan.keys);
  const none = { values: [], codes: new Uint8Array() };
  if (scans.length === 0) return { length: 0, columns: Object.fromEntries(names.map((name) => [name, none])) };
  const merged = trim(scans.length > 1 ? countBy(concat(scans), names) : scans[0]);
  checkGroups(plan, merged.length);
  return merged;
}
