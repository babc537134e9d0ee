import fc from 'fast-check';
import { allocateCodes, countGroups, offsetsOf, passingRows } from '..';
import { countGroupsPlainly, rowPasses } from './reference';
import { SLICE_ROWS } from './sparse';

/** Long arrays come from a seed, as fast-check would take seconds to make them. */
function drawing(seed: number) {
  let state = seed || 1;
  return (limit: number) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
}

const shape = fc.record({
  seed: fc.nat(),
  distinct: fc.constantFrom(1, 2, 3, 16, 17, 120, 256, 257, 3000, 3000, 70_000),
  longest: fc.constantFrom(0, 0, 0, 1, 4, 4, 40),
});
/** In how many runs of codes the values are alike, as in a sorted dictionary. */
const runs = fc.constantFrom(2, 3, 7, 14, Infinity, Infinity, Infinity);
const testShape = fc.record({ shape, runs, percent: fc.constantFrom(0, 5, 60, 60, 95, 100), negated: fc.boolean() });
const keyShape = fc.record({ shape, runs, size: fc.constantFrom(1, 2, 3, 7, 256, 300, 5000), highest: fc.boolean() });

function inRuns(array, runs, next) {
  const length = Math.ceil(array.length / runs) || 1;
  for (let from = 0; from < array.length; from += length) array.fill(next(), from, from + length);
  return array;
}

function vectorOf({ seed, distinct, longest }, length) {
  const draw = drawing(seed);
  const values = new Array(distinct).fill(0);
  const narrow = (codes) => allocateCodes(distinct, codes.length).map((_, at) => codes[at]);
  if (longest === 0) return { values, codes: allocateCodes(distinct, length).map(() => draw(distinct)) };
  const lists = Array.from({ length }, () => [
    ...new Set(Array.from({ length: 1 + draw(longest) }, () => draw(distinct))),
  ]);
  return { values, items: narrow(lists.flat()), offsets: offsetsOf(Uint32Array.from(lists, (list) => list.length)) };
}

function testOf({ shape, runs, percent, negated }, length) {
  const draw = drawing(shape.seed + 1);
  const passes = inRuns(new Uint8Array(shape.distinct), runs, () => Number(draw(100) < percent !== negated));
  return { vector: vectorOf(shape, length), passes, negated };
}

function keyOf({ shape, runs = Infinity, size, highest }, length) {
  const draw = drawing(shape.seed + 1);
  const vector = vectorOf({ ...shape, longest: Math.min(shape.longest, 4) }, length);
  return {
    vector,
    groups: inRuns(new Uint32Array(shape.distinct), runs, () => (shape.seed % 3) + draw(size)),
    highest,
  };
}

const WEIGHTS = [0, 0.25, 1, 7.5, null];

function weightOf(kind, length) {
  if (kind === 'none') return undefined;
  const { codes } = vectorOf({ seed: length, distinct: WEIGHTS.length, longest: 0 }, length);
  return kind === 'coded'
    ? { values: WEIGHTS, codes }
    : { numbers: Float64Array.from(codes, (code) => WEIGHTS[code] ?? NaN) };
}

const linesOf = ({ groups, counts }) =>
  Array.from(counts, (count, at) => `${groups.map((ofKey) => ofKey[at])}: ${count}`)
    .sort()
    .join('\n');

test('countGroups and passingRows agree with the plain reference', () => {
  const lengths = fc.oneof(
    { arbitrary: fc.nat(300), weight: 5 },
    { arbitrary: fc.constantFrom(4096, 4097, 8300), weight: 1 },
  );
  const weights = fc.constantFrom('none', 'none', 'none', 'none', 'coded', 'plain');
  fc.assert(
    fc.property(
      lengths,
      fc.array(testShape, { maxLength: 3 }),
      fc.array(keyShape, { maxLength: 3 }),
      weights,
      (length, testShapes, keyShapes, weight) => {
        const tests = testShapes.map((each) => testOf(each, length));
        const keys = keyShapes.map((each) => keyOf(each, length));
        const counting = { length, tests, keys, weight: weightOf(weight, length) };
        expect(linesOf(countGroups(counting))).toBe(linesOf(countGroupsPlainly(counting)));
        const rows = [...Array(length).keys()].filter((row) => tests.every((each) => rowPasses(each, row)));
        expect(passingRows(length, tests).join()).toBe(rows.join());
      },
    ),
    { seed: 1, numRuns: 120 },
  );
});

test.each([256, 65_536])('a filter that passes all but the last of %i codes, or only that', (distinct) => {
  const vector = { values: new Array(distinct).fill(0), codes: allocateCodes(distinct, 3) };
  vector.codes.set([0, distinct - 1, distinct - 2]);
  const passes = new Uint8Array(distinct).fill(1, 0, -1);
  expect([...passingRows(3, [{ vector, passes }])]).toEqual([0, 2]);
  expect([...passingRows(3, [{ vector, passes, negated: true }])]).toEqual([1]);
});

test('keys of more combinations than a 16-bit cell holds are counted as by the plain reference', () => {
  const length = 9000;
  const keys = [50, 41, 40].map((size, seed) =>
    keyOf({ shape: { seed: 3 * seed + 3, distinct: 250, longest: 0 }, size, highest: false }, length),
  );
  expect(linesOf(countGroups({ length, tests: [], keys }))).toBe(
    linesOf(countGroupsPlainly({ length, tests: [], keys })),
  );
});

describe('more rows than are listed at once', () => {
  const length = 2 * SLICE_ROWS + 5;
  const wide = (seed, size) => keyOf({ shape: { seed, distinct: 3000, longest: 0 }, size, highest: false }, length);

  test('are counted as by the plain reference', () => {
    const counting = { length, tests: [], keys: [wide(1, 100), wide(2, 30)], weight: weightOf('coded', length) };
    expect(linesOf(countGroups(counting))).toBe(linesOf(countGroupsPlainly(counting)));
  });

  test('are not all listed once they make too many groups', () => {
    const checkGroups = jest.fn(() => {
      throw new Error('Too many.');
    });
    expect(() => countGroups({ length, tests: [], keys: [wide(1, 5000), wide(2, 5000)], checkGroups })).toThrow();
    expect(checkGroups.mock.calls).toEqual([[expect.any(Number)]]);
    expect(checkGroups.mock.calls.flat()[0]).toBeLessThanOrEqual(SLICE_ROWS);
  });
});
