/** For each month of the pandemic's years, its deaths as a percentage of the usual deaths of a month. */
const WAVES: Record<number, readonly number[] | undefined> = {
  2020: [0, 0, 3, 26, 15, 7, 12, 11, 7, 9, 20, 37],
  2021: [40, 18, 8, 7, 5, 3, 4, 19, 25, 16, 12, 17],
};

/** The usual deaths of each month, in parts of a thousand. */
export const SEASONS = [97, 85, 89, 83, 82, 78, 80, 79, 77, 82, 81, 89];

/** What the pandemic adds in each month of a year, as a share of that whole year's usual deaths. */
export const pandemicByMonth = (year: number) => SEASONS.map((_, month) => (WAVES[year]?.[month] ?? 0) / 1200);
