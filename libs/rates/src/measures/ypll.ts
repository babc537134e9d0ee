import { YPLL_COLUMNS } from '@vitalstream/kinds';
import { sum, yearsOfLifeLost } from '@vitalstream/statistics';
import { agesText, intersect } from '../ages';
import { hasKnownAges, NEGLIGIBLE } from './known-ages';
import { PER, type PopulationMeasure } from './measure';

const CUT = (ages: string) =>
  `Years of life lost are withheld where before= cuts the deaths' ages ${ages}. Choose an age at which a group begins.`;

export const ypll: PopulationMeasure = {
  columns: YPLL_COLUMNS,
  compute(group, { options: { before }, denominators, cautions }) {
    if (!hasKnownAges(group, cautions)) return undefined;
    const younger = group.deaths.filter(({ ages }) => ages[0] < before);
    const cut = younger.filter(({ ages }) => ages[1] >= before);
    if (sum(cut.map(({ count }) => count)) > NEGLIGIBLE * sum(younger.map(({ count }) => count)))
      return cautions.add(CUT, agesText([cut[0].ages]));
    const years = yearsOfLifeLost(
      younger.map(({ ages: [first, last], count }) => ({ first, last, deaths: count })),
      before,
    );
    const ages = intersect(group.ages, [[0, before - 1]]);
    const people = ages.length > 0 ? denominators.peopleByAgeOf(group, ages) : undefined;
    return { ypll: years, ypll_rate: people ? (years * PER) / people.total : null };
  },
};
