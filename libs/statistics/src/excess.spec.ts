import fc from 'fast-check';
import { fitBaseline } from './excess';

const YEARS = [2015, 2016, 2017, 2018, 2019];
const observe = (parts, deaths) =>
  YEARS.flatMap((year) => parts.map((part) => ({ year, part, deaths: deaths(year, part) })));

describe('fitBaseline', () => {
  it('carries the slope on, with the prediction interval of a straight line', () => {
    // The line is 104 + 2 a year from 2017, and leaves 1, -2, 2, -2 and 1: a variance of 14 / 3.
    const baseline = fitBaseline(observe([1], (year) => [101, 100, 106, 104, 109][year - 2015]));
    const margin = 1.96 * Math.sqrt((14 / 3) * (2 ** 2 / 5 + (3 + 4) ** 2 / 10 + 2));
    expect(baseline([2020, 2021].map((year) => ({ year, part: 1 })))).toEqual({
      value: expect.closeTo(110 + 112, 9),
      lower: expect.closeTo(222 - margin, 9),
      upper: expect.closeTo(222 + margin, 9),
    });
  });

  it('does not fit week 53, and expects of it what week 52 does', () => {
    const baseline = fitBaseline(observe([51, 52, 53], (_, part) => (part === 53 ? 9999 : part)));
    expect(baseline([{ year: 2020, part: 53 }])).toEqual({ value: 52, lower: 52, upper: 52 });
  });

  it('expects nothing of a month that the baseline lacks', () => {
    expect(fitBaseline(observe([1, 2], () => 5))([{ year: 2020, part: 3 }])).toBeNull();
  });

  it('finds no excess in a series that repeats itself', () => {
    const property = fc.property(fc.array(fc.nat(1e6), { minLength: 1, maxLength: 52 }), (levels) => {
      const parts = levels.map((_, at) => at + 1);
      const baseline = fitBaseline(observe(parts, (_, part) => levels[part - 1]));
      for (const part of parts) expect(baseline([{ year: 2023, part }]).upper).toBe(levels[part - 1]);
    });
    fc.assert(property, { seed: 18, numRuns: 30 });
  });
});
