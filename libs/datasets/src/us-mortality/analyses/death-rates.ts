import { concat, distinct, type Frame, negate, type Row, totalOf, type Value, where } from '@vitalstream/columns';
import type { Analysis, Input } from '@vitalstream/declarations';
import { adjustedRate, crudeRate, sum } from '@vitalstream/statistics';
import { counted, OLDEST_AGE } from '@vitalstream/values';
import { boolean, count, decimal, FEWEST_RELIABLE, padded } from '../../kinds';
import { filtersOn } from '../../common/parameters';
import { countsOf, range } from '../../common/rows';
import { noteIfAny } from '../../common/wording';
import { DEATH_COLUMNS } from '../columns';
import { AGE_FROM_GROUP } from '../roles';
import { BY_CAUSE_GROUP, BY_MONTH, DEATHS, FILTERS, scanningFilter } from './common';

const PER = 100_000;
/** The 2000 US standard million, by age group. */
const STANDARD = [13818, 55317, 145565, 138646, 135573, 162613, 134834, 87247, 66037, 44842, 15508];
const AGE_GROUPS = STANDARD.map((_, at) => padded(at + 1, 2));
const SEXES = ['F', 'M'];
/** The US crude rate is about 800 at its lowest, so a year under this lacks many of its deaths. */
const LOWEST_PLAUSIBLE_RATE = 700;

/** Taking these few away costs less than a resident status in every cell of the large summary. */
const FOREIGN_RESIDENTS = { ...BY_CAUSE_GROUP, where: { resident_status: ['4'] } };

/** The filters that the population cannot follow. */
const OF_OTHER_PEOPLE = ['race', 'bridged_race', 'single_race', 'hispanic_origin'];

/** The age groups that the filter on age takes, or undefined if it cuts one. */
function ageGroupsOf(ages?: readonly Value[]): string[] | undefined {
  if (!ages) return AGE_GROUPS;
  const taken = AGE_GROUPS.map((group) => {
    const [first, last] = AGE_FROM_GROUP.interval(group)!;
    return new Set(range(first, Math.min(last, OLDEST_AGE)).map((age) => ages.includes(age)));
  });
  const groups = AGE_GROUPS.filter((_, at) => taken[at].has(true));
  return groups.length > 0 && taken.every(({ size }) => size === 1) ? groups : undefined;
}

/** The people in each of these age groups, if every one of them is known. */
function populationOf({ tables }: Input, year: Value, sexes: readonly Value[] = SEXES, ages = AGE_GROUPS) {
  const rows = tables.rows('us_population').filter((row) => row.year === year && sexes.includes(row.sex));
  const groups = ages.map((group) => rows.filter((row) => row.age_group === group && row.population));
  if (sexes.length === 0 || groups.some((group) => group.length < new Set(sexes).size)) return undefined;
  return groups.map((group) => sum(group.map((row) => Number(row.population))));
}

function ratesOf(deaths: Frame, people: number[] | undefined, ages = AGE_GROUPS): Row {
  const total = totalOf(deaths);
  const byAge = countsOf(deaths, 'age_group');
  const events = ages.map((group) => byAge.get(group) ?? 0);
  const hasAges = total === 0 || sum(events) > 0;
  const crude = people && crudeRate(total, sum(people), PER);
  const strata = people?.map((population, at) => ({
    population,
    events: events[at],
    standard: STANDARD[Number(ages[at]) - 1],
  }));
  const adjusted = strata && hasAges ? adjustedRate(strata, PER) : undefined;
  return {
    deaths: total,
    population: people ? sum(people) : null,
    crude_rate: crude?.value ?? null,
    crude_lower: crude?.lower ?? null,
    crude_upper: crude?.upper ?? null,
    adjusted_rate: adjusted?.value ?? null,
    adjusted_lower: adjusted?.lower ?? null,
    adjusted_upper: adjusted?.upper ?? null,
    unreliable: total < FEWEST_RELIABLE,
  };
}

/** Judges a year by all its deaths, whatever the filters select. Every answer by year says itself if months are missing. */
function partialYearNotes(input: Input, year: Value): string[] {
  const deaths = where(input.summary(BY_MONTH), { year: [year] });
  const months = distinct(deaths, 'month').filter((month) => month !== null).length;
  const people = populationOf(input, year);
  const lacksMonths = months > 0 && months < 12;
  if (lacksMonths || !people || (totalOf(deaths) / sum(people)) * PER >= LOWEST_PLAUSIBLE_RATE) return [];
  return [
    `${year} looks partial, so its rates are too low: it has ${counted(totalOf(deaths), 'death')}, far fewer than its population would have.`,
  ];
}

function populationNotes(rows: readonly Row[], sexes?: readonly Value[]): string[] {
  if (sexes?.includes(null)) return ['Deaths of unstated sex have no population of their own, so there are no rates.'];
  const unpopulated = rows.filter((row) => row.population === null).map((row) => row.year);
  return unpopulated.length > 0 ? [`No whole population is loaded for ${unpopulated.join(', ')}.`] : [];
}

/** Why the population cannot be narrowed as the deaths are. */
function mismatchesOf({ parameters }: Input): string[] {
  const cutsAges = parameters.age && !ageGroupsOf(parameters.age);
  return [...OF_OTHER_PEOPLE.filter((name) => parameters[name]), ...(cutsAges ? ['age'] : [])].map(
    (name) =>
      `Rates are withheld: this population, which is by sex and ten-year age group, cannot be narrowed like the filter on ${name}. ` +
      'A query of deaths with measures=rate uses finer ones.',
  );
}

const rate = (title: string) => decimal(title, { unit: 'per 100,000' });

export const deathRates: Analysis = {
  id: 'death-rates',
  title: 'Death rates',
  description:
    'Deaths of US residents per 100,000 people on 1 July: crude, with an exact Poisson 95% interval, and adjusted to ' +
    'the 2000 US standard population, with a Fay–Feuer 95% interval.',
  needs: ['deaths', 'us_population'],
  summaries: [BY_CAUSE_GROUP, FOREIGN_RESIDENTS, BY_MONTH],
  parameters: {
    ...FILTERS,
    cause_113: scanningFilter('cause_113', DEATH_COLUMNS.cause_113),
    ...filtersOn('deaths', DEATH_COLUMNS, ['manner']),
  },
  columns: {
    year: DEATH_COLUMNS.year,
    deaths: DEATHS,
    population: count('Population'),
    crude_rate: rate('Crude rate'),
    crude_lower: rate('Crude rate, lower bound'),
    crude_upper: rate('Crude rate, upper bound'),
    adjusted_rate: rate('Age-adjusted rate'),
    adjusted_lower: rate('Age-adjusted rate, lower bound'),
    adjusted_upper: rate('Age-adjusted rate, upper bound'),
    unreliable: boolean('Unreliable', { description: `Whether there are fewer than ${FEWEST_RELIABLE} deaths.` }),
  },
  charts: [
    {
      kind: 'line',
      x: 'year',
      y: ['adjusted_rate', 'crude_rate'],
      intervals: { adjusted_rate: ['adjusted_lower', 'adjusted_upper'], crude_rate: ['crude_lower', 'crude_upper'] },
    },
  ],
  compute(input) {
    const { summary, filter, parameters } = input;
    const residents = where(concat([summary(BY_CAUSE_GROUP), negate(summary(FOREIGN_RESIDENTS))]), {
      year: parameters.year,
    });
    const years = distinct(residents, 'year').toSorted();
    const deaths = filter(residents);
    // Both sexes and the unstated are everyone.
    const sexes = SEXES.every((sex) => parameters.sex?.includes(sex)) ? SEXES : parameters.sex;
    const [mismatches, ages] = [mismatchesOf(input), ageGroupsOf(parameters.age)];
    const lacking = new Map(years.map((year) => [year, input.unjudgeable(where(residents, { year: [year] }))]));
    const isJudged = (year: Value) => lacking.get(year)!.length === 0;
    const rows = years.map((year): Row => {
      const people = mismatches.length === 0 && isJudged(year) ? populationOf(input, year, sexes, ages) : undefined;
      return { year, ...ratesOf(where(deaths, { year: [year] }), people, ages) };
    });
    const judged = rows.filter(({ year }) => isJudged(year));
    const ageless = totalOf(where(deaths, { age_group: (group) => !AGE_GROUPS.includes(String(group)) }));
    const foreign = totalOf(filter(summary(FOREIGN_RESIDENTS)));
    return {
      rows,
      cautions: [
        ...years.flatMap((year) => partialYearNotes(input, year)),
        ...(mismatches.length > 0 ? mismatches : populationNotes(judged, sexes)),
        ...years
          .filter((year) => !isJudged(year))
          .map((year) => `Rates are withheld for ${year}, whose deaths all lack ${lacking.get(year)![0]}.`),
        ...noteIfAny(foreign, 'death', (some) => `Left out: ${some} of foreign residents.`),
        ...noteIfAny(ageless, 'death', (some) => `Only the crude rates include ${some} of unstated age.`),
      ],
    };
  },
};
