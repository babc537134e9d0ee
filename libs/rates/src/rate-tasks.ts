import type { Row } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import { ageCells, ageValue } from '@vitalstream/query';
import type { Task } from '@vitalstream/workers';
import { commonGroups } from './ages';
import { Cautions } from './cautions';
import type { RateCounts } from './counts';
import { Denominators } from './denominators/denominators';
import { PeopleIndex } from './denominators/people-index';
import { type Group, groupsIn } from './groups';
import { type MeasureName, POPULATION_MEASURES } from './measures';
import { LIFE_TABLE_EDGES, lifeTableOf } from './measures/life-expectancy';
import type { Context, RateOptions } from './measures/measure';
import { rowsOf } from './scans';

interface Job {
  counts: RateCounts;
  options: RateOptions;
}

export interface Computed {
  rows: Row[];
  cautions: string[];
}

function forEachGroup(
  { counts, options }: Job,
  catalogue: Catalogue,
  rowsFor: (group: Group, context: Context) => Row[],
): Computed {
  const cautions = new Cautions();
  const { populations, peopleBy, yearColumns } = counts;
  const columns = [...new Set([...peopleBy.filter((name) => name !== 'age' && name !== 'age_to'), ...yearColumns])];
  const index = new PeopleIndex(populations, columns, yearColumns, catalogue);
  const context = { options, cautions, denominators: new Denominators(counts, index, cautions) };
  const groups = groupsIn(counts, rowsOf(counts.deaths, catalogue), index.rows);
  return { rows: groups.flatMap((group) => rowsFor(group, context)), cautions: cautions.all() };
}

/** A row for each group, with its count and the measures' columns. */
export const computeMeasures: Task<Job & { measures: MeasureName[] }, Computed, Catalogue> = {
  name: 'compute-measures',
  run: (job, catalogue) =>
    forEachGroup(job, catalogue, (group, context) => {
      const measured = job.measures.map((name) => POPULATION_MEASURES[name].compute(group, context));
      return [Object.assign({ ...group.values, count: group.count }, ...measured)];
    }),
};

/** A row for each group and age. Where the table is withheld, it still has its deaths. */
export const computeLifeTables: Task<Job, Computed, Catalogue> = {
  name: 'compute-life-tables',
  run: (job, catalogue) =>
    forEachGroup(job, catalogue, (group, context) => {
      const agesOf = (first: number, last: number) => ({ ...group.values, ...ageCells(ageValue([first, last])) });
      const rows = lifeTableOf(group, context)?.map(({ first, last, deaths, population, mx, qx, lx, ex }): Row => {
        const expectancy = ex && { ex: ex.value, ex_lower: ex.lower, ex_upper: ex.upper };
        return { ...agesOf(first, last), count: deaths, population, mx, qx, lx, ...expectancy };
      });
      if (rows) return rows;
      if (group.deaths.length === 0) return [{ ...group.values, count: group.count }];
      return commonGroups(group.ages, LIFE_TABLE_EDGES, group.deaths, []).map(({ first, last, deaths }) => ({
        ...agesOf(first, last),
        count: deaths,
      }));
    }),
};
