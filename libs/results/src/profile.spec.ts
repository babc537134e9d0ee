import { mergeSketches, profileOf, sketchColumn } from './profile';

const sketchOf = (numbers) => sketchColumn({ length: numbers.length, columns: { x: { numbers } } }, 'x');

it('is exact while the values are few', () => {
  const sketch = mergeSketches([sketchOf(Float64Array.of(1, 3, NaN)), sketchOf(Float64Array.of(3, 5))]);
  expect(profileOf(sketch)).toEqual({ missing: 1, distinct: 3, mean: 3, sd: Math.sqrt(8 / 3), min: 1, max: 5 });
});

it('holds a bounded sample of many values, and then estimates only how many differ', () => {
  const run = (first) => sketchOf(new Float64Array(10_000).map((_, at) => first + at));
  const sketch = mergeSketches([run(1), run(10_001)], 8000);
  const { distinct, mean, sd, ...rest } = profileOf(sketch);
  expect(sketch.sample.length).toBeLessThanOrEqual(8000);
  expect(Math.abs(distinct / 20_000 - 1)).toBeLessThan(0.05);
  expect([mean, sd]).toEqual([10_000.5, expect.closeTo(Math.sqrt((20_000 * 20_001) / 12), 4)]);
  expect(rest).toEqual({ missing: 0, min: 1, max: 20_000 });
});
