import { Invalid } from '@vitalstream/errors';
import { ADJUSTED_RATE_COLUMNS } from '@vitalstream/kinds';
import type { Selection } from '@vitalstream/query';
import { adjustedRate, STANDARD_EDGES, standardPeople, STANDARDS, wonderAdjustedRate } from '@vitalstream/statistics';
import { agesText, commonGroups, edgesOf, filteredAges, isAllAges } from '../ages';
import { hasKnownAges } from './known-ages';
import { PER, type PopulationMeasure } from './measure';

const offEdge = (edge: number) => !STANDARD_EDGES.includes(edge);

const OFF_EDGES = (ages: string) =>
  `There is no adjusted rate for the ages ${ages}, as they do not lie on the standard's edges. ` +
  'Choose ages that do, with age= or age_bands=.';
const EMPTY_STRATUM = (ages: string) =>
  `An adjusted rate is withheld where the population has nobody aged ${ages}. Leave those ages out with age=.`;
const MERGED = (ages: string) =>
  `Where deaths or people come in coarser ages than the standard, its strata are merged: ${ages}.`;
const SOME_AGES = (ages: string) => `Adjusted rates are of the ages that the population has: ${ages}.`;

/** The standard has no weight for a part of one of its groups. */
export function checkAgesOnStandard({ filters, by, ageBands = [] }: Selection): void {
  const asked = { age: edgesOf(filteredAges(filters)), age_bands: by.includes('age') ? ageBands : [] };
  for (const [parameter, edges] of Object.entries(asked)) {
    const wrong = edges.find(offEdge);
    if (wrong === undefined) continue;
    throw new Invalid(
      `Parameter ${parameter} cannot cut the ages at ${wrong} for an adjusted rate. The standard's groups begin at ` +
        `0, 1, 5, 10 and so on to 85: write ${parameter === 'age' ? 'age=20..64' : 'age_bands=0,20,65'}, for example.`,
    );
  }
}

export const adjusted: PopulationMeasure = {
  columns: ADJUSTED_RATE_COLUMNS,
  edges: ({ standard }) => STANDARDS[standard].strata,
  compute(group, { options, denominators, cautions }) {
    const people = denominators.peopleByAgeOf(group);
    if (!people || !hasKnownAges(group, cautions)) return undefined;
    const ages = denominators.agesToAdjust(group, people);
    if (edgesOf(ages).some(offEdge)) return cautions.add(OFF_EDGES, agesText(ages));
    if (!isAllAges(ages) && !group.hasAskedAges) cautions.add(SOME_AGES, agesText(ages));
    const standard = STANDARDS[options.standard];
    const groups = commonGroups(ages, standard.strata, group.deaths, people.aged);
    const empty = groups.find(({ population }) => population <= 0);
    if (empty) return cautions.add(EMPTY_STRATUM, agesText([[empty.first, empty.last]]));
    const strata = groups.map(({ first, last, deaths, population }) => {
      if (standard.strata.some((edge) => first < edge && edge <= last)) cautions.add(MERGED, agesText([[first, last]]));
      return { events: deaths, population, standard: standardPeople(standard, first, last) };
    });
    const { value, se, lower, upper } = (options.method === 'wonder' ? wonderAdjustedRate : adjustedRate)(strata, PER);
    return { adjusted_rate: value, adjusted_se: se, adjusted_lower: lower, adjusted_upper: upper };
  },
};
