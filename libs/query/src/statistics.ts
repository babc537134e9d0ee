import {
  compareValues,
  countBy,
  type Frame,
  groupsOf,
  take,
  type Value,
  valueAt,
  vectorOf,
} from '@vitalstream/columns';

/** A group's known values in ascending order, each with how many have it. */
export type Distribution = (readonly [value: Value, weight: number])[];

const weightOf = (values: Distribution) => values.reduce((sum, [, weight]) => sum + weight, 0);
const totalOf = (values: Distribution) => values.reduce((sum, [value, weight]) => sum + Number(value) * weight, 0);

/** Fractions of deaths don't add up to exactly a half. */
const NEARLY = 1e-12;

function medianOf(values: Distribution): number {
  const half = weightOf(values) / 2;
  let below = 0;
  const at = values.findIndex(([, weight]) => (below += weight) >= half * (1 - NEARLY));
  const next = below <= half * (1 + NEARLY) ? at + 1 : at;
  return (Number(values[at][0]) + Number(values[next][0])) / 2;
}

interface Statistic {
  /** Never called without values. */
  of(values: Distribution): Value;
  /** Whether a row counts as its deaths, and not as one. */
  weighted?: boolean;
  /** The weight at which its result can stand for the values that it came from. */
  condensedWeight?(values: Distribution): number;
}

export const STATISTICS: Record<string, Statistic> = {
  sum: { of: totalOf, condensedWeight: () => 1 },
  mean: { of: (values) => totalOf(values) / weightOf(values), weighted: true, condensedWeight: weightOf },
  median: { of: medianOf, weighted: true },
  min: { of: (values) => values[0][0], condensedWeight: () => 1 },
  max: { of: (values) => values[values.length - 1][0], condensedWeight: () => 1 },
};

/** For each combination of the columns `by`: its first row, and the distribution of the column `value`. */
export function distributionsOf(frame: Frame, by: readonly string[]): { firsts: Uint32Array; all: Distribution[] } {
  const { ids, firsts } = groupsOf(frame, by);
  const all = Array.from(firsts, (): Distribution => []);
  for (let row = 0; row < frame.length; row++) {
    const [value, weight] = [valueAt(frame.columns.value, row), frame.weights?.[row] ?? 1];
    if (value !== null && weight > 0) all[ids[row]].push([value, weight]);
  }
  for (const values of all) values.sort(([a], [b]) => compareValues(a, b));
  return { firsts, all };
}

/** Leaves each group one value, which gives the same statistic as all that it had. */
export function condense(counted: Frame, name: string): Frame {
  const { of, condensedWeight } = STATISTICS[name];
  if (!condensedWeight) return counted;
  const names = Object.keys(counted.columns);
  const { firsts, all } = distributionsOf(
    counted,
    names.filter((key) => key !== 'value'),
  );
  const { length, columns } = take(counted, firsts);
  const value = vectorOf(all.map((values) => (values.length > 0 ? of(values) : null)));
  return countBy({ length, columns: { ...columns, value }, weights: Float64Array.from(all, condensedWeight) }, names);
}
