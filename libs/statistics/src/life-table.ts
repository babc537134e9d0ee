import { sum } from './describe';
import { type Estimate, plusOrMinus } from './estimate';
import { ROUNDED_Z_95 } from './quantiles';

const BIRTHS = 100_000;

/** The deaths and person-years of some ages. An open group's `last` is Infinity. */
export interface AgeGroup {
  first: number;
  last: number;
  deaths: number;
  population: number;
}

export interface LifeTableRow extends AgeGroup {
  /** Deaths for each person-year. */
  mx: number;
  /** The chance of dying in the group, having reached it. */
  qx: number;
  /** How many of 100,000 births reach it. */
  lx: number;
  /** The years that they can expect to live on. Null if the open group has no deaths. */
  ex: Estimate | null;
}

/** The years that deaths fall short of the age `before`. An interval's age is the mean of its first and last year. */
export const yearsOfLifeLost = (groups: readonly Omit<AgeGroup, 'population'>[], before: number): number =>
  sum(groups.map(({ first, last, deaths }) => (last < before ? deaths * (before - (first + last) / 2) : 0)));

const widthOf = ({ first, last }: AgeGroup) => last - first + 1;
/** The part of the group's width that those who die in it have lived. Infants mostly die in their first weeks. */
const livedShare = ({ last }: AgeGroup) => (last === 0 ? 0.1 : 0.5);

function chanceOfDying(group: AgeGroup): number {
  if (group.last === Infinity) return 1;
  const hazard = (widthOf(group) * group.deaths) / group.population;
  return hazard / (1 + (1 - livedShare(group)) * hazard);
}

/** Chiang's abridged life table, from adjacent groups that all have people, and of which the last is open. */
export function lifeTable(groups: readonly AgeGroup[]): LifeTableRow[] {
  // Nobody outlives a group whose chance of dying reaches 1, so it takes in all above it.
  const older = groups.slice(groups.findIndex((group) => chanceOfDying(group) >= 1));
  const open: AgeGroup = {
    first: older[0].first,
    last: Infinity,
    deaths: sum(older.map(({ deaths }) => deaths)),
    population: sum(older.map(({ population }) => population)),
  };
  let alive = BIRTHS;
  const rows = [...groups.slice(0, -older.length), open].map((group): LifeTableRow => {
    const row = { ...group, mx: group.deaths / group.population, qx: chanceOfDying(group), lx: alive, ex: null };
    alive *= 1 - row.qx;
    return row;
  });
  if (open.deaths > 0) addExpectancies(rows);
  return rows;
}

function addExpectancies(rows: LifeTableRow[]): void {
  let [years, variance, next] = [0, 0, 0];
  for (const row of rows.toReversed()) {
    const { deaths, mx, qx, lx } = row;
    const [width, share] = [widthOf(row), livedShare(row)];
    if (width === Infinity) {
      years += lx / mx;
      variance += lx ** 2 / (deaths * mx ** 2);
    } else {
      years += width * lx * (1 - qx + share * qx);
      if (deaths > 0) variance += ((lx * ((1 - share) * width + next) * qx) ** 2 * (1 - qx)) / deaths;
    }
    next = years / lx;
    row.ex = plusOrMinus(next, (ROUNDED_Z_95 * Math.sqrt(variance)) / lx);
  }
}
