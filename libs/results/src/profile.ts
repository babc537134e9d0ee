import {
  compareValues,
  countBy,
  type Frame,
  isList,
  itemsOf,
  keep,
  sum,
  type Value,
  valueAt,
} from '@vitalstream/columns';
import { type Distribution, FrameReader } from '@vitalstream/query';

export interface ColumnProfile {
  missing: number;
  distinct: number;
  mean: number | null;
  sd: number | null;
  min: Value;
  max: Value;
}

/** A sketch holds at most this many values. Beyond them, the number of distinct ones is within about 1%. */
const MOST_VALUES = 250_000;

/** Of a column's numbers. `squares` sums the squared distances from their mean. */
interface Moments {
  count: number;
  mean: number;
  squares: number;
}

/** What a column's profile needs of some rows, in bounded memory. Sketches of any two sets of rows can be merged. */
export interface Sketch extends Moments {
  rows: number;
  missing: number;
  min: Value;
  max: Value;
  /** How often each value stands: of all values, or of those whose hash picks them at odds of 1 in 2 to the `halvings`. */
  sample: Frame;
  halvings: number;
}

function hashOf(value: Value): number {
  const text = String(value);
  let hash = 0;
  for (let at = 0; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b);
}

const keepValues = (sample: Frame, test: (value: Value) => boolean) =>
  keep(
    sample,
    new Uint8Array(sample.length).map((_, row) => Number(test(valueAt(sample.columns.value, row)))),
  );

function thinned(samples: Frame[], halvings: number, most: number): Pick<Sketch, 'sample' | 'halvings'> {
  const isPicked = (value: Value) => Math.clz32(hashOf(value)) >= halvings;
  const sample = sum(samples.map((each) => (halvings > 0 ? keepValues(each, isPicked) : each)));
  return sample.length > most ? thinned([sample], halvings + 1, most) : { sample, halvings };
}

const distributionOf = (sample: Frame): Distribution =>
  Array.from({ length: sample.length }, (_, row) => [valueAt(sample.columns.value, row), sample.weights![row]]);

function momentsOf(values: Distribution): Moments {
  const numbers = values.filter(([value]) => typeof value === 'number');
  const sumOf = (term: (value: number) => number) =>
    numbers.reduce((sum, [value, weight]) => sum + weight * term(Number(value)), 0);
  const count = sumOf(() => 1);
  const mean = count && sumOf((value) => value) / count;
  return { count, mean, squares: sumOf((value) => (value - mean) ** 2) };
}

function extremesOf(values: readonly Value[]): Pick<Sketch, 'min' | 'max'> {
  const known = values.filter((value) => value !== null);
  const furthest = (sign: number) => known.reduce((a, b) => (sign * compareValues(a, b) > 0 ? a : b), known[0]) ?? null;
  return { min: furthest(-1), max: furthest(1) };
}

/** Of a list, the values are its items. */
export function sketchColumn(frame: Frame, name: string): Sketch {
  const vector = new FrameReader(frame).vector(name);
  const [length, value] = isList(vector) ? [vector.items.length, itemsOf(vector)] : [frame.length, vector];
  const known = keepValues(countBy({ length, columns: { value } }, ['value']), (each) => each !== null);
  const values = distributionOf(known);
  return {
    rows: frame.length,
    missing: length - values.reduce((sum, [, weight]) => sum + weight, 0),
    ...momentsOf(values),
    ...extremesOf(values.map(([each]) => each)),
    ...thinned([known], 0, MOST_VALUES),
  };
}

export function mergeSketches(sketches: readonly Sketch[], mostValues = MOST_VALUES): Sketch {
  if (sketches.length === 1) return sketches[0];
  const total = (field: 'rows' | 'missing' | 'squares') => sketches.reduce((sum, sketch) => sum + sketch[field], 0);
  const between = momentsOf(sketches.map(({ mean, count }) => [mean, count]));
  return {
    rows: total('rows'),
    missing: total('missing'),
    ...between,
    squares: between.squares + total('squares'),
    ...extremesOf(sketches.flatMap(({ min, max }) => [min, max])),
    ...thinned(
      sketches.map(({ sample }) => sample),
      Math.max(0, ...sketches.map(({ halvings }) => halvings)),
      mostValues,
    ),
  };
}

export function profileOf(sketch: Sketch): ColumnProfile {
  const { missing, min, max, sample, halvings } = sketch;
  // While all values are known, they are added in ascending order, so that the sums do not depend on that of the rows.
  const { count, mean, squares } =
    halvings > 0 ? sketch : momentsOf(distributionOf(sample).sort(([a], [b]) => compareValues(a, b)));
  return {
    missing,
    distinct: sample.length * 2 ** halvings,
    mean: count > 0 ? mean : null,
    sd: count > 1 ? Math.sqrt(squares / (count - 1)) : null,
    min,
    max,
  };
}
