import fc from 'fast-check';
import { sum } from './describe';
import { adjustedRate, crudeRate } from './rates';
import { wonderAdjustedRate, wonderCrudeRate } from './wonder';

// The expected values are SciPy 1.17's: stats.gamma.ppf at 0.025 and 0.975.
const expectDigits = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(expected * 1e-9);

describe('crudeRate', () => {
  it.each([
    [0, 0, 3.6888794541139354],
    [1, 0.025317807984289876, 5.571643390938898],
    [2, 0.24220927854396496, 7.22468766772396],
    [19, 11.43924116436673, 29.67085357158559],
    [424, 384.5972109006178, 466.3443477838275],
    [9998, 9802.972068050723, 10195.932024848289],
    [9999, 9803.962267410414, 10196.941824999883],
    [10000, 9804.952467260184, 10197.951624661473],
    [2712630, 2709402.874079594, 2715860.0208212445],
    [27700000, 27689685.50200214, 27710317.392489936],
  ])('has the exact Poisson interval for %d events', (events, lower, upper) => {
    const rate = crudeRate(events, 400_000, 100_000);
    expectDigits(rate.value, events / 4);
    expectDigits(rate.lower, lower / 4);
    expectDigits(rate.upper, upper / 4);
  });
});

describe('adjustedRate', () => {
  const strata = (events, scale) =>
    [12, 55, 8].map((people, at) => ({ events: events[at], population: people * scale, standard: [20, 50, 30][at] }));

  it.each([
    [[3, 0, 41], 1e3, 158.75, 114.92888685943684, 213.85777099380454],
    [[0, 0, 0], 1e3, 0, 0, 13.833297952927257],
    [[30000, 9000, 410000], 1e6, 1595.6818181818182, 1590.9421839701138, 1600.4321604795132],
  ])('has the Fay–Feuer interval for the events %j', (events, scale, value, lower, upper) => {
    const rate = adjustedRate(strata(events, scale), 100_000);
    expectDigits(rate.value, value);
    expectDigits(rate.lower, lower);
    expectDigits(rate.upper, upper);
  });

  const deaths = fc.oneof(
    fc.nat(30),
    fc.nat(1e6),
    fc.nat(500).map((hundredths) => hundredths / 100),
  );
  const anyStrata = fc.array(
    fc.record({
      events: deaths,
      population: fc.integer({ min: 1, max: 1e8 }),
      standard: fc.integer({ min: 1, max: 1e7 }),
    }),
    { minLength: 1, maxLength: 19 },
  );
  const total = (all, field) => sum(all.map((stratum) => stratum[field]));

  it("is the crude rate when the standard has the population's own ages", () => {
    const property = fc.property(anyStrata, (all) => {
      const own = adjustedRate(
        all.map((stratum) => ({ ...stratum, standard: stratum.population })),
        1000,
      );
      const crude = crudeRate(total(all, 'events'), total(all, 'population'), 1000);
      for (const [part, value] of Object.entries(crude)) expectDigits(own[part], value);
    });
    fc.assert(property, { seed: 18 });
  });

  it('is finite, not negative and inside its interval, by either method', () => {
    const property = fc.property(anyStrata, (all) => {
      const crude = [total(all, 'events'), total(all, 'population'), 1e5];
      const estimates = [
        adjustedRate(all, 1e5),
        wonderAdjustedRate(all, 1e5),
        crudeRate(...crude),
        wonderCrudeRate(...crude),
      ];
      for (const { lower, value, upper } of estimates) {
        expect(0 <= lower && lower <= value && value <= upper && upper < Infinity).toBe(true);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 300 });
  });
});

describe("CDC WONDER's method", () => {
  // WONDER's Underlying Cause of Death, 1999–2020: cancer of the pancreas in 1999, at 25–34 and at 25 and over.
  it.each([
    [55, 40_178_406, 0.136889453, 0.1031243, 0.178180787],
    [29_077, 180_408_769, 16.117287514, 15.932031111, 16.302543916],
  ])('prints the crude rate of %d deaths', (events, population, ...printed) => {
    const { value, lower, upper } = wonderCrudeRate(events, population, 100_000);
    expect([value, lower, upper].map((figure) => Number(figure.toFixed(9)))).toEqual(printed);
  });

  it("rounds each stratum's rate first, and takes the factors of the equivalent count", () => {
    const strata = [
      { events: 4, population: 30_000, standard: 1 },
      { events: 25, population: 60_000, standard: 3 },
    ];
    // 13.3 and 41.7, of which the equivalent count is 28.6. NCHS's factors for 29 are 0.66972 and 1.43617.
    expect(wonderAdjustedRate(strata, 100_000)).toEqual({
      value: expect.closeTo(34.6, 9),
      se: expect.closeTo(Math.hypot(3.325 / 2, 31.275 / 5), 9),
      lower: expect.closeTo(34.6 * 0.66972, 9),
      upper: expect.closeTo(34.6 * 1.43617, 9),
    });
  });
});
