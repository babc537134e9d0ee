import { sum } from '@vitalstream/statistics';
import { type Interval, mergeIntervals, placeOf } from '@vitalstream/values';
import { type Aged, agesOf, agesText, ALL_AGES, intersect, isAllAges, overlapIn, without } from '../ages';
import type { Cautions } from '../cautions';
import type { RateCounts } from '../counts';
import type { Group } from '../groups';
import { NEGLIGIBLE } from '../measures/known-ages';
import { keyOf } from '../scans';
import type { Year } from '../years';
import type { PeopleIndex } from './people-index';
import * as why from './withheld';

/** A group's person-years. */
export interface People {
  /** With those of unknown age, where all ages are asked for. */
  total: number;
  aged: Aged[];
  /** The ages that it has people of. */
  ages: readonly Interval[];
  /** Whether every year tells its people's ages. */
  isByAge: boolean;
}

/** The people of several years, added up by their ages. */
function pooledAges(yearly: readonly People[]): Aged[] {
  if (yearly.length === 1) return yearly[0].aged;
  const pooled = new Map<string, Aged>();
  for (const { ages, count } of yearly.flatMap(({ aged }) => aged))
    pooled.set(ages.join(), { ages, count: count + (pooled.get(ages.join())?.count ?? 0) });
  return [...pooled.values()];
}

/** Finds each group's people. Where they would be the wrong ones, it gives none, and says why in the cautions. */
export class Denominators {
  /** Groups that differ only in something about the death share their people. */
  private readonly known = new Map<string, People | undefined>();
  private readonly doubted = new Set<Year>();

  constructor(
    private readonly counts: RateCounts,
    private readonly index: PeopleIndex,
    private readonly cautions: Cautions,
  ) {
    for (const caution of counts.populations.flatMap((population) => population.cautions)) cautions.add(caution);
  }

  peopleOf(group: Group, ages = group.ages): People | undefined {
    const key = `${keyOf(group.values, this.counts.peopleBy)} ${ages.join(' ')}`;
    if (!this.known.has(key)) this.known.set(key, this.find(group, ages));
    const people = this.known.get(key);
    if (!people) return undefined;
    const lacking = without(ages, people.ages);
    if (lacking.length === 0) return people;
    if (group.deaths.some((some) => placeOf(some.ages, lacking) !== 'outside'))
      return this.cautions.add(why.noPeopleAged(lacking, people.ages));
    if (!this.counts.isOwnPopulation && !this.counts.isByAgeColumn)
      this.cautions.add(why.FEWER_AGES, agesText(lacking));
    return people;
  }

  /** For a measure that needs to know how old the people are. */
  peopleByAgeOf(group: Group, ages = group.ages): People | undefined {
    const people = this.peopleOf(group, ages);
    return people?.isByAge === false ? this.cautions.add(why.NO_AGES) : people;
  }

  /** The ages that a standard's weights are scaled to. Of an export, they are those that it has. */
  agesToAdjust(group: Group, people: People): readonly Interval[] {
    if (this.counts.isByAgeColumn) return people.ages;
    const exported = this.counts.populations.find(({ repeated }) => repeated);
    return exported ? intersect(group.ages, exported.ages) : group.ages;
  }

  /** Whether a caution already says that the rate of all the deaths of one of its years is implausible. */
  hasImplausibleYear({ years }: Group): boolean {
    return years.some(({ values }) => this.index.signsOf(values)?.isImplausible);
  }

  /** Adds what may make a year's rates wrong, and is no reason to withhold them. */
  private noteDoubts(year: Year): void {
    const { counts, cautions, index } = this;
    if (this.doubted.has(year)) return;
    this.doubted.add(year);
    const signs = index.signsOf(year.values);
    if (signs?.isImplausible) cautions.add(why.IMPLAUSIBLE_YEAR, year.name);
    for (const value of signs?.deathless ?? []) cautions.add(why.DEATHLESS, `${value} (${year.name})`);
    // A filter counts the deaths that it cannot judge itself.
    for (const column of year.oftenLacks.filter((name) => counts.peopleBy.includes(name)))
      cautions.add(why.OFTEN_LACKS, `${column} (${year.name})`);
  }

  private find(group: Group, ages: readonly Interval[]): People | undefined {
    const { counts, cautions } = this;
    if (counts.withheld) return cautions.add(why.withheld(counts.withheld));
    const unknown =
      counts.nullFilter ?? counts.peopleBy.find((name) => name !== 'age_to' && group.values[name] === null);
    if (unknown) return cautions.add(why.NULL_GROUP, unknown);
    if (group.years.length === 0) return cautions.add(why.NO_YEARS);
    // Every year is asked, so that the cautions name all that lack something.
    const yearly = group.years.map((year) => this.findInYear(group, year, ages));
    if (!yearly.every((people) => people !== undefined) || !this.holdsAllDeaths(group, ages)) return undefined;
    const total = sum(yearly.map((people) => people.total));
    // An export leaves a small cell's deaths out with its people, so its years need not have the same ages.
    const held = counts.isOwnPopulation
      ? mergeIntervals(yearly.flatMap((people) => people.ages))
      : yearly.map((people) => people.ages).reduce(intersect);
    if (total <= 0) return cautions.add(why.noPeopleAged(ages, held));
    for (const year of group.years) this.noteDoubts(year);
    return { total, aged: pooledAges(yearly), ages: held, isByAge: yearly.every(({ isByAge }) => isByAge) };
  }

  private findInYear(group: Group, year: Year, ages: readonly Interval[]): People | undefined {
    const { counts, cautions, index } = this;
    const values = { ...group.values, ...year.values };
    const lacks = year.lacks.find((name) => group.values[name] !== null);
    if (lacks) return cautions.add(why.LACKS_COLUMN, `${lacks} in ${year.name}`);
    const cells = index.cellsOf(values);
    if (!cells.some(({ count }) => Number(count) > 0)) return cautions.add(why.NO_POPULATION, year.name + counts.asked);
    const strangers = index.strangersOf(values);
    for (const { name, matters } of strangers) cautions.add(matters ? why.STRANGERS : why.FEW_STRANGERS, name);
    if (strangers.some(({ matters }) => matters)) return undefined;

    const isByAge = cells.some((cell) => agesOf(cell) && Number(cell.count) > 0);
    if (!isByAge && !isAllAges(ages)) return cautions.add(why.NO_AGES);
    const people: People = { total: 0, aged: [], ages: ALL_AGES, isByAge };
    for (const cell of cells) {
      const own = agesOf(cell);
      const place = own ? placeOf(own, ages) : isAllAges(ages) ? 'inside' : 'outside';
      if (place === 'outside') continue;
      if (cell.hidden) {
        // Ages that the table nowhere has people of matter only if some died at them.
        if (own && counts.populations.every((table) => placeOf(own, table.ages) === 'outside')) continue;
        return cautions.add(why.INCOMPLETE, year.name);
      }
      if (own && place === 'straddles') return cautions.add(why.CUTS_PEOPLE, agesText([own]));
      people.total += Number(cell.count);
      if (own) people.aged.push({ ages: own, count: Number(cell.count) });
    }
    const overlap = overlapIn(people.aged.map((some) => some.ages));
    if (overlap) return cautions.add(why.AGES_OVERLAP, overlap.map((own) => agesText([own])).join(' with '));
    if (isByAge) people.ages = mergeIntervals(people.aged.map((some) => some.ages));
    return people;
  }

  /** Whether the deaths of these ages are in the group, and not stored in intervals that it cannot take. */
  private holdsAllDeaths({ years, values }: Group, ages: readonly Interval[]): boolean {
    const isStoredGroup = this.counts.peopleBy.includes('age') && !this.counts.selection.ageBands;
    if (isAllAges(ages) && !isStoredGroup) return true;
    const isOwn = (own: Interval) =>
      placeOf(own, ages) === 'inside' && (!isStoredGroup || own.join() === agesOf(values)?.join());
    const met = years.flatMap(({ deaths }) => deaths).filter((some) => placeOf(some.ages, ages) !== 'outside');
    const stray = met.filter((some) => !isOwn(some.ages));
    const total = (all: readonly Aged[]) => sum(all.map(({ count }) => count));
    if (total(stray) <= NEGLIGIBLE * total(met)) return true;
    for (const some of stray) this.cautions.add(why.CUTS_DEATHS, agesText([some.ages]));
    return false;
  }
}
