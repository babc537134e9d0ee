import { sum } from './describe';

/** The first ages of the groups in which the standards are published: 0, 1–4, 5–9 … 80–84, and 85 and over. */
export const STANDARD_EDGES = [0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85];
const TEN_YEAR_EDGES = [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85];

export interface Standard {
  title: string;
  /** The first ages of the strata that its publisher adjusts over. */
  strata: readonly number[];
  /** Its people, for each of `STANDARD_EDGES`. */
  people: readonly number[];
}

export const STANDARDS = {
  us2000: {
    title: 'the 2000 US standard population',
    strata: TEN_YEAR_EDGES,
    people: [
      3794901, 15191619, 19919840, 20056779, 19819518, 18257225, 17722067, 19511370, 22179956, 22479229, 19805793,
      17224359, 13307234, 10654272, 9409940, 8725574, 7414559, 4900234, 4259173,
    ],
  },
  us1940: {
    title: 'the 1940 US standard population',
    strata: TEN_YEAR_EDGES,
    people: [
      15343, 64718, 81147, 89208, 93670, 88007, 84277, 77789, 72495, 66742, 62697, 55114, 44383, 35911, 28911, 19515,
      11422, 5881, 2770,
    ],
  },
  who2000: {
    title: "WHO's world standard population of 2000–2025",
    strata: STANDARD_EDGES,
    people: [
      17917, 70652, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484, 37187, 29590, 22092,
      15195, 9097, 6348,
    ],
  },
  europe2013: {
    title: 'the 2013 European standard population',
    strata: STANDARD_EDGES,
    people: [
      10000, 40000, 55000, 55000, 55000, 60000, 60000, 65000, 70000, 70000, 70000, 70000, 65000, 60000, 55000, 50000,
      40000, 25000, 25000,
    ],
  },
} satisfies Record<string, Standard>;

export type StandardName = keyof typeof STANDARDS;

/** A standard's people from one of its edges to the age `last`. */
export const standardPeople = ({ people }: Standard, first: number, last: number): number =>
  sum(people.filter((_, at) => STANDARD_EDGES[at] >= first && STANDARD_EDGES[at] <= last));
