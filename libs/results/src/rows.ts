import { compareValues, LIST_SEPARATOR, type Row, type Value } from '@vitalstream/columns';
import type { ColumnInfo } from '@vitalstream/contract';
import type { Column, Tables } from '@vitalstream/declarations';
import type { Order } from '@vitalstream/query';

type Columns = Record<string, Column>;

/** A column's natural order, with what is missing last. */
export function compareIn({ compare }: Column): (a: Value, b: Value) => number {
  if (!compare) return compareValues;
  return (a, b) => (a === null || b === null ? 0 : compare(a, b)) || compareValues(a, b);
}

const usable = (value: Value | undefined): Value =>
  value === undefined || (typeof value === 'number' && !Number.isFinite(value)) ? null : value;

/** Sorts in place: by `first`, and then in the natural order of the columns. What is missing comes last either way. */
export function sortRows(rows: Row[], columns: Columns, first: readonly Order[] = []): Row[] {
  const natural = Object.keys(columns).map((column) => ({ column, descending: false }));
  const order = [...first, ...natural].map(({ column: name, descending }) => {
    const rising = compareIn(columns[name]);
    const falling = (a: Value, b: Value) => (a === null || b === null ? rising(a, b) : rising(b, a));
    return { name, compare: descending ? falling : rising };
  });
  return rows.sort((a, b) => {
    for (const { name, compare } of order) {
      const sign = compare(usable(a[name]), usable(b[name]));
      if (sign !== 0) return sign;
    }
    return 0;
  });
}

/** The rows that can be among the first `limit` of a ranking. Sorting only these saves sorting them all. */
export function contenders(rows: readonly Row[], measure?: string, limit?: number): Row[] {
  if (measure === undefined || limit === undefined || limit >= rows.length) return [...rows];
  const sizes = new Float64Array(rows.length).map((_, at) => Number(usable(rows[at][measure]) ?? -Infinity));
  const least = sizes.toSorted()[rows.length - limit];
  return rows.filter((_, at) => sizes[at] >= least);
}

const labelName = (name: string) => `${name}_label`;

/** A list's label is those of its items. */
function labelOf(column: Column, value: Value, tables: Tables): string | null {
  if (value === null) return null;
  const items = column.list && typeof value === 'string' ? value.split(LIST_SEPARATOR) : [value];
  const labels = items.map((item) => column.label?.(item, tables) ?? null);
  return labels.length === 1 ? labels[0] : labels.join('; ');
}

/** The rows as they are shown: the declared columns in order, each coded one with its meaning. */
export function labelRows(rows: readonly Row[], columns: Columns, tables: Tables): Row[] {
  const entries = Object.entries(columns).map(([name, column]) => ({
    name,
    column,
    field: labelName(name),
    labels: new Map<Value, string | null>(),
  }));
  return rows.map((row) => {
    const shown: Row = {};
    for (const { name, column, field, labels } of entries) {
      const value = (shown[name] = usable(row[name]));
      if (!column.label) continue;
      if (!labels.has(value)) labels.set(value, labelOf(column, value, tables));
      shown[field] = labels.get(value) ?? null;
    }
    return shown;
  });
}

export function describeColumns(columns: Columns): ColumnInfo[] {
  return Object.entries(columns).map(([name, { title, type, description, unit, label }]) => {
    return { name, title, type, description, unit, label: label && labelName(name) };
  });
}
