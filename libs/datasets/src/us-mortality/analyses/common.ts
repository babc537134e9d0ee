import type { Value } from '@vitalstream/columns';
import type { Analysis, Column, Count, Parameter } from '@vitalstream/declarations';
import { filtersOn, pick } from '../../common/parameters';
import { countedRows } from '../../common/rows';
import { count } from '../../kinds';
import { DEATH_COLUMNS } from '../columns';
import { DERIVED_RACES } from '../roles';

type DeathColumn = keyof typeof DEATH_COLUMNS;

const FILTERED = ['year', 'sex', 'disposition'] as const;

/** A filter on a column that would make the summaries too large. */
export const scanningFilter = (name: string, column: Column, description?: string): Parameter => ({
  column,
  description,
  multiple: true,
  filters: true,
  whenAbsent: 'all',
  scans: { table: 'deaths', column: name },
});

const SCANNED = {
  ...pick(DEATH_COLUMNS, ['age', 'cause', 'any_cause', 'race']),
  ...DERIVED_RACES,
  ...pick(DEATH_COLUMNS, ['hispanic_origin']),
};

export const FILTERS: Record<string, Parameter> = {
  ...filtersOn('deaths', DEATH_COLUMNS, FILTERED),
  ...Object.fromEntries(Object.entries(SCANNED).map(([name, column]) => [name, scanningFilter(name, column)])),
  also_cause: scanningFilter(
    'any_cause',
    { ...DEATH_COLUMNS.any_cause, title: 'Also listed' },
    'A second cause on the same certificate.',
  ),
};
export const DEATHS = count('Deaths');

/** A summary that the common filters can narrow. Each one takes a pass over a load's rows, so analyses share them. */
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
