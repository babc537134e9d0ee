import { lifeTable, yearsOfLifeLost } from './life-table';

const group = (first, last, deaths, population) => ({ first, last, deaths, population });

describe('lifeTable', () => {
  it("follows Chiang's formulas", () => {
    const [infants, children, rest] = lifeTable([
      group(0, 0, 10, 991),
      group(1, 4, 5, 990),
      group(5, Infinity, 100, 5000),
    ]);
    expect([infants.qx, children.qx, rest.qx]).toEqual([expect.closeTo(0.01, 12), expect.closeTo(0.02, 12), 1]);
    expect(rest.lx).toBeCloseTo(97_020, 6);
    expect(rest.ex).toEqual({ value: 50, lower: expect.closeTo(50 - 9.8, 9), upper: expect.closeTo(50 + 9.8, 9) });
    const atOne = 4 * 0.99 + 0.98 * 50;
    const atBirth = 0.991 + 0.99 * atOne;
    const variance =
      ((0.9 + atOne) ** 2 * 0.01 ** 2 * 0.99) / 10 + (0.99 ** 2 * 52 ** 2 * 0.02 ** 2 * 0.98) / 5 + 0.9702 ** 2 * 25;
    expect(infants.ex.value).toBeCloseTo(atBirth, 9);
    expect(infants.ex.upper).toBeCloseTo(atBirth + 1.96 * Math.sqrt(variance), 9);
  });

  it('opens the group that nobody would outlive', () => {
    const rows = lifeTable([group(0, 89, 1, 1000), group(90, 94, 4, 10), group(95, Infinity, 1, 5)]);
    expect(rows.slice(1)).toMatchObject([
      { ...group(90, Infinity, 5, 15), qx: 1, ex: { value: expect.closeTo(3, 9) } },
    ]);
  });

  it('has no expectancy when nobody in the open group died', () => {
    expect(lifeTable([group(0, 84, 3, 1000), group(85, Infinity, 0, 5)]).map(({ ex }) => ex)).toEqual([null, null]);
  });
});

it('counts the years lost before an age from the middle of each interval', () => {
  const deaths = [group(0, 0, 1), group(25, 34, 2), group(74, 74, 3), group(75, Infinity, 50)];
  expect(yearsOfLifeLost(deaths, 75)).toBe(75 + 2 * 45.5 + 3);
});
