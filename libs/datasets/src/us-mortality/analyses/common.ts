import type { Value } from '@vitalstream/columns';
import type { Analysis, Count } from '@vitalstream/declarations';
import { filtersOn, pick } from '../../common/parameters';
import { countedRows } from '../../common/rows';
import { count } from '../../kinds';
import { DEATH_COLUMNS } from '../columns';

type DeathColumn = keyof typeof DEATH_COLUMNS;

const FILTERED = ['year', 'sex', 'disposition'] as const;
export const FILTERS = filtersOn('deaths', DEATH_COLUMNS, FILTERED);
export const DEATHS = count('Deaths');

/** A summary that the common filters can narrow. Each one costs time on every chunk, so analyses share them. */
export function deathsBy(by: readonly DeathColumn[], where?: Record<string, readonly Value[]>): Count {
  return { table: 'deaths', by: [...FILTERED, ...by], where };
}

export const BY_CAUSE = deathsBy(['cause']);
export const BY_CAUSE_GROUP = deathsBy(['cause_113', 'manner', 'age_group']);
export const BY_MONTH = deathsBy(['month', 'manner']);

type DeathCount = Omit<Analysis, 'needs' | 'summaries' | 'parameters' | 'columns' | 'compute'> &
  Partial<Pick<Analysis, 'compute'>> & { from: Count; by: readonly DeathColumn[] };

/** An analysis that counts the deaths of a summary by some of its columns. */
export function deathTally({ from, by, ...analysis }: DeathCount): Analysis {
  return {
    needs: ['deaths'],
    summaries: [from],
    parameters: FILTERS,
    columns: { ...pick(DEATH_COLUMNS, by), deaths: DEATHS },
    compute: ({ filter, summary }) => ({ rows: countedRows(filter(summary(from)), by, 'deaths') }),
    ...analysis,
  };
}
