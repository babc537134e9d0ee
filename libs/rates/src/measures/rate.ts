import type { Row } from '@vitalstream/columns';
import { FEWEST_RELIABLE, RATE_COLUMNS } from '@vitalstream/kinds';
import { crudeRate, wonderCrudeRate } from '@vitalstream/statistics';
import { isAllAges } from '../ages';
import { isImplausible } from '../denominators/plausibility';
import { PER, type PopulationMeasure } from './measure';

export const rate: PopulationMeasure = {
  columns: RATE_COLUMNS,
  edges: () => [],
  compute(group, { options, denominators, cautions }): Row {
    const people = denominators.peopleOf(group);
    if (group.count === null) return { population: people?.total ?? null };
    const unreliable = group.count < FEWEST_RELIABLE;
    if (!people) return { unreliable };
    const formula = options.method === 'wonder' ? wonderCrudeRate : crudeRate;
    const { value, lower, upper } = formula(group.count, people.total, PER);
    const isOfEveryone = group.hasAllCauses && isAllAges(people.ages);
    if (isOfEveryone && isImplausible(value) && !denominators.hasImplausibleYear(group)) {
      cautions.add(
        'A crude rate of all ages and causes is under 200 or over 5,000 per 100,000, which is implausible. ' +
          'Check that the deaths are complete, and that the population is theirs.',
      );
    }
    return { population: people.total, rate: value, rate_lower: lower, rate_upper: upper, unreliable };
  },
};
