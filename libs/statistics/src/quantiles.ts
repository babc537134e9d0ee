import { createRequire } from 'node:module';

interface JStat {
  gamma: { inv(probability: number, shape: number, scale: number): number };
  studentt: { inv(probability: number, degrees: number): number };
}

/** The standard normal quantile that leaves 2.5% above it. */
export const Z_95 = 1.959963984540054;
/** The same quantile as WONDER, Chiang's life table and the excess deaths' paper round it. */
export const ROUNDED_Z_95 = 1.96;
/** jstat slows down as the shape grows, and from here on the expansion is exact to 10 digits. */
const LARGE_SHAPE = 100;

let loaded: JStat | undefined;
const jstat = () => (loaded ??= createRequire(import.meta.url)('jstat') as JStat);

/** The Cornish–Fisher expansion of a gamma quantile: what to add to the shape, in falling powers of its root. */
const expansionAt = (z: number) => [
  z,
  (z ** 2 - 1) / 3,
  (z ** 3 - 7 * z) / 36,
  -(3 * z ** 4 + 7 * z ** 2 - 16) / 810,
  (9 * z ** 5 + 256 * z ** 3 - 433 * z) / 38_880,
  (12 * z ** 6 - 243 * z ** 4 - 923 * z ** 2 + 1472) / 204_120,
  -(3753 * z ** 7 + 4353 * z ** 5 - 289_517 * z ** 3 - 289_717 * z) / 146_966_400,
];
const EXPANSIONS = { lower: expansionAt(-Z_95), upper: expansionAt(Z_95) };

/** One end of the central 95% of the gamma distribution with this shape and a scale of 1. */
export function gammaBound(end: 'lower' | 'upper', shape: number): number {
  if (shape === 0) return 0;
  if (shape < LARGE_SHAPE) return jstat().gamma.inv(end === 'lower' ? 0.025 : 0.975, shape, 1);
  const root = Math.sqrt(shape);
  return shape + root * EXPANSIONS[end].reduceRight((rest, term) => term + rest / root);
}

/** The quantile of Student's t that leaves 2.5% above it. */
export const studentBound = (degrees: number): number => jstat().studentt.inv(0.975, degrees);
