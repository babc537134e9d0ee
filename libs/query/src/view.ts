import type { Frame, Value } from '@vitalstream/columns';
import type { Table, Tables } from '@vitalstream/declarations';
import { TooManyGroups } from './scan/merge';
import type { Plan } from './scan/plan';

/** One table of one publication, wherever its rows are. */
export interface TableView {
  table: Table;
  /** The publication's small tables, which hold labels. */
  tables: Tables;
  /** A column's values as far as the publication shows them without a scan, which may be not at all. */
  available(column: string): readonly Value[];
  /** The table's rows counted by some stored columns, if the publication has that without a scan. */
  counted?(columns: readonly string[]): Frame | undefined;
  /** Runs a plan on every segment, and merges the results. The frame may be shared, so it must not be changed. */
  scan(plan: Plan): Promise<Frame>;
}

const MOST_STORED_VALUES = 1_000_001;

/** Every value that a stored column holds, or undefined when they are too many to list. */
export async function storedValues(view: TableView, column: string): Promise<readonly Value[] | undefined> {
  try {
    const { columns } = await view.scan({
      filters: [],
      keys: { value: { stored: column } },
      maxGroups: MOST_STORED_VALUES,
    });
    return columns.value && 'values' in columns.value ? columns.value.values.filter((value) => value !== null) : [];
  } catch (error) {
    if (error instanceof TooManyGroups) return undefined;
    throw error;
  }
}
