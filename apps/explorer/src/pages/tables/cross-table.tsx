import type { Counts } from '@vitalstream/contract';
import { useMemo } from 'preact/hooks';
import { distinct } from '../../charts/chart';
import { Segments } from '../../components/choice';
import { DataTable } from '../../components/data-table';
import { useViewOption } from '../../state/route';
import { capitalise, type Column } from '../../text/format';
import { ageKey } from './keys';
import { pivot, type Shown } from './pivot';
import { fieldsOf, type Question } from './question';

/** A bound stands beside its measure, and need not repeat its name. */
const OF_THE_MEASURE_BEFORE = /^.*, (?=(lower|upper) bound$|standard error$)/;
const MAX_ACROSS = 16;
const SHOWN: Record<Shown, string> = { count: 'Count', total: '% of all', row: '% of row', column: '% of column' };

/** An answer's columns for a table. Numbers that group rows are written as they are: an age is a key, not a quantity. */
export function tableColumns({ columns }: Counts, by: readonly string[]): Column[] {
  const hasBands = columns.some(({ name }) => name === 'age_label');
  return columns
    .filter(({ name }) => name !== 'suppressed' && !(hasBands && (name === 'age_to' || name === 'age_label')))
    .map((column) => ({ ...column, title: capitalise(column.title.replace(OF_THE_MEASURE_BEFORE, '')) }))
    .map((column) =>
      hasBands && column.name === 'age'
        ? ageKey(column)
        : by.includes(column.name)
          ? { ...column, type: 'text' }
          : column,
    );
}

/** Totals would be wrong where rows are cut, suppressed, or count one death several times. */
export function addsUp({ table, by }: Question, { rows, total }: Counts): boolean {
  const overlaps = fieldsOf(table).some(
    ({ name, list }) => by.includes(name) && (list || table.roles.overlapping?.includes(name)),
  );
  return (
    by.length > 0 && !overlaps && rows.length === total && rows.every((row) => row['count'] !== null && !row['hidden'])
  );
}

/** Counts with the last key's values across, and with totals or percentages. */
export function CrossTable({ counts, by, label }: { counts: Counts; by: readonly string[]; label: string }) {
  const [wanted, setShown] = useViewOption('shown');
  const keys = tableColumns(counts, by).filter(({ name }) => by.includes(name));
  const last = keys[keys.length - 1];
  const across =
    keys.length > 1 && distinct(counts.rows.map((row) => row[last.name])).length <= MAX_ACROSS ? last : undefined;
  const offered: Shown[] = across ? ['count', 'total', 'row', 'column'] : ['count', 'total'];
  const shown = offered.find((option) => option === wanted) ?? 'count';
  const down = keys.filter((key) => key !== across);
  const table = useMemo(() => pivot(counts.rows, down, across, shown), [counts, shown]);
  return (
    <>
      <div>
        <Segments
          label="Show"
          options={offered.map((value) => ({ value, label: SHOWN[value] }))}
          value={shown}
          onChange={setShown}
        />
      </div>
      <DataTable label={label} {...table} />
    </>
  );
}
