import fc from 'fast-check';
import { JoinpointSearch, placements, roomForJoinpoints } from './search';
import { fitTrend } from './trend';
import { dot } from './vectors';

const seriesOf = (length, value) =>
  Array.from({ length }, (_, at) => ({ year: 2000 + at, value: value(at), weight: 100 + at }));

function* everyPlacement(length, left, first = 2) {
  if (left === 0) yield [];
  else
    for (let at = first; at < length - 2; at++)
      for (const rest of everyPlacement(length, left - 1, at + 3)) yield [at, ...rest];
}

describe('fitTrend', () => {
  it('finds where a noisy series turns', () => {
    const turning = (at) => 1.08 ** Math.min(at, 9) * 0.97 ** Math.max(0, at - 9) * (1 + 0.004 * Math.sin(at * at));
    const { segments, aapc } = fitTrend(seriesOf(17, turning), { atMost: 3 });
    expect(segments).toMatchObject([
      { from: 2000, to: 2009, apc: { value: expect.closeTo(8, 0) } },
      { from: 2009, to: 2016, apc: { value: expect.closeTo(-3, 0) } },
    ]);
    expect(aapc.value).toBeCloseTo(100 * ((1.08 ** 9 * 0.97 ** 7) ** (1 / 16) - 1), 1);
  });

  it("gives a straight line Student's interval", () => {
    // The logarithms are 0.1 a year, and leave a variance of 14e-4 / 3. Student's quantile at 3 degrees is 3.182446.
    const series = [0.01, 0.08, 0.22, 0.28, 0.41].map((log, at) => ({ year: at, value: Math.exp(log), weight: 7 }));
    const { segments, aapc } = fitTrend(series, { exactly: 0 });
    expect(aapc.upper).toBeCloseTo(100 * Math.expm1(0.1 + 3.182446 * Math.sqrt(14e-4 / 3 / 10)), 5);
    expect(segments[0].apc).toEqual(aapc);
  });

  it('has no interval where no degree of freedom is left', () => {
    expect(
      fitTrend(
        seriesOf(5, (at) => 1 + at),
        { exactly: 1 },
      ).aapc,
    ).toMatchObject({ lower: null, upper: null });
  });

  it('finds no trend in a constant series, and no joinpoint in steady growth', () => {
    const steady = fc.tuple(
      fc.integer({ min: 7, max: 30 }),
      fc.integer({ min: 1, max: 1e6 }),
      fc.constantFrom(0, 0, -4, 9),
    );
    const property = fc.property(steady, ([length, start, percent]) => {
      const series = seriesOf(length, (at) => (start / 7) * (1 + percent / 100) ** at);
      expect(fitTrend(series, { atMost: 1 }).segments).toMatchObject([{ apc: { value: expect.closeTo(percent, 9) } }]);
    });
    fc.assert(property, { seed: 18, numRuns: 40 });
  });
});

describe('JoinpointSearch', () => {
  it('finds the least squares that fitting every placement finds', () => {
    const points = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 1, max: 30 })), {
      minLength: 5,
      maxLength: 16,
    });
    const property = fc.property(points, fc.nat(4), (all, wanted) => {
      const joinpoints = Math.min(wanted, roomForJoinpoints(all.length));
      const years = all.map((_, at) => 1990 + at + (at > 3 ? 2 : 0));
      const search = new JoinpointSearch(
        years,
        Float64Array.from(all, ([, root]) => root),
      );
      const series = Float64Array.from(all, ([value]) => value);
      const squaresOf = (at) => dot(search.residuals(series, at), search.residuals(series, at));
      const every = [...everyPlacement(all.length, joinpoints)];
      const best = search.best(series, joinpoints);
      expect(every).toHaveLength(Math.round(placements(all.length, joinpoints)));
      expect(best.squares).toBeCloseTo(Math.min(...every.map(squaresOf)), 5);
      expect(best.squares).toBeCloseTo(squaresOf(best.at), 5);
    });
    fc.assert(property, { seed: 18, numRuns: 40 });
  });
});
