export interface Options {
  runs: number;
  deaths: number;
  diagnoses: number;
  files: number;
}

/** One quantity, over the runs. */
export interface Figure {
  name: string;
  unit: string;
  values: number[];
}

export interface Goal {
  name: string;
  value: number;
  atMost?: number;
  atLeast?: number;
}

export interface Line {
  name: string;
  title: string;
  run(options: Options): Promise<{ figures: Figure[]; goals: Goal[] }>;
}

export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

export const median = ({ values }: Figure) => quantile(values, 0.5);
export const ratio = (ours: Figure, theirs: Figure) => median(ours) / median(theirs);

export const timeOf = (name: string, runs: { seconds: number }[]): Figure => ({
  name,
  unit: 's',
  values: runs.map(({ seconds }) => seconds),
});

export const memoryOf = (name: string, runs: { megabytes: number }[]): Figure => ({
  name: `${name}, peak memory`,
  unit: 'MB',
  values: runs.map(({ megabytes }) => megabytes),
});

/** Runs the contenders in turn, so that a slow spell of the machine falls on all. Round 0 warms up, and is dropped. */
export async function inTurn<T>(runs: number, ...contenders: ((round: number) => Promise<T>)[]): Promise<T[][]> {
  const results = contenders.map((): T[] => []);
  for (let round = 0; round <= runs; round++) {
    for (const [at, contender] of contenders.entries()) results[at].push(await contender(round));
  }
  return results.map((all) => all.slice(1));
}
